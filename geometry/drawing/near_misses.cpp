#include "geometry/drawing/near_misses.hpp"

#include "base/core/constants.hpp"

namespace emnet {
namespace {

std::vector<Sides::Side> sides_of(std::span<const Sketch> sketches) {
  std::vector<Sides::Side> sides;
  for (int region = 0; region < std::ssize(sketches); ++region) {
    const auto first = static_cast<int>(sides.size());
    const auto count = static_cast<int>(sketches[region].curves.size());
    for (int k = 0; k < count; ++k) {
      const Curve& curve = sketches[region].curves[k];
      const int step = std::abs(curve.sweep) >= 2 * pi ? 0 : 1;
      sides.push_back({curve, region, first + (k + count - step) % count, first + (k + step) % count});
    }
  }
  return sides;
}

std::vector<Box> boxes_of(const std::vector<Sides::Side>& sides) {
  std::vector<Box> boxes;
  boxes.reserve(sides.size());
  for (const Sides::Side& side : sides) boxes.push_back(side.curve.box());
  return boxes;
}

}  // namespace

Sides::Sides(std::span<const Sketch> sketches, const Box& extent)
    : sides_(sides_of(sketches)), boxes_(boxes_of(sides_)), by_place_(boxes_, extent) {}

void Sides::find_approaches(double reach, const std::function<void(const Approach&)>& visit) const {
  std::vector<int> near;
  const auto search_from = [&](int own, Point p, bool is_corner) {
    by_place_.find_near({{p.x, p.x}, {p.y, p.y}}, reach, near);
    for (const int other : near) {
      if (!boxes_[other].contains(p, reach) || other == own || (is_corner && other == sides_[own].previous)) continue;
      const Curve& curve = sides_[other].curve;
      // An arc is no nearer than its whole circle, which takes no trigonometry.
      if (curve.is_arc() && std::abs(length(p - curve.centre) - curve.radius()) > reach) continue;
      if (const double distance = curve.distance_to(p); distance <= reach) visit({own, other, p, is_corner, distance});
    }
  };
  for (int own = 0; own < size(); ++own) {
    const Curve& curve = sides_[own].curve;
    if (!is_circle(own)) search_from(own, curve.a, true);
    // Arcs can differ where their corners agree. The very middle is where another outline is likely to cross.
    if (curve.is_arc()) search_from(own, curve.at(0.4871), false);
  }
}

std::vector<double> Sides::grazes(double reach) const {
  std::vector<double> depths;
  std::vector<int> near;
  for (int own = 0; own < size(); ++own) {
    const Curve& arc = sides_[own].curve;
    if (!arc.is_arc()) continue;
    by_place_.find_near(boxes_[own], reach, near);
    for (const int index : near) {
      const Curve& other = sides_[index].curve;
      if (!boxes_[own].meets(boxes_[index], reach)) continue;
      const Point towards = (other.is_arc() ? other.centre : other.at(other.parameter_of(arc.centre))) - arc.centre;
      if (length(towards) <= reach) continue;
      for (const double side : {-1, 1}) {
        const Point p = arc.centre + side * arc.radius() * unit(towards);
        const double depth =
            other.is_arc() ? std::abs(length(p - other.centre) - other.radius()) : length(p - arc.centre - towards);
        if (depth <= reach && std::max(arc.distance_to(p), other.distance_to(p)) <= reach) depths.push_back(depth);
      }
    }
  }
  return depths;
}

double Sides::parallel_gap(const Approach& approach, int own, double round_off) const {
  const Curve& face = sides_[own].curve;
  const Curve& other = sides_[approach.other].curve;
  if (face.is_arc() != other.is_arc()) return 0;
  const double shorter = std::min(face.length(), other.length());
  const double gap = face.is_arc() ? std::abs(face.radius() - other.radius())
                                   : std::abs(cross(other.heading(0), approach.at - other.a));
  const double taper =
      face.is_arc() ? length(face.centre - other.centre) : shorter * std::abs(cross(face.heading(0), other.heading(0)));
  // Rounding errs differently at each corner, and so leaves a taper that is about as large as the gap.
  constexpr double most_taper = 1e-4;
  if (gap <= round_off || taper > most_taper * gap + round_off) return 0;
  if (!approach.is_corner) return approach.distance < 2 * gap ? gap : 0;

  // Sides that only follow each other, with a step between them, part again beyond the corner.
  const double along = std::min(100 * approach.distance, shorter / 2) / face.length();
  return other.distance_to(face.at(own == approach.own ? along : 1 - along)) < 2 * gap ? gap : 0;
}

}  // namespace emnet
