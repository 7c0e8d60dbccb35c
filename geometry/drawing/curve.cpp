#include "geometry/drawing/curve.hpp"

#include "base/core/constants.hpp"

namespace emnet {
namespace {

std::vector<Point> line_and_line(const Curve& first, const Curve& second) {
  const Point u = first.b - first.a;
  const Point v = second.b - second.a;
  if (std::abs(cross(u, v)) <= 1e-10 * length(u) * length(v)) return {};
  return {first.at(cross(second.a - first.a, v) / cross(u, v))};
}

std::vector<Point> line_and_circle(const Curve& line, const Curve& arc, double tolerance) {
  const Point foot = line.at(line.parameter_of(arc.centre));
  const double distance = length(foot - arc.centre);
  if (distance > arc.radius() + tolerance) return {};
  if (distance > arc.radius() - tolerance) return {foot};
  const Point half_chord = std::sqrt(arc.radius() * arc.radius() - distance * distance) * line.heading(0);
  return {foot - half_chord, foot + half_chord};
}

std::vector<Point> circle_and_circle(const Curve& first, const Curve& second, double tolerance) {
  const double r = first.radius();
  const double s = second.radius();
  const double apart = length(second.centre - first.centre);
  if (apart < tolerance || apart > r + s + tolerance || apart < std::abs(r - s) - tolerance) return {};
  const Point axis = (second.centre - first.centre) / apart;
  const double along = (apart * apart + r * r - s * s) / (2 * apart);
  if (apart > r + s - tolerance || apart < std::abs(r - s) + tolerance) {
    return {first.centre + std::copysign(r, along) * axis};
  }
  const Point half_chord = std::sqrt(std::max(0.0, r * r - along * along)) * left_of(axis);
  return {first.centre + along * axis - half_chord, first.centre + along * axis + half_chord};
}

/// Calls `visit` with the ends, and with the points of an arc that lie farthest along `axis` and against it.
template <class Visit>
void for_extremes(const Curve& curve, Point axis, Visit visit) {
  visit(curve.a);
  visit(curve.b);
  if (!curve.is_arc() || axis == Point{}) return;
  for (const double side : {-1.0, 1.0}) {
    const Point extreme = curve.centre + side * curve.radius() * unit(axis);
    if (std::abs(curve.parameter_of(extreme) - 0.5) <= 0.5) visit(extreme);
  }
}

}  // namespace

Curve Curve::arc(Point centre, double radius, double from_angle, double sweep) {
  return {centre + radius * direction(from_angle), centre + radius * direction(from_angle + sweep), centre, sweep};
}

Curve Curve::arc_between(Point a, Point b, double sweep) {
  if (std::abs(sweep) < 1e-6) return {a, b};
  return {a, b, (a + b) / 2 + left_of(b - a) / (2 * std::tan(sweep / 2)), sweep};
}

double Curve::parameter_of(Point p) const {
  if (!is_arc()) return dot(p - a, b - a) / squared(b - a);
  return 0.5 + angle_between(at(0.5) - centre, p - centre) / sweep;
}

double Curve::distance_to(Point p) const { return emnet::length(p - at(std::clamp(parameter_of(p), 0.0, 1.0))); }

double Curve::swept_area(Point origin) const {
  return (cross(a - origin, b - origin) + squared(a - centre) * (sweep - std::sin(sweep))) / 2;
}

Interval Curve::extent_along(Point axis) const {
  Interval extent;
  for_extremes(*this, axis, [&](Point p) { extent.include(dot(p, axis)); });
  return extent;
}

Box Curve::box() const { return {extent_along({1, 0}), extent_along({0, 1})}; }

Interval Curve::distances_from(Point origin) const {
  Interval distances;
  for_extremes(*this, centre - origin, [&](Point p) { distances.include(emnet::length(p - origin)); });
  if (!is_arc()) distances.include(distance_to(origin));
  return distances;
}

std::vector<Point> crossings(const Curve& first, const Curve& second, double tolerance) {
  std::vector<Point> points;
  if (first.is_arc() == second.is_arc()) {
    points = first.is_arc() ? circle_and_circle(first, second, tolerance) : line_and_line(first, second);
  } else {
    points = first.is_arc() ? line_and_circle(second, first, tolerance) : line_and_circle(first, second, tolerance);
  }
  std::erase_if(points, [&](Point p) { return first.distance_to(p) > tolerance || second.distance_to(p) > tolerance; });
  return points;
}

Outline::Outline(const std::vector<Curve>& curves) {
  double area = 0;
  for (const Curve& curve : curves) area += curve.swept_area(curves[0].a);
  for (const Curve& given : curves) {
    Curve rest = area < 0 ? given.reversed() : given;
    constexpr double slack = 1e-5;  // rad; an arc may pass a quarter point by this much, and spare a tiny piece
    while (rest.is_arc()) {
      const double sense = rest.sweep > 0 ? 1 : -1;
      const double start = sense * angle_of(rest.a - rest.centre);
      const double step = sense * (std::ceil((start + slack) / (pi / 2)) * (pi / 2) - start);
      if (std::abs(step) > std::abs(rest.sweep) - slack) break;
      const Point cut = rest.at(step / rest.sweep);
      curves_.push_back({rest.a, cut, rest.centre, step});
      rest = {cut, rest.b, rest.centre, rest.sweep - step};
    }
    curves_.push_back(rest);
    box_.include(given.box());
  }
}

bool Outline::contains(Point p) const {
  if (!box_.contains(p)) return false;
  bool inside = false;
  for (const Curve& curve : curves_) {
    if ((curve.a.y > p.y) == (curve.b.y > p.y)) continue;
    double x = curve.a.x + (p.y - curve.a.y) / (curve.b.y - curve.a.y) * (curve.b.x - curve.a.x);
    if (curve.is_arc()) {
      const double height = p.y - curve.centre.y;
      const double reach = std::sqrt(std::max(0.0, squared(curve.a - curve.centre) - height * height));
      x = curve.centre.x + std::copysign(reach, curve.a.x + curve.b.x - 2 * curve.centre.x);
    }
    if (x > p.x) inside = !inside;
  }
  return inside;
}

}  // namespace emnet
