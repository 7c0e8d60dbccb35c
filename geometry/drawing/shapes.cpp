#include "geometry/drawing/shapes.hpp"

#include <fmt/core.h>

#include "base/core/constants.hpp"
#include "base/core/error.hpp"

namespace emnet {
namespace {

/// Between two arcs about the origin, both running anticlockwise.
std::vector<Curve> between_arcs(const Curve& inner, const Curve& outer) {
  std::vector<Curve> loop{{inner.a, outer.a}, outer, {outer.b, inner.b}};
  if (inner.radius() > 0) loop.push_back(inner.reversed());
  return loop;
}

bool sides_meet(const std::vector<Curve>& sides, size_t i, size_t j, double tolerance) {
  const Curve& first = sides[i];
  const Curve& second = sides[j];
  std::vector<Point> shared = crossings(first, second, tolerance);
  for (const double t : {0.0, 0.5, 1.0}) {
    if (second.distance_to(first.at(t)) < tolerance) shared.push_back(first.at(t));
    if (first.distance_to(second.at(t)) < tolerance) shared.push_back(second.at(t));
  }
  // An arc that is nearly tangent to its neighbour crosses it again, a hair's breadth from their corner.
  const double near = (first.is_arc() || second.is_arc() ? 1e-2 : 1e-6) * std::min(first.length(), second.length());
  return std::ranges::any_of(shared, [&](Point p) {
    const bool at_corner = (j == i + 1 && length(p - first.b) < near + tolerance) ||
                           (i == 0 && j + 1 == sides.size() && length(p - first.a) < near + tolerance);
    return !at_corner;
  });
}

}  // namespace

std::vector<Curve> rectangle_shape(Point corner, Point opposite) {
  if (corner.x == opposite.x || corner.y == opposite.y) return {};
  const Point second{opposite.x, corner.y};
  const Point fourth{corner.x, opposite.y};
  return {{corner, second}, {second, opposite}, {opposite, fourth}, {fourth, corner}};
}

std::vector<Curve> ring_shape(Point centre, double inner, double outer) {
  std::vector<Curve> loops;
  for (const double radius : {outer, inner}) {
    if (radius == 0 || inner == outer) continue;
    const Point start = centre + Point{radius, 0};
    loops.push_back({start, start, centre, radius == outer ? 2 * pi : -2 * pi});
  }
  return loops;
}

std::vector<Curve> sector_shape(double inner, double outer, double from_angle, double to_angle) {
  const double sweep = std::abs(to_angle - from_angle);
  if (sweep > 2 * pi * (1 + 1e-9))
    throw ValueError(fmt::format("spans {:g} degrees, more than a full turn", sweep / degree));
  if (sweep > 2 * pi * (1 - 1e-9)) return ring_shape({}, inner, outer);
  if (sweep == 0 || inner == outer) return {};
  const double start = std::min(from_angle, to_angle);
  return between_arcs(Curve::arc({}, inner, start, sweep), Curve::arc({}, outer, start, sweep));
}

std::vector<Curve> tooth_shape(double inner, double outer, double width) {
  if (width == 0 || inner == outer) return {};
  if (width > 2 * inner) throw ValueError("is wider than the circle of its inner radius");
  const auto end_at = [&](double radius) {
    const double half = std::asin(width / 2 / radius);
    return Curve::arc({}, radius, -half, 2 * half);
  };
  return between_arcs(end_at(inner), end_at(outer));
}

std::vector<Curve> polygon_shape(const std::vector<PolygonCorner>& corners) {
  Box box;
  for (const PolygonCorner& corner : corners) box.include(corner.at);
  const double tolerance = 1e-9 * box.half_diagonal();
  std::vector<Curve> sides;
  std::vector<size_t> first_corners;
  for (size_t k = 0; k < corners.size(); ++k) {
    const Point next = corners[(k + 1) % corners.size()].at;
    if (std::abs(corners[k].sweep) >= 2 * pi) throw ValueError("has an arc of a full turn or more; draw a 'circle'");
    if (length(next - corners[k].at) <= tolerance) continue;
    sides.push_back(Curve::arc_between(sides.empty() ? corners[k].at : sides.back().b, next, corners[k].sweep));
    first_corners.push_back(k + 1);
  }
  if (sides.empty()) return sides;
  sides.back().b = sides.front().a;

  std::vector<Box> boxes;
  boxes.reserve(sides.size());
  for (const Curve& side : sides) boxes.push_back(side.box());
  for (size_t j = 1; j < sides.size(); ++j) {
    for (size_t i = 0; i < j; ++i) {
      if (!boxes[i].meets(boxes[j], tolerance) || !sides_meet(sides, i, j, tolerance)) continue;
      throw ValueError(fmt::format("crosses itself: the sides that start at its corners {} and {} meet",
                                   first_corners[i], first_corners[j]));
    }
  }
  return sides;
}

double sweep_through(Point a, Point via, Point b) { return 2 * angle_between(via - a, b - via); }

}  // namespace emnet
