#include "geometry/drawing/symmetry.hpp"

#include <fmt/core.h>

#include "base/core/constants.hpp"

namespace emnet {
namespace {

/// By how much a region's area can change if its outline moves by `distance`.
double area_error(const Region& region, double distance) {
  double perimeter = 0;
  for (const Curve& curve : region.outline.curves()) perimeter += curve.length();
  return perimeter * distance;
}

/// Compares a drawing with its image in the next copy, just beside each of its borders.
class SymmetryTest {
 public:
  struct Difference {
    Point at;
    std::string_view what;
  };

  SymmetryTest(const Drawing& drawing, const Painting& painting, const Symmetry& symmetry)
      : drawing_(drawing),
        painting_(painting),
        symmetry_(symmetry),
        // What the user declares may have been typed to a few digits.
        slack_(symmetry.is_declared() ? 1e-4 : 1e-7),
        aside_(symmetry.is_declared() ? std::max(10 * Drawing::usual_tolerance * drawing.radius(), 2 * drawing.rounding)
                                      : 0.01 * drawing.tolerance()) {}

  std::optional<Difference> first_difference() const {
    for (const Painting::Edge& edge : painting_.edges) {
      // Irregular shares, so that no sample lands on a border that the edge's image has and the edge has not.
      for (const double t : {0.0137, 0.4871, 0.9859}) {
        if (auto difference = difference_across(edge.curve.at(t), left_of(edge.curve.heading(t)))) return difference;
      }
    }
    return std::nullopt;
  }

 private:
  std::optional<Difference> difference_across(Point on_edge, Point normal) const {
    // Painting may have moved the edge off the outlines by a few tolerances. Then both samples lie on one side of them.
    for (const double aside : {aside_, 4 * drawing_.tolerance()}) {
      std::array<int, 2> own{};
      std::array<int, 2> images{};
      for (const int side : {0, 1}) {
        const Point p = on_edge + (2 * side - 1) * aside * normal;
        own[side] = drawing_.region_at(p);
        images[side] = drawing_.region_at(symmetry_.image(p, 1));
        if (const std::string_view what = difference_at(p, own[side], images[side]); !what.empty())
          return Difference{p, what};
      }
      if (symmetry_.is_declared()) break;
      if (are_alike(drawing_, own[0], own[1])) continue;
      // The results of a region come from whole cells.
      if (are_alike(drawing_, images[0], images[1])) return Difference{{}, "name"};
      break;
    }
    return std::nullopt;
  }

  /// Empty if nothing differs.
  std::string_view difference_at(Point p, int here, int there) const {
    const Region& a = drawing_.region(here);
    const Region& b = drawing_.region(there);
    if (a.magnetic != b.magnetic || (a.magnetic && drawing_.materials[a.material] != drawing_.materials[b.material]))
      return "material";
    if (a.is_solid() && b.is_solid() && a.body != b.body) return "body";
    if (a.coil != b.coil) return "coil";
    const Point own_x = symmetry_.field_image(a.own_x, 1);
    if (drawing_.materials[a.material].mu_r_y && std::abs(cross(own_x, b.own_x)) > slack_) return "anisotropy";
    if (a.coil != no_coil) {
      const std::vector<double>& areas = painting_.visible_areas;
      const double density = symmetry_.sign * a.turns / areas[here];
      const double error = std::abs(b.turns / areas[there] / density - 1);
      // Equal turns may lie on areas that painting has told apart, and unequal turns must make up for their areas.
      const bool has_same_turns = std::abs(b.turns - symmetry_.sign * a.turns) <= slack_ * std::abs(a.turns);
      const bool has_same_area =
          std::abs(areas[there] - areas[here]) <= area_error(a, std::max(aside_, drawing_.tolerance()));
      if (error > slack_ && !(has_same_turns && has_same_area)) return "turns";
    }
    const Point wanted = symmetry_.field_image(a.magnetization.at(p), 1);
    if (a.magnet && length(b.magnetization.at(symmetry_.image(p, 1)) - wanted) > slack_) return "magnetization";
    return {};
  }

