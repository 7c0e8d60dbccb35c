#pragma once

#include <array>
#include <cmath>

namespace emnet {

/// A value with its exact derivatives along one body's x, y and rotation (forward-mode differentiation).
struct Dual {
  using Slopes = std::array<double, 3>;

  double value = 0;
  Slopes slopes{};

  Dual() = default;
  Dual(double constant) : value(constant) {}  // implicit, so that formulas mix constants in freely
  Dual(double at, const Slopes& derivatives) : value(at), slopes(derivatives) {}

  bool operator==(const Dual&) const = default;
  bool varies() const { return slopes != Slopes{}; }
};

/// f(x), given f and f' at x. A direction along which x is constant stays so even where f' is infinite.
inline Dual chain(const Dual& x, double value, double derivative) {
  Dual result(value);
  for (size_t k = 0; k < 3; ++k) result.slopes[k] = x.slopes[k] == 0 ? 0 : derivative * x.slopes[k];
  return result;
}

/// f(a, b), given f and its two partial derivatives.
inline Dual chain(const Dual& a, const Dual& b, double value, double by_a, double by_b) {
  Dual result(value);
  for (size_t k = 0; k < 3; ++k) result.slopes[k] = by_a * a.slopes[k] + by_b * b.slopes[k];
  return result;
}

inline Dual operator*(const Dual& a, double b) {
  return {a.value * b, {a.slopes[0] * b, a.slopes[1] * b, a.slopes[2] * b}};
}
inline Dual operator*(double a, const Dual& b) { return b * a; }
inline Dual operator/(const Dual& a, double b) { return a * (1 / b); }
inline Dual operator-(const Dual& a) { return a * -1.0; }
inline Dual operator+(const Dual& a, const Dual& b) { return chain(a, b, a.value + b.value, 1, 1); }
inline Dual operator-(const Dual& a, const Dual& b) { return chain(a, b, a.value - b.value, 1, -1); }
inline Dual operator*(const Dual& a, const Dual& b) { return chain(a, b, a.value * b.value, b.value, a.value); }
inline Dual operator/(const Dual& a, const Dual& b) {
  const double quotient = a.value / b.value;
  return chain(a, b, quotient, 1 / b.value, -quotient / b.value);
}
inline Dual& operator+=(Dual& a, const Dual& b) { return a = a + b; }

inline Dual sqrt(const Dual& x) {
  const double root = std::sqrt(x.value);
  return chain(x, root, 0.5 / root);
}
inline Dual exp(const Dual& x) {
  const double power = std::exp(x.value);
  return chain(x, power, power);
}
inline Dual log(const Dual& x) { return chain(x, std::log(x.value), 1 / x.value); }
inline Dual log1p(const Dual& x) { return chain(x, std::log1p(x.value), 1 / (1 + x.value)); }
inline Dual sin(const Dual& x) { return chain(x, std::sin(x.value), std::cos(x.value)); }
inline Dual cos(const Dual& x) { return chain(x, std::cos(x.value), -std::sin(x.value)); }
inline Dual atan(const Dual& x) { return chain(x, std::atan(x.value), 1 / (1 + x.value * x.value)); }

// At a kink these take the mean of the two sides, so that a symmetric position feels no force.
inline Dual min(const Dual& a, const Dual& b) {
  if (a.value == b.value) return (a + b) / 2;
  return a.value < b.value ? a : b;
}
inline Dual max(const Dual& a, const Dual& b) { return -min(-a, -b); }
inline Dual abs(const Dual& x) { return max(x, -x); }

/// ln(1 + x) / x, smooth through x = 0.
inline Dual log1p_over(const Dual& x) {
  if (std::abs(x.value) < 1e-4) return 1 + x * (-0.5 + x * (1.0 / 3 - x * 0.25));
  return log1p(x) / x;
}

inline bool is_finite(const Dual& x) { return std::isfinite(x.value + x.slopes[0] + x.slopes[1] + x.slopes[2]); }

}  // namespace emnet
