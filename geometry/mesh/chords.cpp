#include "geometry/mesh/chords.hpp"

#include <map>

#include "base/core/constants.hpp"
#include "geometry/drawing/box_index.hpp"

namespace emnet {
namespace {

/// A parabola through three points of such an arc leaves it by 3e-5 of the radius.
constexpr double widest_arc = 20 * degree;
constexpr double widest_far_arc = 45 * degree;
constexpr double gaps_per_chord = 3;

std::vector<double> evenly(double from, double to, double steps) {
  const int count = static_cast<int>(std::max(1.0, std::ceil(steps - 1e-9)));
  std::vector<double> stops;
  for (int k = 0; k <= count; ++k) stops.push_back(k == count ? to : from + (to - from) * k / count);
  return stops;
}

std::vector<double> stops_on_interface(const Domain& domain, const Domain::Border& border) {
  const Curve& curve = border.curve;
  const double gap = domain.sliding.interfaces[std::min(border.left.subdomain, border.right.subdomain)].gap;
  const double step = std::max(gaps_per_chord * gap, domain.drawing.radius() / 200);
  if (curve.is_arc()) return evenly(0, 1, std::max(curve.length() / step, std::abs(curve.sweep) / widest_arc));

  const Box& box = domain.drawing.box;
  const auto [first, last] =
      std::minmax({curve.parameter_of({box.x.low, box.y.low}), curve.parameter_of({box.x.high, box.y.high})});
  std::vector<double> stops = evenly(first, last, (last - first) * curve.length() / step);
  const double least = step / curve.length() / 2;
  std::erase_if(stops, [&](double t) { return t < least || t > 1 - least; });
  stops.insert(stops.begin(), 0);
  stops.push_back(1);
  return stops;
}

/// Whether another border comes so near the arc between two stops that its chord could cross it.
bool is_crowded(const Domain& domain, const std::vector<int>& neighbours, const Curve& piece, double scale) {
  const double bulge = length(piece.at(0.5) - (piece.a + piece.b) / 2);
  if (bulge < domain.drawing.tolerance() / 4) return false;
  const Box box = piece.box();
  const Point middle = (piece.a + piece.b) / 2;
  const double reach = length(piece.a - middle) + 5 * bulge;
  return std::ranges::any_of(neighbours, [&](int index) {
    const Curve& other = domain.borders[index].curve;
    // An arc is no nearer than its whole circle, which takes no trigonometry.
    if (other.is_arc() && std::abs(length(middle - other.centre) - other.radius()) > reach) return false;
    if (!box.meets({{std::min(other.a.x, other.b.x), std::max(other.a.x, other.b.x)},
                    {std::min(other.a.y, other.b.y), std::max(other.a.y, other.b.y)}},
                   4 * bulge + other.length() * std::abs(other.sweep) / 4)) {
      return false;
    }
    const auto is_end = [&](Point p) {
      return std::min(squared(p - piece.a), squared(p - piece.b)) < bulge * bulge * 1e-6;
    };
    if (is_end(other.a) || is_end(other.b)) {
      // Curves that leave one point along one tangent never part by more than their bulges; only their order matters.
      const Point corner = is_end(other.a) ? other.a : other.b;
      const Point tangent = is_end(other.a) ? other.heading(0) : -other.heading(1);
      const bool starts = squared(corner - piece.a) < squared(corner - piece.b);
      const double apart = std::abs(angle_between(starts ? piece.heading(0) : -piece.heading(1), tangent));
      return apart < 2 * std::abs(piece.sweep) && piece.length() > scale / 200;
    }
    const double clearance =
        std::min({other.distance_to(piece.at(0.25)), other.distance_to(piece.at(0.5)),
                  other.distance_to(piece.at(0.75)), piece.distance_to(other.a), piece.distance_to(other.b)});
    return clearance < 4 * bulge;
  });
}

void halve_crowded(const Domain& domain, const std::vector<int>& neighbours, const Curve& arc, double from, double to,
                   double scale, std::vector<double>& stops) {
  if (!is_crowded(domain, neighbours, {arc.at(from), arc.at(to), arc.centre, arc.sweep * (to - from)}, scale))
    return stops.push_back(to);
  halve_crowded(domain, neighbours, arc, from, (from + to) / 2, scale, stops);
  halve_crowded(domain, neighbours, arc, (from + to) / 2, to, scale, stops);
}

/// A vertex between a chord and its arc would end up on the wrong side, as happens in a cusp. This cuts the arc beside
/// each such vertex, and says whether there was one.
bool cut_beside_strays(const Domain& domain, std::vector<std::vector<double>>& all) {
  std::vector<Point> points;
  for (size_t b = 0; b < all.size(); ++b) {
    for (const double t : all[b]) points.push_back(domain.borders[b].curve.at(t));
  }
  std::ranges::sort(points, {}, &Point::x);
  std::vector<Box> spots(points.size());
  for (size_t k = 0; k < points.size(); ++k) spots[k].include(points[k]);
  const BoxIndex by_place(spots, domain.drawing.box);
  std::vector<int> near;
  bool found = false;
  for (size_t b = 0; b < all.size(); ++b) {
    const Curve& arc = domain.borders[b].curve;
    std::vector<double>& stops = all[b];
    const double least = domain.drawing.tolerance() / arc.length();
    for (size_t k = 0; k + 1 < stops.size() && arc.is_arc() && !domain.borders[b].is_far_arc(); ++k) {
      const Curve piece{arc.at(stops[k]), arc.at(stops[k + 1]), arc.centre, arc.sweep * (stops[k + 1] - stops[k])};
      const Box box = piece.box();
      const Point outward = (piece.a + piece.b) / 2 - arc.centre;
      by_place.find_near(box, 0, near);
      for (const int index : near) {
        const Point p = points[index];
        if (!box.contains(p) || dot(p - piece.a, outward) < 0 || length(p - arc.centre) > arc.radius()) continue;
        const double t = arc.parameter_of(p);
        if (t < stops[k] + least || t > stops[k + 1] - least) continue;
        stops.insert(stops.begin() + static_cast<long>(k) + 1, t);
        found = true;
        break;
      }
    }
  }
  return found;
}

/// Two borders between the same two vertices would otherwise have the same chord.
void open_lenses(const Domain& domain, std::vector<std::vector<double>>& all) {
  std::map<std::pair<int, int>, size_t> single_chords;
  for (size_t b = 0; b < all.size(); ++b) {
    if (all[b].size() > 2) continue;
    const auto [twin, is_first] = single_chords.emplace(std::minmax(domain.borders[b].from, domain.borders[b].to), b);
    if (!is_first) all[b] = all[twin->second] = {0, 0.5, 1};
  }
}

}  // namespace

double local_scale(const Domain& domain, const Domain::Border& border) {
  constexpr double radii_per_scale = 10;
  double scale = domain.drawing.radius();
  // Outlines of different heights often graze each other, and each cell of such a cusp is carried through all layers.
  if (domain.is_plan) return 20 * (border.curve.is_arc() ? std::min(scale, border.curve.radius()) : scale);
  for (const int region : {border.left.region, border.right.region}) {
    if (region != no_region)
      scale = std::min(scale, radii_per_scale * domain.drawing.regions[region].outline.box().half_diagonal());
  }
  return scale;
}

std::vector<std::vector<double>> cut_into_chords(const Domain& domain) {
  std::vector<Box> boxes;
  boxes.reserve(domain.borders.size());
  for (const Domain::Border& border : domain.borders) boxes.push_back(border.curve.box());
  const BoxIndex by_place(boxes, domain.drawing.box);

  std::vector<std::vector<double>> all;
  for (int index = 0; index < std::ssize(boxes); ++index) {
    const Domain::Border& border = domain.borders[index];
    const bool is_far = border.is_far_arc();
    const std::vector<double> even =
        border.role == Domain::Role::sliding_interface
            ? stops_on_interface(domain, border)
            : evenly(0, 1, std::abs(border.curve.sweep) / (is_far ? widest_far_arc : widest_arc));
    if (!border.curve.is_arc() || is_far) {
      all.push_back(even);
      continue;
    }
    std::vector<int> neighbours;
    const double reach = border.curve.length() * widest_arc / 2;
    by_place.find_near(boxes[index], reach, neighbours);
    std::erase_if(neighbours, [&](int other) { return other == index || !boxes[index].meets(boxes[other], reach); });
    const double scale = local_scale(domain, border);
    std::vector<double>& stops = all.emplace_back(1, 0.0);
    for (size_t k = 0; k + 1 < even.size(); ++k)
      halve_crowded(domain, neighbours, border.curve, even[k], even[k + 1], scale, stops);
  }
  open_lenses(domain, all);
  constexpr int most_passes = 10;
  for (int pass = 0; pass < most_passes && cut_beside_strays(domain, all);) ++pass;
  return all;
}

}  // namespace emnet
