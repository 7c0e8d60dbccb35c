#pragma once

#include <bitset>

#include "base/core/quadrature.hpp"
#include "geometry/solid/vector3.hpp"
#include "solver/linalg/lanes.hpp"

namespace emnet {

/// 4 by 4 by 4 numbers of one cell: a function's values at the Gauss points, or its coefficients by the products of
/// three shape functions of one coordinate each. Number i + 4 j + 16 k belongs to the i-th of u, the j-th of v and the
/// k-th of w.
struct Cube {
  static constexpr int rows = 16, size = 64;

  std::array<Lanes, rows> row;

  double operator[](int index) const { return numbers_of(row.data())[index]; }
  double& operator[](int index) { return numbers_of(row.data())[index]; }

  static Cube zero() {
    Cube cube;
    cube.row.fill(0);
    return cube;
  }
};

inline double dot(const Cube& a, const Cube& b) {
  Lanes sum = 0;
  for (int r = 0; r < Cube::rows; ++r) sum += a.row[r] * b.row[r];
  return sum.sum();
}

/// Four vectors in space.
struct LaneVector {
  Lanes x, y, z;

  LaneVector() = default;
  LaneVector(const Lanes& along_x, const Lanes& along_y, const Lanes& along_z) : x(along_x), y(along_y), z(along_z) {}
  LaneVector(const Vector3& v) : x(v.x), y(v.y), z(v.z) {}

  Vector3 operator[](int lane) const { return {x[lane], y[lane], z[lane]}; }
  void set(int lane, const Vector3& v) {
    x.set(lane, v.x);
    y.set(lane, v.y);
    z.set(lane, v.z);
  }
  Vector3 sum() const { return {x.sum(), y.sum(), z.sum()}; }
};

inline LaneVector operator+(const LaneVector& a, const LaneVector& b) { return {a.x + b.x, a.y + b.y, a.z + b.z}; }
inline LaneVector operator-(const LaneVector& a, const LaneVector& b) { return {a.x - b.x, a.y - b.y, a.z - b.z}; }
inline LaneVector operator*(const Lanes& s, const LaneVector& a) { return {s * a.x, s * a.y, s * a.z}; }
inline void operator+=(LaneVector& a, const LaneVector& b) { a = a + b; }
inline Lanes dot(const LaneVector& a, const LaneVector& b) { return a.x * b.x + a.y * b.y + a.z * b.z; }
inline LaneVector cross(const LaneVector& a, const LaneVector& b) {
  return {a.y * b.z - a.z * b.y, a.z * b.x - a.x * b.z, a.x * b.y - a.y * b.x};
}

/// Four symmetric 3 by 3 matrices.
struct LaneTensor {
  Lanes xx, yy, zz, xy, xz, yz;

