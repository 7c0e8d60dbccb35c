#include "geometry/drawing/joining.hpp"

#include <fmt/core.h>

#include <map>

#include "base/core/warnings.hpp"
#include "geometry/drawing/painting.hpp"
#include "geometry/drawing/snapping.hpp"

namespace emnet {
namespace {

/// In radii of the drawing: the thinnest gap or film that is kept. At a mu_r of 100,000, a gap of that width has the
/// reluctance of a thousandth of the radius in iron.
constexpr double resolution = 1e-8;

/// Painting and meshing move a point by a few tolerances, which must be little beside any gap or film.
constexpr double tolerances_per_gap = 20;

/// The same for a small region's radius, so that cells can become as fine about it as about a large one.
constexpr double tolerances_per_region = 1e5;

/// In metres. What is thinner than an atom is no film, but an error in arithmetic.
constexpr double thinnest_film = 5e-11;

constexpr size_t most_approaches = 5'000'000;

std::string length_in_words(double metres) {
  return metres < 1e-7 ? fmt::format("{:.2g} nm", metres * 1e9) : fmt::format("{:.3g} um", metres * 1e6);
}

/// Twice the area over the perimeter, which is the width of a long strip.
double thickness_of(const std::vector<Curve>& curves) {
  double area = 0;
  double perimeter = 0;
  for (const Curve& curve : curves) {
    area += curve.swept_area(curves[0].a);
    perimeter += curve.length();
  }
  return perimeter > 0 ? 2 * std::abs(area) / perimeter : 0;
}

class Joiner {
 public:
  Joiner(Drawing& drawing, std::vector<Sketch> sketches, std::optional<double> tolerance, Warnings& warnings)
      : drawing_(drawing),
        sketches_(std::move(sketches)),
        given_(tolerance),
        warnings_(warnings),
        usual_(Drawing::usual_tolerance * drawing.radius()),
        finest_(resolution * drawing.radius()),
        round_off_(1e-12 * drawing.radius() + 1e-14 * length(drawing.box.centre())) {}

  void run() {
    measure_regions();
    const double widest = std::max(given_.value_or(2 * drawing_.rounding), tolerances_per_gap * usual_);
    Sides sides(sketches_, drawing_.box);
    if (nearest_miss(sides, widest, false) <= widest) {
      join(sides, widest);
      sides = Sides(sketches_, drawing_.box);
      fit_tolerance_to(nearest_miss(sides, tolerances_per_gap * usual_, true) / tolerances_per_gap);
    }
    clear_grazes(sides);
    refuse_lost_films();
  }

 private:
  const Region& region_of(const Sides& sides, int side) const { return drawing_.regions[sides[side].region]; }

  void fit_tolerance_to(double wanted) {
    const double least = std::max(finest_ / tolerances_per_gap, round_off_);
    drawing_.fine_tolerance = std::min(drawing_.fine_tolerance, std::max(wanted, least));
  }

  std::string too_thin(const Region& region, double thickness) const {
    return fmt::format("{} is {} thick, and a drawing of this size resolves no less than {}", region.described(),
                       length_in_words(thickness), length_in_words(finest_));
  }

  void measure_regions() {
    for (size_t index = 0; index < sketches_.size(); ++index) {
      Region& region = drawing_.regions[index];
      const double thickness = thicknesses_.emplace_back(thickness_of(sketches_[index].curves));
      if (thickness >= finest_) {
        const Box& box = region.outline.box();
        const double radius = std::max(box.x.width(), box.y.width()) / 2;
        fit_tolerance_to(std::min(thickness / tolerances_per_gap, radius / tolerances_per_region));
        drawing_.rounding = std::max(drawing_.rounding, sketches_[index].rounding);
        continue;
      }
      if (thickness > round_off_) {
        if (region.is_solid() && thickness >= thinnest_film)
          throw InputError(region.where, too_thin(region, thickness) + "; thicken it, or make the drawing smaller");
        warn_once(warnings_, located(region.where, too_thin(region, thickness) + "; it is left out"));
      }
      region.outline = {};
      sketches_[index].curves.clear();
    }
  }

