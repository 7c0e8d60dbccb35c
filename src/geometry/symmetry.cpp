#include "geometry/symmetry.hpp"

#include <fmt/core.h>

#include "base/constants.hpp"

namespace emnet {
namespace {

/// What differs between the point and its image in the next sector; empty if nothing does.
std::string difference_at(const Drawing& drawing, const Painting& painting, Point p, const Pose& step) {
  const int here = drawing.region_at(p);
  const int there = drawing.region_at(step(p));
  const Region& a = drawing.region(here);
  const Region& b = drawing.region(there);
  const double sign = drawing.symmetry.sign;
  if (a.magnetic != b.magnetic || (a.magnetic && drawing.materials[a.material] != drawing.materials[b.material]))
    return "material";
  if (a.is_solid() && b.is_solid() && a.body != b.body) return "body";
  if (a.coil != b.coil) return "coil";
  if (a.coil != no_coil) {
    const double density = a.turns / painting.visible_areas[here];
    if (std::abs(b.turns / painting.visible_areas[there] - sign * density) > 1e-4 * std::abs(density)) return "turns";
  }
  if (a.magnet && length(b.magnetization.at(step(p)) - sign * turned(a.magnetization.at(p), step.turn)) > 1e-4) {
    return "magnetization";
  }
  return {};
}

}  // namespace

void check_symmetry(const Drawing& drawing, const Painting& painting) {
  const Symmetry& symmetry = drawing.symmetry;
  if (symmetry.sectors == 1) return;
  for (const BodyPlace& body : drawing.bodies) {
    if (length(body.moved_pivot()) <= drawing.tolerance()) continue;
    throw InputError(symmetry.where,
                     fmt::format("the model contradicts this symmetry: the body '{}' is off the centre", body.name));
  }
  const double pitch = 2 * pi / symmetry.sectors;
  const Pose step = Pose::about({}, pitch);
  for (const Painting::Edge& edge : painting.edges) {
    // Irregular shares, so that no sample lands on a border that the edge's image has and the edge has not.
    for (const double t : {0.0137, 0.4871, 0.9859}) {
      for (const double side : {-1.0, 1.0}) {
        const Point p = edge.curve.at(t) + side * 10 * drawing.tolerance() * left_of(edge.curve.heading(t));
        const std::string difference = difference_at(drawing, painting, p, step);
        if (difference.empty()) continue;
        const auto described = [&](Point at) {
          const Region& region = drawing.region(drawing.region_at(at));
          return region.where.line == 0 ? "air" : fmt::format("{} on line {}", region.described(), region.where.line);
        };
        throw InputError(
            symmetry.where,
            fmt::format("the model contradicts this symmetry: {}, at {:.4g} degrees, does not match {}, "
                        "{:g} degrees on, in its {}",
                        described(p), angle_of(p) / degree, described(step(p)), pitch / degree, difference));
      }
    }
  }
}

double clearest_sector_start(const Drawing& drawing, const Painting& painting) {
  const double pitch = 2 * pi / drawing.symmetry.sectors;
  std::vector<double> angles;
  for (const Painting::Edge& edge : painting.edges) {
    for (const Point p : {edge.curve.a, edge.curve.b}) angles.push_back(std::remainder(angle_of(p), pitch));
  }
  std::ranges::sort(angles);
  angles.push_back(angles.front() + pitch);
  Interval widest{0, 0};
  for (size_t k = 0; k + 1 < angles.size(); ++k) {
    if (angles[k + 1] - angles[k] > widest.width()) widest = {angles[k], angles[k + 1]};
  }
  return widest.middle();
}

}  // namespace emnet
