#include "geometry/solid/solid_symmetry.hpp"

#include <map>

#include "base/core/constants.hpp"
#include "geometry/drawing/symmetry.hpp"

namespace emnet {
namespace {

/// A solid of revolution is solved in a wedge of 180 degrees over this, which one cell spans.
constexpr int order_of_revolution = 10;
constexpr int highest_order = 120;

Isometry turn_about(const Vector3& centre, double angle) {
  return Isometry::about(centre, Matrix3::rotation({0, 0, angle}));
}

/// In the upright plane that holds the ray at `angle`.
Isometry mirror_through(const Vector3& centre, double angle) {
  const Point image = direction(2 * angle);
  return Isometry::about(centre, {{Vector3::above(image, 0), Vector3::above(-left_of(image), 0), Vector3::along(2)}});
}

Isometry level_mirror(const Vector3& centre) {
  return Isometry::about(centre, {{Vector3::along(0), Vector3::along(1), -Vector3::along(2)}});
}

bool commutes(const Isometry& image, std::span<const Isometry> moves, const Vector3& centre, double radius) {
  return std::ranges::all_of(moves, [&](const Isometry& move) {
    return std::ranges::all_of(std::array<size_t, 4>{0, 1, 2, 3}, [&](size_t axis) {
      const Vector3 p = centre + radius * Vector3::along(axis);
      return length(image(move(p)) - move(image(p))) <= 1e-9 * radius;
    });
  });
}

/// Compares a solid with its image, just beside each face of its parts.
class ImageTest {
 public:
  ImageTest(const Solid& solid, std::span<const std::vector<Isometry>> moves)
      : solid_(solid), moves_(moves), box_(solid.box()), aside_(0.01 * solid.plan.tolerance()) {
    const std::vector<double> levels = solid.levels();
    for (size_t region = 0; region < solid.extrusions.size(); ++region) sample_prism(region, levels);
    for (const SolidWinding& winding : solid.windings) sample_winding(winding);
  }

  /// The sign with which the solid is its own image, or 0.
  double sign_under(const Isometry& image) const {
    for (const std::vector<Isometry>& moves : moves_) {
      if (!commutes(image, moves, box_.centre(), box_.half_diagonal())) return 0;
    }
    for (const double sign : {1.0, -1.0}) {
      const Vector3 applied = solid_.applied_field.value_or(Vector3{});
      if (length(sign * image.turn(applied) - applied) > 1e-9 * length(applied)) continue;
      const auto has_same_source = [&](const Vector3& p) { return is_same_source(p, {image, sign}); };
      std::map<std::string_view, std::string_view> names;
      const auto has_same_filling = [&](const Vector3& p) { return is_same_filling(p, {image, sign}, names); };
      if (std::ranges::all_of(by_windings_, has_same_source) && std::ranges::all_of(by_prisms_, has_same_filling))
        return sign;
    }
    return 0;
  }

 private:
  static constexpr double slack = 1e-7;
  // Irregular, so that no sample lands on a face that the image has and the solid has not.
  static constexpr std::array shares{0.0137, 0.4871, 0.9859};

  void sample_prism(size_t region, const std::vector<double>& levels) {
    const double above = 1e-4 * solid_.tolerance();
    for (const Curve& curve : solid_.plan.regions[region].outline.curves()) {
      for (const double t : shares) {
        for (const double side : {-aside_, aside_}) {
          const Point p = curve.at(t) + side * left_of(curve.heading(t));
          for (const double level : levels) {
            if (!solid_.extrusions[region].z.contains(level, 10 * above)) continue;
            by_prisms_.push_back(Vector3::above(p, level - 20 * above));
            by_prisms_.push_back(Vector3::above(p, level + 20 * above));
          }
        }
      }
    }
  }

  void sample_winding(const SolidWinding& winding) {
    if (winding.path) {
      for (const Vector3& p : winding.path->telling_points(20 * aside_)) by_windings_.push_back(winding.frame(p));
      return;
    }
    const Box3 outer = winding.own_box();
    std::array<std::vector<double>, 3> stations;
    for (size_t axis = 0; axis < 3; ++axis) {
      const Interval& range = outer.along[axis];
      const double step = axis == winding.axis ? 1e3 * aside_ : winding.build;
      stations[axis] = {range.low + shares[1] * range.width()};
      for (const double share : {-0.02, 0.43, 0.97})
        stations[axis].insert(stations[axis].end(), {range.low + share * step, range.high - 1.01 * share * step});
    }
    for (const double x : stations[0]) {
      for (const double y : stations[1]) {
        for (const double z : stations[2]) by_windings_.push_back(winding.frame({x, y, z}));
      }
    }
  }

  /// A region's results come from whole blocks, so all of one name must have images of one name.
  bool is_same_filling(const Vector3& p, const FieldImage& image,
                       std::map<std::string_view, std::string_view>& names) const {
    const Drawing& plan = solid_.plan;
    const int here = solid_.region_at(p);
    const int there = solid_.region_at(image.move(p));
    const Region& a = plan.region(here);
    const Region& b = plan.region(there);
    if (a.magnetic != b.magnetic || names.try_emplace(a.name, b.name).first->second != b.name) return false;
    if (!a.magnetic) return true;
    if (plan.materials[a.material] != plan.materials[b.material] || a.body != b.body) return false;
    const Point own_x = image.move.turn(Vector3::above(a.own_x, 0)).in_plane();
    if (plan.materials[a.material].mu_r_y && std::abs(cross(own_x, b.own_x)) > slack) return false;
    return !a.magnet || length(solid_.magnetization_at(there, image.move(p)) -
                               image.sign * image.move.turn(solid_.magnetization_at(here, p))) <= slack;
  }