  /// The least distance within `reach` at which a corner or an arc misses another outline; infinite if there is none.
  double nearest_miss(const Sides& sides, double reach, bool is_joined) const {
    double nearest = std::numeric_limits<double>::infinity();
    sides.find_approaches(reach, [&](const Sides::Approach& approach) {
      const Region& own = region_of(sides, approach.own);
      const Region& other = region_of(sides, approach.other);
      // Nearer than these, two bodies are in contact, and what joining has left over is for painting to merge.
      const bool parts_bodies = own.body != other.body && own.is_solid() && other.is_solid();
      const double least = parts_bodies ? usual_ : (is_joined ? finest_ / tolerances_per_gap : round_off_);
      if (approach.distance > least) nearest = std::min(nearest, approach.distance);
      if (!approach.is_corner || sides.is_circle(approach.other)) return;
      const double to_corner = length(approach.at - sides[approach.other].curve.a);
      if (to_corner > least && to_corner <= reach) nearest = std::min(nearest, to_corner);
    });
    return nearest;
  }

  /// An arc that grazes a side, and an outline that nearly meets a wall or the axis, touch if they are within the
  /// tolerance. Otherwise they must be well beyond it.
  void clear_grazes(const Sides& sides) {
    const double reach = tolerances_per_gap * usual_;
    std::vector<double> depths = sides.grazes(reach);
    const auto add_line = [&](size_t axis, double at) {
      for (int side = 0; side < sides.size(); ++side) {
        const Interval extent = sides[side].curve.extent_along(unit_along(axis));
        for (const double end : {extent.low, extent.high}) {
          if (std::abs(end - at) <= reach) depths.push_back(std::abs(end - at));
        }
      }
    };
    if (drawing_.axisymmetric) add_line(0, 0);
    for (size_t axis = 0; axis < 2; ++axis) {
      for (const Wall& wall : drawing_.walls.sides[axis]) {
        if (wall.exists()) add_line(axis, wall.at);
      }
    }
    std::ranges::sort(depths, std::greater{});
    for (const double depth : depths) {
      if (depth > drawing_.tolerance() / 2) fit_tolerance_to(depth / tolerances_per_gap);
    }
  }

  double reach_between(int first, int second) const {
    if (drawing_.regions[first].body != drawing_.regions[second].body) return -1;
    // One point has the same digits wherever an outline names it, so rounding never parts an outline from itself.
    const double rounding = first == second ? 0 : sketches_[first].rounding + sketches_[second].rounding;
    const double reach = std::max(given_.value_or(std::max(usual_, rounding)), finest_);
    return std::min({reach, thicknesses_[first] / 4, thicknesses_[second] / 4});
  }

  void join(const Sides& sides, double widest) {
    std::vector<Sides::Approach> approaches;
    SnapRules rules{round_off_, [this](int first, int second) { return reach_between(first, second); }};
    sides.find_approaches(widest, [&](const Sides::Approach& approach) {
      if (approach.distance > rules.reach(sides[approach.own].region, sides[approach.other].region)) return;
      if (approaches.size() == most_approaches)
        throw InputError(region_of(sides, approach.own).where, "too many outlines meet at the same points");
      approaches.push_back(approach);
      sort_parallel_faces(sides, approach, approach.own, rules);
      if (approach.is_corner) sort_parallel_faces(sides, approach, sides[approach.own].previous, rules);
    });
    const std::vector<Joint> joints = snap(sketches_, sides, std::move(approaches), rules);
    if (joints.empty()) return;
    Box box;
    for (size_t index = 0; index < sketches_.size(); ++index) {
      drawing_.regions[index].outline = Outline(sketches_[index].curves);
      box.include(drawing_.regions[index].outline.box());
    }
    if (!drawing_.walls.periodic_axis()) drawing_.box = box;
    report(std::ranges::max(joints, {}, &Joint::width));
  }

