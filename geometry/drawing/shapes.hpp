#pragma once

#include <vector>

#include "geometry/drawing/curve.hpp"

namespace emnet {

// Each gives closed loops, or none for a shape without area, and throws a ValueError for an impossible one.

std::vector<Curve> rectangle_shape(Point corner, Point opposite);
std::vector<Curve> ring_shape(Point centre, double inner, double outer);
std::vector<Curve> sector_shape(double inner, double outer, double from_angle, double to_angle);
std::vector<Curve> tooth_shape(double inner, double outer, double width);

struct PolygonCorner {
  Point at;
  double sweep = 0;  // of the arc to the next corner, rad
};

std::vector<Curve> polygon_shape(const std::vector<PolygonCorner>& corners);

/// The sweep of the arc from `a` through `via` to `b`.
double sweep_through(Point a, Point via, Point b);

}  // namespace emnet