  LaneVector operator()(const LaneVector& v) const {
    return {xx * v.x + xy * v.y + xz * v.z, xy * v.x + yy * v.y + yz * v.z, xz * v.x + yz * v.y + zz * v.z};
  }
  /// Adds weight v v'.
  void add_square(const Lanes& weight, const LaneVector& v) {
    const LaneVector w = weight * v;
    xx += w.x * v.x;
    yy += w.y * v.y;
    zz += w.z * v.z;
    xy += w.x * v.y;
    xz += w.x * v.z;
    yz += w.y * v.z;
  }
  static LaneTensor isotropic(const Lanes& value) { return {value, value, value, 0, 0, 0}; }
};

/// At the Gauss points of a cell.
using PointVectors = std::array<LaneVector, Cube::rows>;
using PointTensors = std::array<LaneTensor, Cube::rows>;

/// The shape functions of one coordinate are 1 - t, t, and the integrated Legendre polynomials of degrees 2 and 3.
constexpr std::array<double, 4> shape_values(double t) {
  return {1 - t, t, 4 * t * (1 - t), 4 * t * (1 - t) * (2 * t - 1)};
}
constexpr std::array<double, 4> shape_slopes(double t) { return {-1, 1, 4 - 8 * t, 24 * t * (1 - t) - 4}; }

/// [k][n]: the coefficient of shape function k on a part of the interval, from `from` to `to`, in function n of the
/// whole.
using Restriction = std::array<std::array<double, 4>, 4>;
Restriction restriction_to(double from, double to);

/// The coefficients on a part of the cell.
Cube restricted(const Cube& coefficients, const std::array<Interval, 3>& part);

/// The products that a cell has: those that give every quadratic polynomial, and those of the edges and faces
/// along a cubic coordinate. The interior has its own only if all three are cubic.
const std::bitset<Cube::size>& modes_of(std::bitset<3> is_cubic);

constexpr int shape_along(int mode, size_t axis) { return mode >> (2 * axis) & 3; }

/// The derivatives by the cell's coordinates at any point.
Vector3 slopes_at(const Cube& coefficients, const Vector3& at);
/// The transpose: adds to each coefficient its function's derivative along `direction`.
void add_slopes_at(const Vector3& at, const Vector3& direction, Cube& coefficients);

namespace cube_detail {

using Table = std::array<std::array<double, 4>, 4>;

/// [point][function], or the transpose.
constexpr Table tabulate(std::array<double, 4> (*functions)(double), bool is_transposed) {
  Table table{};
  for (size_t q = 0; q < 4; ++q) {
    for (size_t n = 0; n < 4; ++n) (is_transposed ? table[n][q] : table[q][n]) = functions(gauss4[q].at)[n];
  }
  return table;
}

inline constexpr Table values = tabulate(shape_values, false), slopes = tabulate(shape_slopes, false);
inline constexpr Table values_back = tabulate(shape_values, true), slopes_back = tabulate(shape_slopes, true);

/// The sum over the lanes n of the table's row n times that lane.
inline Lanes mix_lanes(const Table& table, const Lanes& in) {
  const auto row = [&](size_t n) { return Lanes(table[n][0], table[n][1], table[n][2], table[n][3]); };
  return (row(0) * in[0] + row(1) * in[1]) + (row(2) * in[2] + row(3) * in[3]);
}

inline Lanes mix(const std::array<double, 4>& weights, const Lanes& a, const Lanes& b, const Lanes& c, const Lanes& d) {
  return weights[0] * a + weights[1] * b + weights[2] * c + weights[3] * d;
}

inline Lanes mix(const std::array<double, 4>& weights, const Lanes* in, size_t stride) {
  return mix(weights, in[0], in[stride], in[2 * stride], in[3 * stride]);
}

}  // namespace cube_detail

/// The derivatives by the cell's coordinates at the Gauss points, one coordinate at a time (sum factorization).
inline void find_slopes(const Cube& coefficients, PointVectors& result) {
  using namespace cube_detail;
  std::array<Lanes, Cube::rows> plain;
  std::array<Lanes, Cube::rows> by_u;
  std::array<Lanes, Cube::rows> by_v;
  for (size_t k = 0; k < 4; ++k) {
    std::array<Lanes, 4> value;
    std::array<Lanes, 4> slope;
#pragma GCC unroll 4
    for (size_t j = 0; j < 4; ++j) {
      value[j] = mix_lanes(values_back, coefficients.row[4 * k + j]);
      slope[j] = mix_lanes(slopes_back, coefficients.row[4 * k + j]);
    }
#pragma GCC unroll 4
    for (size_t q = 0; q < 4; ++q) {
      plain[4 * k + q] = mix(values[q], value.data(), 1);
      by_v[4 * k + q] = mix(slopes[q], value.data(), 1);
      by_u[4 * k + q] = mix(values[q], slope.data(), 1);
    }
  }
  for (size_t j = 0; j < 4; ++j) {
#pragma GCC unroll 4
    for (size_t q = 0; q < 4; ++q)
      result[4 * q + j] = {mix(values[q], &by_u[j], 4), mix(values[q], &by_v[j], 4), mix(slopes[q], &plain[j], 4)};
  }
}

/// The transpose: for each shape function, the sum over the points of its derivatives times the vector there.
inline void test_slopes(const PointVectors& vectors, Cube& result) {
  using namespace cube_detail;
  std::array<Lanes, Cube::rows> plain;
  std::array<Lanes, Cube::rows> by_u;
  std::array<Lanes, Cube::rows> by_v;
  for (size_t j = 0; j < 4; ++j) {
    const LaneVector* in = &vectors[j];
#pragma GCC unroll 4
    for (size_t k = 0; k < 4; ++k) {
      by_u[4 * k + j] = mix(values_back[k], in[0].x, in[4].x, in[8].x, in[12].x);
      by_v[4 * k + j] = mix(values_back[k], in[0].y, in[4].y, in[8].y, in[12].y);
      plain[4 * k + j] = mix(slopes_back[k], in[0].z, in[4].z, in[8].z, in[12].z);
    }
  }
  for (size_t k = 0; k < 4; ++k) {
#pragma GCC unroll 4
    for (size_t j = 0; j < 4; ++j) {
      const Lanes value = mix(values_back[j], &plain[4 * k], 1) + mix(slopes_back[j], &by_v[4 * k], 1);
      result.row[4 * k + j] = mix_lanes(values, value) + mix_lanes(slopes, mix(values_back[j], &by_u[4 * k], 1));
    }
  }
}

/// The cell's matrix times its coefficients, where `metric` takes slopes to weighted fluxes.
inline void apply_metric(const PointTensors& metric, const Cube& coefficients, Cube& result) {
  PointVectors vectors;
  find_slopes(coefficients, vectors);
  for (int r = 0; r < Cube::rows; ++r) vectors[r] = metric[r](vectors[r]);
  test_slopes(vectors, result);
}

}  // namespace emnet