  /// Parallel faces are drawn so on purpose, and stay apart unless the user or the resolution says otherwise.
  void sort_parallel_faces(const Sides& sides, const Sides::Approach& approach, int face, SnapRules& rules) {
    const double gap = sides.parallel_gap(approach, face, round_off_);
    if (gap == 0) return;
    const auto [earlier, later] = std::minmax(sides[face].region, sides[approach.other].region);
    const Region& lower = drawing_.regions[earlier];
    const Region& upper = drawing_.regions[later];
    if (gap < finest_ || gap <= given_.value_or(0) * (1 + 1e-6)) {
      const bool differ = lower.material != upper.material || lower.coil != upper.coil;
      if (lower.is_solid() && differ && gap >= thinnest_film) films_[earlier] = gap;
      return;
    }
    rules.kept_gaps.emplace(face, approach.other);
    rules.kept_gaps.emplace(approach.other, face);

    // The digits cannot have meant a gap that is well under their last place.
    const double rounding = std::max(sketches_[earlier].rounding, sketches_[later].rounding);
    if (given_ || has_warned_of_gap_ || gap > 0.75 * rounding || !lower.magnetic || !upper.magnetic) return;
    const Curve& curve = sides[face].curve;
    const Point middle = curve.at(0.5);
    const Curve& facing = sides[approach.other].curve;
    const Point within = (middle + facing.at(facing.parameter_of(middle))) / 2;
    if (lower.outline.contains(within) || upper.outline.contains(within)) return;
    has_warned_of_gap_ = true;
    warnings_.push_back(
        located(upper.where,
                fmt::format("the gap between {} and {} on line {} is kept, since its faces are parallel, but it is "
                            "narrower than the rounding of their corners; set 'geometry.tolerance' to {} to close "
                            "it, or to 0 to keep it",
                            upper.described(), lower.described(), lower.where.line, length_in_words(rounding))));
  }

  void report(const Joint& widest) {
    if (widest.width <= finest_) return;
    drawing_.widest_joint = widest.width;
    if (given_) return;
    const Region& upper = drawing_.regions[std::max(widest.region, widest.other_region)];
    const Region& lower = drawing_.regions[std::min(widest.region, widest.other_region)];
    warnings_.push_back(located(
        upper.where,
        fmt::format("outlines that miss each other by up to {} are treated as rounding errors and joined, the widest "
                    "between {} and {} on line {}; set 'geometry.tolerance' to the widest gap to close, or "
                    "to 0 to keep all gaps",
                    length_in_words(widest.width), upper.described(), lower.described(), lower.where.line)));
  }

  /// A film can also be what a later region leaves of a thick one.
  void refuse_lost_films() const {
    if (films_.empty()) return;
    const std::vector<double> areas = paint(drawing_).visible_areas;
    for (const auto& [index, thickness] : films_) {
      if (areas[index] != 0) continue;
      const Region& region = drawing_.regions[index];
      throw InputError(
          region.where,
          thickness < finest_
              ? "what remains visible of " + too_thin(region, thickness)
              : fmt::format("what remains visible of {} is {} thick, and 'geometry.tolerance' would remove it",
                            region.described(), length_in_words(thickness)));
    }
  }

  Drawing& drawing_;
  std::vector<Sketch> sketches_;
  std::optional<double> given_;  // the user's tolerance
  Warnings& warnings_;
  double usual_, finest_, round_off_;  // m
  std::vector<double> thicknesses_;    // for each region
  std::map<int, double> films_;        // solids that lose a strip to a later region, with its width
  bool has_warned_of_gap_ = false;
};

}  // namespace

void join_outlines(Drawing& drawing, std::vector<Sketch> sketches, std::optional<double> tolerance,
                   Warnings& warnings) {
  Joiner(drawing, std::move(sketches), tolerance, warnings).run();
}

double rounding_of(double last_place, double largest) {
  constexpr double coarsest_place = 0.03e-3;  // m: two decimals of a millimetre, or three of an inch
  constexpr double fewest_steps = 100;
  return last_place <= coarsest_place && fewest_steps * last_place <= largest ? last_place : 0;
}

}  // namespace emnet
