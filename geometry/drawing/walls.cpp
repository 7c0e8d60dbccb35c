#include "geometry/drawing/walls.hpp"

#include <algorithm>
#include <cmath>

#include "base/core/limits.hpp"
#include "geometry/drawing/drawing.hpp"

namespace emnet {
namespace {

/// In widths of a channel. The slowest mode, between a flux-tight and a flux-normal wall, falls by exp(-pi / 2) in
/// each.
constexpr double widths_to_far_end = 8;

bool reflects(const Wall& wall) { return wall.kind == Wall::Kind::flux_tight || wall.kind == Wall::Kind::flux_normal; }

Region shifted(Region region, Point shift, double sign) {
  std::vector<Curve> curves = region.outline.curves();
  for (Curve& curve : curves) curve = curve.moved({{1, 0}, shift});
  region.outline = Outline(curves);
  region.turns *= sign;
  const Magnetization& way = region.magnetization;
  region.magnetization = {sign * way.parallel, way.origin + shift, sign * way.radial};
  return region;
}

}  // namespace

bool Walls::any_reflects() const { return has(Wall::Kind::flux_tight) || has(Wall::Kind::flux_normal); }

bool Walls::has(Wall::Kind kind) const {
  return std::ranges::any_of(sides, [&](const auto& pair) { return pair[0].kind == kind || pair[1].kind == kind; });
}

bool Walls::contain(Point p, double margin) const {
  for (size_t axis = 0; axis < 2; ++axis) {
    const auto& [low, high] = sides[axis];
    if (low.exists() && coordinate(p, axis) < low.at - margin) return false;
    if (high.exists() && coordinate(p, axis) > high.at + margin) return false;
  }
  return true;
}

bool Walls::reflect_at(Point p, double margin) const {
  for (size_t axis = 0; axis < 2; ++axis) {
    for (const Wall& wall : sides[axis]) {
      if (reflects(wall) && std::abs(coordinate(p, axis) - wall.at) <= margin) return true;
    }
  }
  return false;
}

std::optional<size_t> Walls::periodic_axis() const {
  if (sides[0][0].repeats()) return 0;
  return sides[1][0].repeats() ? std::optional<size_t>(1) : std::nullopt;
}

Interval Walls::window() const { return {sides[*periodic_axis()][0].at, sides[*periodic_axis()][1].at}; }

double Walls::period_at(Point p) const {
  return std::floor((coordinate(p, *periodic_axis()) - window().low) / window().width());
}

double Walls::sign_of(double period) const {
  return std::fmod(period, 2) != 0 && has(Wall::Kind::antiperiodic) ? -1 : 1;
}

Walls with_closed_ends(const Drawing& drawing, const Box& reached) {
  Walls walls = drawing.walls;
  for (size_t axis = 0; axis < 2; ++axis) {
    const auto& [low, high] = drawing.walls.sides[axis];
    const bool starts_at_axis = drawing.axisymmetric && axis == 0;
    if (!high.exists() || !(low.exists() || starts_at_axis)) continue;
    const double distance = widths_to_far_end * (high.at - (low.exists() ? low.at : 0));
    const Interval& extent = axis == 0 ? reached.y : reached.x;
    auto& [start, end] = walls.sides[1 - axis];
    if (!start.exists() && !(drawing.axisymmetric && axis == 1)) start = {Wall::Kind::far, extent.low - distance};
    if (!end.exists()) end = {Wall::Kind::far, extent.high + distance};
  }
  return walls;
}

std::vector<int> repeat_over_period(Drawing& drawing) {
  const Walls& walls = drawing.walls;
  const Interval window = walls.window();
  std::vector<Region> copies;
  std::vector<int> originals;
  for (int index = 0; index < std::ssize(drawing.regions); ++index) {
    const Region& region = drawing.regions[index];
    const Interval& extent = walls.periodic_axis() == 0 ? region.outline.box().x : region.outline.box().y;
    // A copy that only touches a wall from outside counts too, so that both walls are cut at the same places.
    const double margin = 2 * drawing.tolerance();
    const bool has_area = !region.outline.curves().empty();
    const double first = has_area ? std::ceil((window.low - margin - extent.high) / window.width()) : 0;
    const double count = has_area ? std::floor((window.high + margin - extent.low) / window.width()) - first + 1 : 1;
    if (static_cast<double>(copies.size()) + count > 3 * limits::regions)
      throw InputError(region.where, region.described() + " spans too many periods; draw one period only");
    for (int k = 0; k < count; ++k) {
      copies.push_back(shifted(region, (first + k) * walls.period(), walls.sign_of(first + k)));
      originals.push_back(index);
    }
  }
  drawing.regions = std::move(copies);
  return originals;
}

}  // namespace emnet
