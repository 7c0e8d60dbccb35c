#pragma once

#include <array>

#include "geometry/drawing/point.hpp"

namespace emnet {

/// A point or a vector in space.
struct Vector3 {
  double x = 0;
  double y = 0;
  double z = 0;

  double operator[](size_t axis) const { return axis == 0 ? x : axis == 1 ? y : z; }
  double& operator[](size_t axis) { return axis == 0 ? x : axis == 1 ? y : z; }
  Point in_plane() const { return {x, y}; }
  bool operator==(const Vector3&) const = default;

  static Vector3 above(Point p, double height) { return {p.x, p.y, height}; }
  static Vector3 along(size_t axis) { return {axis == 0 ? 1.0 : 0, axis == 1 ? 1.0 : 0, axis == 2 ? 1.0 : 0}; }
};

// These are templates, so that a call with a braced list, such as length({1, 2}), means a Point.
template <class V>
concept InSpace = std::is_same_v<V, Vector3>;

// clang-format off
template <InSpace V> V operator+(const V& a, const V& b) { return {a.x + b.x, a.y + b.y, a.z + b.z}; }
template <InSpace V> V operator-(const V& a, const V& b) { return {a.x - b.x, a.y - b.y, a.z - b.z}; }
template <InSpace V> V operator-(const V& a) { return {-a.x, -a.y, -a.z}; }
template <InSpace V> V operator*(double s, const V& a) { return {s * a.x, s * a.y, s * a.z}; }
template <InSpace V> V operator/(const V& a, double s) { return (1 / s) * a; }
template <InSpace V> V& operator+=(V& a, const V& b) { return a = a + b; }
template <InSpace V> double dot(const V& a, const V& b) { return a.x * b.x + a.y * b.y + a.z * b.z; }
template <InSpace V> double length(const V& a) { return std::sqrt(dot(a, a)); }
// clang-format on
template <InSpace V>
V cross(const V& a, const V& b) {
  return {a.y * b.z - a.z * b.y, a.z * b.x - a.x * b.z, a.x * b.y - a.y * b.x};
}

/// By columns: the images of the three axes.
struct Matrix3 {
  std::array<Vector3, 3> columns{Vector3::along(0), Vector3::along(1), Vector3::along(2)};

  bool operator==(const Matrix3&) const = default;
  Vector3 operator()(const Vector3& v) const { return v.x * columns[0] + v.y * columns[1] + v.z * columns[2]; }
  Vector3 transposed(const Vector3& v) const { return {dot(columns[0], v), dot(columns[1], v), dot(columns[2], v)}; }
  Matrix3 after(const Matrix3& inner) const {
    return {{(*this)(inner.columns[0]), (*this)(inner.columns[1]), (*this)(inner.columns[2])}};
  }
  double determinant() const { return dot(columns[0], cross(columns[1], columns[2])); }

  /// The transpose of the inverse: its columns are the gradients of the coordinates along this matrix's columns.
  Matrix3 dual() const {
    const double volume = determinant();
    return {{cross(columns[1], columns[2]) / volume, cross(columns[2], columns[0]) / volume,
             cross(columns[0], columns[1]) / volume}};
  }

  /// A right-handed turn about the vector, by its length in radians.
  static Matrix3 rotation(const Vector3& vector) {
    const double angle = length(vector);
    Matrix3 turn;
    if (angle == 0) return turn;
    const Vector3 axis = vector / angle;
    for (Vector3& v : turn.columns)
      v = std::cos(angle) * v + std::sin(angle) * cross(axis, v) + (1 - std::cos(angle)) * dot(axis, v) * axis;
    return turn;
  }

  /// The inverse of `rotation`, for turns of under 180 degrees.
  Vector3 rotation_vector() const {
    const Vector3 sine =
        Vector3{columns[1].z - columns[2].y, columns[2].x - columns[0].z, columns[0].y - columns[1].x} / 2;
    const double cosine = (columns[0].x + columns[1].y + columns[2].z - 1) / 2;
    return length(sine) == 0 ? sine : std::atan2(length(sine), cosine) / length(sine) * sine;
  }
};

/// A turn or a reflection about the origin, then a shift.
struct Isometry {
  Matrix3 turn;
  Vector3 shift;

  bool operator==(const Isometry&) const = default;
  Vector3 operator()(const Vector3& p) const { return turn(p) + shift; }
  Vector3 undone(const Vector3& p) const { return turn.transposed(p - shift); }
  Isometry after(const Isometry& inner) const { return {turn.after(inner.turn), (*this)(inner.shift)}; }
  Isometry inverse() const {
    const auto row = [&](size_t axis) { return turn.transposed(Vector3::along(axis)); };
    return {{{row(0), row(1), row(2)}}, -turn.transposed(shift)};
  }

  static Isometry about(const Vector3& centre, const Matrix3& turn) { return {turn, centre - turn(centre)}; }
  static Isometry of(const Pose& pose, double lift) {
    return {{{Vector3::above(pose.turn, 0), Vector3::above(left_of(pose.turn), 0), Vector3::along(2)}},
            Vector3::above(pose.shift, lift)};
  }
};

struct Box3 {
  std::array<Interval, 3> along;

  bool is_empty() const { return !(along[0].width() >= 0); }
  void include(const Vector3& p) {
    for (size_t axis = 0; axis < 3; ++axis) along[axis].include(p[axis]);
  }
  void include(const Box3& other) {
    for (size_t axis = 0; axis < 3; ++axis) along[axis].include(other.along[axis]);
  }
  Vector3 centre() const { return {along[0].middle(), along[1].middle(), along[2].middle()}; }
  double half_diagonal() const { return length(corner(7) - corner(0)) / 2; }
  Box in_plane() const { return {along[0], along[1]}; }

  /// Bit k of `index` chooses the high end along axis k.
  Vector3 corner(unsigned index) const {
    const auto end = [&](unsigned axis) { return (index >> axis & 1U) != 0 ? along[axis].high : along[axis].low; };
    return {end(0), end(1), end(2)};
  }
  bool contains(const Vector3& p, double margin = 0) const {
    return along[0].contains(p.x, margin) && along[1].contains(p.y, margin) && along[2].contains(p.z, margin);
  }
  bool meets(const Box3& other, double margin = 0) const {
    return in_plane().meets(other.in_plane(), margin) && along[2].meets(other.along[2], margin);
  }
  Box3 moved(const Isometry& move) const {
    Box3 box;
    for (unsigned index = 0; index < 8; ++index) box.include(move(corner(index)));
    return box;
  }
};

}  // namespace emnet
