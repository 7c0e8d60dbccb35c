#pragma once

#include <algorithm>
#include <cmath>
#include <limits>

namespace emnet {

/// A point or a vector in the plane.
struct Point {
  double x = 0;
  double y = 0;

  bool operator==(const Point&) const = default;
};

inline Point operator+(Point a, Point b) { return {a.x + b.x, a.y + b.y}; }
inline Point operator-(Point a, Point b) { return {a.x - b.x, a.y - b.y}; }
inline Point operator-(Point a) { return {-a.x, -a.y}; }
inline Point operator*(double s, Point a) { return {s * a.x, s * a.y}; }
inline Point operator/(Point a, double s) { return (1 / s) * a; }
inline Point& operator+=(Point& a, Point b) { return a = a + b; }
inline double dot(Point a, Point b) { return a.x * b.x + a.y * b.y; }
inline double cross(Point a, Point b) { return a.x * b.y - a.y * b.x; }
inline double squared(Point a) { return dot(a, a); }
inline double length(Point a) { return std::sqrt(squared(a)); }
inline Point unit(Point a) { return a / length(a); }
inline Point left_of(Point a) { return {-a.y, a.x}; }
inline Point direction(double angle) { return {std::cos(angle), std::sin(angle)}; }
inline double angle_of(Point a) { return std::atan2(a.y, a.x); }
inline double angle_between(Point from, Point to) { return std::atan2(cross(from, to), dot(from, to)); }

/// `a` turned by the angle of the unit vector `turn`.
inline Point turned(Point a, Point turn) { return turn.x * a + turn.y * left_of(a); }

/// A turn about the origin, then a shift.
struct Pose {
  Point turn{1, 0};
  Point shift;

  Point operator()(Point p) const { return turned(p, turn) + shift; }
  Pose after(const Pose& inner) const { return {turned(inner.turn, turn), (*this)(inner.shift)}; }

  Pose inverse() const {
    const Point back{turn.x, -turn.y};
    return {back, -turned(shift, back)};
  }

  static Pose about(Point centre, double angle) {
    return {direction(angle), centre - turned(centre, direction(angle))};
  }
};

struct Interval {
  double low = std::numeric_limits<double>::infinity();
  double high = -std::numeric_limits<double>::infinity();

  void include(double value) {
    low = std::min(low, value);
    high = std::max(high, value);
  }
  void include(const Interval& other) {
    low = std::min(low, other.low);
    high = std::max(high, other.high);
  }
  double width() const { return high - low; }
  double middle() const { return (low + high) / 2; }
  bool contains(double value, double margin = 0) const { return value >= low - margin && value <= high + margin; }
  bool meets(const Interval& other, double margin = 0) const {
    return other.high >= low - margin && other.low <= high + margin;
  }
};

struct Box {
  Interval x, y;

  void include(Point p) {
    x.include(p.x);
    y.include(p.y);
  }
  void include(const Box& other) {
    x.include(other.x);
    y.include(other.y);
  }
  Point centre() const { return {x.middle(), y.middle()}; }
  double half_diagonal() const { return std::hypot(x.width(), y.width()) / 2; }
  bool contains(Point p, double margin = 0) const { return x.contains(p.x, margin) && y.contains(p.y, margin); }
  bool meets(const Box& other, double margin = 0) const { return x.meets(other.x, margin) && y.meets(other.y, margin); }
};

}  // namespace emnet