  /// For each coil, and for each body's part of it.
  bool is_same_source(const Vector3& p, const FieldImage& image) const {
    const Vector3 q = image.move(p);
    return std::ranges::all_of(solid_.windings, [&](const SolidWinding& one) {
      if (one.depth_at(p) >= 1 && one.depth_at(q) >= 1) return true;
      Vector3 difference;
      for (const SolidWinding& winding : solid_.windings) {
        if (winding.coil == one.coil && winding.body == one.body)
          difference += winding.source_at(q) - image.sign * image.move.turn(winding.source_at(p));
      }
      return length(difference) <= slack * std::abs(one.turns) / one.width();
    });
  }

  const Solid& solid_;
  std::span<const std::vector<Isometry>> moves_;
  Box3 box_;
  double aside_;
  std::vector<Vector3> by_prisms_, by_windings_;
};

/// Of all corners, seen from the centre.
std::vector<double> corner_angles(const Solid& solid, Point centre) {
  std::vector<double> angles;
  const auto add = [&](const std::vector<Curve>& curves) {
    for (const Curve& curve : curves) {
      const bool is_round = curve.is_arc() && length(curve.centre - centre) < solid.tolerance();
      if (!is_round) angles.insert(angles.end(), {angle_of(curve.a - centre), angle_of(curve.b - centre)});
    }
  };
  for (const Region& region : solid.plan.regions) add(region.outline.curves());
  for (const SolidWinding& winding : solid.windings) add(winding.plan_curves());
  return angles;
}

SolidSymmetry symmetry_about(const Solid& solid, const ImageTest& test, const Vector3& centre) {
  const std::vector<double> corners = corner_angles(solid, centre.in_plane());
  int order = corners.empty() ? order_of_revolution : highest_order;
  double turn_sign = 0;
  while (order > 1 && (turn_sign = test.sign_under(turn_about(centre, 2 * pi / order))) == 0) --order;

  // A mirror takes the first corner to some corner, and so halves the angle between the two.
  std::vector<double> candidates{0, pi / 2};
  for (const double angle : corners) candidates.push_back((angle + corners.front()) / 2);
  const double wedge = pi / order;
  for (double& angle : candidates) angle -= wedge * std::floor(angle / wedge + 1e-9);
  std::ranges::sort(candidates);
  candidates.erase(std::unique(candidates.begin(), candidates.end(), [](double a, double b) { return b - a < 1e-9; }),
                   candidates.end());
  for (const double start : candidates) {
    const double sign = test.sign_under(mirror_through(centre, start));
    if (sign != 0)
      return {centre, SolidSymmetry::Sides::mirrors, start, wedge, {sign, order > 1 ? sign * turn_sign : sign}};
  }
  if (order == 1) return {centre};
  return {
      centre, SolidSymmetry::Sides::periodic, clearest_angle(corners, 2 * wedge), 2 * wedge, {turn_sign, turn_sign}};
}

}  // namespace

std::vector<FieldImage> SolidSymmetry::images() const {
  std::vector<FieldImage> group{{}};
  const auto double_by = [&](const FieldImage& mirror) {
    for (size_t k = 0, count = group.size(); k < count; ++k)
      group.push_back({group[k].move.after(mirror.move), group[k].sign * mirror.sign});
  };
  if (sides != Sides::none) {
    const bool has_mirrors = sides == Sides::mirrors;
    const double pitch = has_mirrors ? 2 * angle : angle;
    const double sign = has_mirrors ? signs[0] * signs[1] : signs[0];
    for (int k = 1; k < std::lround(2 * pi / pitch); ++k)
      group.push_back({turn_about(centre, k * pitch), sign * group.back().sign});
    if (has_mirrors) double_by({mirror_through(centre, start), signs[0]});
  }
  if (level_sign != 0) double_by({level_mirror(centre), level_sign});
  return group;
}

bool SolidSymmetry::contains(Point p) const {
  if (sides == Sides::none) return true;
  return std::abs(angle_between(direction(start + angle / 2), p - centre.in_plane())) <= angle / 2;
}

bool SolidSymmetry::survives(std::span<const Isometry> moves, double radius) const {
  return std::ranges::all_of(images(),
                             [&](const FieldImage& image) { return commutes(image.move, moves, centre, radius); });
}

SolidSymmetry find_symmetry(const Solid& solid, std::span<const std::vector<Isometry>> moves) {
  const ImageTest test(solid, moves);
  const Vector3 middle = solid.box().centre();
  SolidSymmetry best = symmetry_about(solid, test, middle);
  // The box of a shape with an odd number of sectors is off its centre.
  if (length(middle.in_plane()) > solid.tolerance()) {
    const SolidSymmetry other = symmetry_about(solid, test, {0, 0, middle.z});
    if (other.images().size() > best.images().size()) best = other;
  }
  best.level_sign = test.sign_under(level_mirror(middle));
  return best;
}

}  // namespace emnet