  const Drawing& drawing_;
  const Painting& painting_;
  const Symmetry& symmetry_;
  double slack_, aside_;
};

/// How many sources are like the first, which the number of sectors must divide.
int count_of_like_sources(const Drawing& drawing, const Painting& painting) {
  std::optional<size_t> first;
  int count = 0;
  for (size_t k = 0; k < drawing.regions.size(); ++k) {
    const Region& region = drawing.regions[k];
    const double area = painting.visible_areas[k];
    if ((region.coil == no_coil && !region.magnet) || area <= drawing.tolerance() * drawing.tolerance()) continue;
    if (!first) first = k;
    const double error = area_error(region, drawing.tolerance());
    if (region.coil == drawing.regions[*first].coil && std::abs(area - painting.visible_areas[*first]) < error) ++count;
  }
  return count;
}

std::vector<Symmetry> candidates_of(const Drawing& drawing, const Painting& painting, const Sliding& sliding) {
  std::vector<Symmetry> candidates;
  const bool turns_about_origin = sliding.turns && sliding.centre == Point{};
  if (!drawing.axisymmetric && (sliding.interfaces.empty() || turns_about_origin)) {
    const int sources = count_of_like_sources(drawing, painting);
    for (int sectors = sources; sectors > 1; --sectors) {
      if (sources % sectors != 0) continue;
      candidates.push_back({sectors, 1});
      if (sectors % 2 == 0) candidates.push_back({sectors, -1});
    }
  }
  for (const Point normal : {Point{1, 0}, Point{0, 1}}) {
    if (drawing.axisymmetric && normal.x != 0) continue;
    if (!sliding.interfaces.empty() && (sliding.turns || dot(sliding.heading, normal) != 0)) continue;
    for (const double sign : {1, -1})
      candidates.push_back({1, sign, {}, Mirror{normal, dot(drawing.box.centre(), normal)}});
  }
  return candidates;
}

}  // namespace

Symmetry find_symmetry(const Drawing& drawing, const Painting& painting, const Sliding& sliding) {
  for (const Symmetry& symmetry : candidates_of(drawing, painting, sliding)) {
    const auto is_own_image = [&](const BodyPlace& body) {
      return length(symmetry.image(body.moved_pivot(), 1) - body.moved_pivot()) <= 1e-3 * drawing.tolerance();
    };
    const Point applied = drawing.applied_field.value_or(Point{});
    if (length(symmetry.field_image(applied, 1) - applied) > 1e-9 * length(applied)) continue;
    if (std::ranges::all_of(drawing.bodies, is_own_image) &&
        !SymmetryTest(drawing, painting, symmetry).first_difference())
      return symmetry;
  }
  return {};
}

void check_symmetry(const Drawing& drawing, const Painting& painting) {
  const Symmetry& symmetry = drawing.symmetry;
  if (symmetry.sectors == 1) return;
  for (const BodyPlace& body : drawing.bodies) {
    if (length(body.moved_pivot()) <= drawing.tolerance()) continue;
    throw InputError(symmetry.where,
                     fmt::format("the model contradicts this symmetry: the body '{}' is off the centre", body.name));
  }
  const auto difference = SymmetryTest(drawing, painting, symmetry).first_difference();
  if (!difference) return;
  const auto described = [&](Point at) {
    const Region& region = drawing.region(drawing.region_at(at));
    return region.where.line == 0 ? "air" : fmt::format("{} on line {}", region.described(), region.where.line);
  };
  throw InputError(
      symmetry.where,
      fmt::format("the model contradicts this symmetry: {}, at {:.4g} degrees, does not match {}, "
                  "{:g} degrees on, in its {}",
                  described(difference->at), angle_of(difference->at) / degree,
                  described(symmetry.image(difference->at, 1)), 360.0 / symmetry.sectors, difference->what));
}

double clearest_angle(std::vector<double> angles, double pitch) {
  if (angles.empty()) return 0;
  for (double& angle : angles) angle = std::remainder(angle, pitch);
  std::ranges::sort(angles);
  angles.push_back(angles.front() + pitch);
  Interval widest{0, 0};
  for (size_t k = 0; k + 1 < angles.size(); ++k) {
    if (angles[k + 1] - angles[k] > widest.width()) widest = {angles[k], angles[k + 1]};
  }
  return widest.middle();
}

double clearest_sector_start(const Drawing& drawing, const Painting& painting) {
  std::vector<double> angles;
  for (const Painting::Edge& edge : painting.edges) {
    for (const Point p : {edge.curve.a, edge.curve.b}) angles.push_back(angle_of(p));
  }
  return clearest_angle(std::move(angles), 2 * pi / drawing.symmetry.sectors);
}

}  // namespace emnet
