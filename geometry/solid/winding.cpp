#include "geometry/solid/winding.hpp"

#include "base/core/constants.hpp"
#include "geometry/drawing/shapes.hpp"

namespace emnet {
namespace {

/// From the nearest point of the box that the opening's rounded edges are centred on, across the axis.
Vector3 beyond_core(const SolidWinding& winding, const Vector3& own) {
  Vector3 beyond;
  for (size_t k = 0; k < 3; ++k) {
    if (k == winding.axis) continue;
    const Interval& range = winding.opening.along[k];
    const double offset = own[k] - range.middle();
    beyond[k] = std::copysign(std::max(0.0, std::abs(offset) - range.width() / 2 + winding.radius), offset);
  }
  return beyond;
}

Box3 grown_across(Box3 box, size_t axis, double by) {
  for (size_t k = 0; k < 3; ++k) {
    if (k != axis) box.along[k] = {box.along[k].low - by, box.along[k].high + by};
  }
  return box;
}

std::vector<Curve> rounded_rectangle(const Box& box, double radius) {
  if (radius == 0) return rectangle_shape({box.x.low, box.y.low}, {box.x.high, box.y.high});
  const Point half{box.x.width() / 2 - radius, box.y.width() / 2 - radius};
  std::vector<Curve> arcs;
  for (const Point sense : {Point{1, 1}, Point{-1, 1}, Point{-1, -1}, Point{1, -1}}) {
    const Point centre = box.centre() + Point{sense.x * half.x, sense.y * half.y};
    arcs.push_back(Curve::arc(centre, radius, static_cast<double>(arcs.size()) * pi / 2, pi / 2));
  }
  std::vector<Curve> loop;
  for (size_t k = 0; k < arcs.size(); ++k) {
    loop.push_back(arcs[k]);
    if (length(arcs[(k + 1) % 4].a - arcs[k].b) > 1e-9 * radius) loop.push_back({arcs[k].b, arcs[(k + 1) % 4].a});
  }
  return loop;
}

}  // namespace

double SolidWinding::depth_at(const Vector3& p) const {
  const Vector3 own = frame.undone(p);
  if (path) return path->depth_at(own);
  if (!opening.along[axis].contains(own[axis])) return 2;
  const double distance = length(beyond_core(*this, own));
  return distance == 0 ? -1 : (distance - radius) / build;
}

bool SolidWinding::has_copper_at(const Vector3& p) const {
  constexpr double skin = 1e-6;  // of the build: what touches the copper is not in it
  const double depth = depth_at(p);
  return depth > skin && depth < 1 - skin;
}

Vector3 SolidWinding::source_at(const Vector3& p) const {
  const double share = 1 - std::clamp(depth_at(p), 0.0, 1.0);
  if (!is_saddle() || share == 0) return share * source_in_opening();
  return share * turns / width() * frame.turn(path->flux_direction_at(frame.undone(p)));
}

Vector3 SolidWinding::current_density_at(const Vector3& p) const {
  if (!has_copper_at(p)) return {};
  if (path) return turns / copper_area() * frame.turn(path->current_at(frame.undone(p)));
  const Vector3 outward = beyond_core(*this, frame.undone(p));
  return turns / copper_area() / length(outward) * frame.turn(cross(Vector3::along(axis), outward));
}

Box3 SolidWinding::own_box() const { return path ? path->box() : grown_across(opening, axis, build); }

std::vector<Curve> SolidWinding::plan_curves() const {
  std::vector<Curve> curves =
      path ? path->plan_curves() : rounded_rectangle(opening.in_plane(), axis == 2 ? radius : 0);
  if (!path) {
    std::ranges::copy(rounded_rectangle(own_box().in_plane(), axis == 2 ? radius + build : 0),
                      std::back_inserter(curves));
  }
  for (Curve& curve : curves) curve = curve.moved({frame.turn.columns[0].in_plane(), frame.shift.in_plane()});
  return curves;
}

std::vector<double> SolidWinding::levels() const {
  const Interval outer = own_box().along[2];
  const double lift = frame.shift.z;
  return {lift + outer.low, lift + opening.along[2].low, lift + opening.along[2].high, lift + outer.high};
}

}  // namespace emnet
