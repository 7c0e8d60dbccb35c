#pragma once

#include <vector>

#include "geometry/drawing/point.hpp"

namespace emnet {

/// A straight line or a circular arc from `a` to `b`, with a parameter that runs evenly from 0 to 1.
struct Curve {
  Point a, b;
  Point centre{};
  double sweep = 0;  // rad, anticlockwise; 0 for a line

  static Curve arc(Point centre, double radius, double from_angle, double sweep);
  static Curve arc_between(Point a, Point b, double sweep);

  bool is_arc() const { return sweep != 0; }
  double radius() const { return emnet::length(a - centre); }
  double length() const { return is_arc() ? radius() * std::abs(sweep) : emnet::length(b - a); }
  Point at(double t) const { return is_arc() ? centre + turned(a - centre, direction(t * sweep)) : a + t * (b - a); }
  Point heading(double t) const { return unit(is_arc() ? sweep * left_of(at(t) - centre) : b - a); }

  /// Of the nearest point of the whole line or circle, and so perhaps outside 0 to 1.
  double parameter_of(Point p) const;
  double distance_to(Point p) const;

  Curve reversed() const { return {b, a, centre, -sweep}; }
  Curve moved(const Pose& pose) const { return {pose(a), pose(b), pose(centre), sweep}; }

  /// The curve's share of the area of a loop that it is part of, positive for an anticlockwise one.
  double swept_area(Point origin) const;

  Box box() const;
  Interval extent_along(Point axis) const;
  Interval distances_from(Point origin) const;
};

/// The points where two curves cross or, within `tolerance`, touch. Curves that run together give none.
std::vector<Point> crossings(const Curve& first, const Curve& second, double tolerance);

/// Closed loops with their inside to the left.
class Outline {
 public:
  Outline() = default;

  /// Turns the loops round if they run clockwise.
  explicit Outline(const std::vector<Curve>& curves);

  /// Each rises or falls all along in both x and y.
  const std::vector<Curve>& curves() const { return curves_; }
  const Box& box() const { return box_; }
  bool contains(Point p) const;

 private:
  std::vector<Curve> curves_;
  Box box_;
};

}  // namespace emnet
