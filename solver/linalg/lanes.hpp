#pragma once

#include <array>
#include <cmath>

namespace emnet {

inline constexpr int lane_count = 4;

/// Four numbers that are computed at once, on whatever vector instructions the enclosing function is compiled for.
struct alignas(32) Lanes {
  using Vector [[gnu::vector_size(32)]] = double;

  Vector all;

  Lanes() = default;
  constexpr Lanes(double value) : all{value, value, value, value} {}
  constexpr Lanes(double a, double b, double c, double d) : all{a, b, c, d} {}
  constexpr explicit Lanes(const Vector& vector) : all(vector) {}

  // A trivial copy would be made in halves, and passed in registers that depend on the instruction set.
  // NOLINTBEGIN(modernize-use-equals-default)
  constexpr Lanes(const Lanes& other) : all(other.all) {}
  constexpr Lanes& operator=(const Lanes& other) {
    all = other.all;
    return *this;
  }
  // NOLINTEND(modernize-use-equals-default)

  double operator[](int lane) const { return all[lane]; }
  void set(int lane, double value) { all[lane] = value; }
  double sum() const { return (all[0] + all[2]) + (all[1] + all[3]); }

  /// From and to four numbers of single precision.
  static Lanes widened(const float* from) { return {from[0], from[1], from[2], from[3]}; }
  void narrow(float* to) const {
    for (int lane = 0; lane < lane_count; ++lane) to[lane] = static_cast<float>(all[lane]);
  }

  /// `value_of(lane)` in each lane.
  template <class Function>
  static Lanes of(const Function& value_of) {
    return {value_of(0), value_of(1), value_of(2), value_of(3)};
  }
};

inline Lanes operator+(const Lanes& a, const Lanes& b) { return Lanes(a.all + b.all); }
inline Lanes operator-(const Lanes& a, const Lanes& b) { return Lanes(a.all - b.all); }
inline Lanes operator*(const Lanes& a, const Lanes& b) { return Lanes(a.all * b.all); }
inline Lanes operator/(const Lanes& a, const Lanes& b) { return Lanes(a.all / b.all); }
// Through the constructor, GCC 12 would spread the number over the lanes in two steps.
inline Lanes operator*(double s, const Lanes& a) { return Lanes(s * a.all); }
inline Lanes operator*(const Lanes& a, double s) { return Lanes(s * a.all); }
inline Lanes operator-(const Lanes& a) { return Lanes(-a.all); }
inline void operator+=(Lanes& a, const Lanes& b) { a.all += b.all; }
inline void operator-=(Lanes& a, const Lanes& b) { a.all -= b.all; }
inline void operator*=(Lanes& a, const Lanes& b) { a.all *= b.all; }

inline Lanes root_of(const Lanes& a) {
  return Lanes::of([&](int lane) { return std::sqrt(a[lane]); });
}

/// The numbers of an array of lanes, one after the other.
inline double* numbers_of(Lanes* lanes) { return reinterpret_cast<double*>(lanes); }
inline const double* numbers_of(const Lanes* lanes) { return reinterpret_cast<const double*>(lanes); }

namespace lanes_detail {

template <class Function>
[[gnu::flatten]] auto run_portably(const Function& function) {
  return function();
}

#if defined(__x86_64__) && defined(__OPTIMIZE__) && !defined(__AVX2__)
#define EMNET_CHOOSES_LANES
template <class Function>
[[gnu::flatten, gnu::target("avx2,fma")]] auto run_with_avx2(const Function& function) {
  return function();
}
#endif

}  // namespace lanes_detail

/// Calls `function`, which is compiled twice with all that it calls inline: for any processor, and for one with AVX2.
template <class Function>
auto vectorized(const Function& function) {
#ifdef EMNET_CHOOSES_LANES
  if (__builtin_cpu_supports("avx2") && __builtin_cpu_supports("fma")) return lanes_detail::run_with_avx2(function);
#endif
  return lanes_detail::run_portably(function);
}

}  // namespace emnet
