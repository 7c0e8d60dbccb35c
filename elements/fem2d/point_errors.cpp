#include "elements/fem2d/point_errors.hpp"

#include <map>

#include "elements/fem2d/error_estimate.hpp"

namespace emnet {
namespace {

using Space = EnrichedSpace::Space;

/// The most by which the correction of B differs from its mean within a cell.
double roughness_of(const EnrichedSpace& enriched, int cell) {
  const Space::PointVectors changes = enriched.space().turned(cell / lane_count, enriched.correction());
  Point mean;
  for (const LanePoint& change : changes) mean += change[cell % lane_count] / Space::point_count;
  double roughness = 0;
  for (const LanePoint& change : changes) roughness = std::max(roughness, length(change[cell % lane_count] - mean));
  return roughness;
}

/// B has no limit at a corner of iron or of a magnet, so the cells round a point there must stop shrinking.
double smallest_cell(const Drawing& drawing) {
  double smallest_part = drawing.radius();
  for (const Region& region : drawing.regions) {
    if (region.is_solid() && !region.outline.curves().empty())
      smallest_part = std::min(smallest_part, region.outline.box().half_diagonal());
  }
  return smallest_part / 1000;
}

/// A local error of B falls with the square of the cell's size.
RefinementMark mark_for(const Cell& cell, double excess) {
  return {cell.triangle, std::clamp(1 / std::sqrt(excess), 0.35, 0.7)};
}

}  // namespace

// The reported value is the corrected one. One degree more removes at least half of the error, so what is left is at
// most the change itself, which includes what distant cells cause.
PointErrors::PointErrors(GeneratedNetwork& generated, std::span<const PointDemand> demands) : generated_(generated) {
  constexpr long most_alone = 32;  // each takes two solves
  const EnrichedSpace& enriched = generated.enriched();
  const double smallest = smallest_cell(generated.mesh.domain.drawing);
  const bool has_few_alone = std::ranges::count(demands, true, &PointDemand::is_alone) <= most_alone;
  for (const auto& [field, is_alone, with_h] : demands) {
    const double local = roughness_of(enriched, field.cell) + field.truncation;
    double error = std::hypot(length(field.stencil.of(enriched.correction())), local);
    // Distant cells' parts may cancel in the change by chance. Along a line they cannot do so at every point.
    for (size_t axis = 0; axis < 2 && is_alone && has_few_alone; ++axis) {
      Loops derivative = Loops::Zero(enriched.space().size());
      field.stencil.add_derivative(unit_along(axis), derivative);
      error = std::hypot(error, parts_of(std::move(derivative)).norm());
    }
    const double size = with_h ? std::min(length(field.b), length(field.h) / field.reluctivity) : length(field.b);
    fields_.push_back(field);
    local_errors_.push_back(local);
    errors_.push_back({size, error, generated.mesh.cells[field.cell].longest_side() < smallest && local > error / 4});
  }
}

Loops PointErrors::parts_of(Loops derivative) const {
  EnrichedSpace& enriched = generated_.enriched();
  enriched.find_sensitivity(derivative);
  return derivative.cwiseProduct(enriched.correction().tail(enriched.added_size()));
}

std::vector<RefinementMark> PointErrors::plan(std::span<const size_t> points, double accuracy) const {
  const EnrichedSpace& enriched = generated_.enriched();
  std::map<int, double> excess_by_cell;
  // Two sums serve any number of points: of each one's B along its change, and across it.
  std::array<Loops, 2> derivatives{Loops::Zero(enriched.space().size()), Loops::Zero(enriched.space().size())};
  double worst = 0;
  for (const size_t k : points) {
    const double allowed = accuracy * std::max(errors_[k].size, errors_[k].error);
    if (local_errors_[k] > allowed / 2) {
      double& excess = excess_by_cell[fields_[k].cell];
      excess = std::max(excess, 2 * local_errors_[k] / allowed);
    }
    const Point change = fields_[k].stencil.of(enriched.correction());
    const Point along = (change == Point{} ? Point{1, 0} : unit(change)) / allowed;
    fields_[k].stencil.add_derivative(along, derivatives[0]);
    fields_[k].stencil.add_derivative(left_of(along), derivatives[1]);
    worst = std::max(worst, errors_[k].error / allowed);
  }
  const Loops indicators =
      parts_of(std::move(derivatives[0])).cwiseAbs() + parts_of(std::move(derivatives[1])).cwiseAbs();
  std::vector<RefinementMark> marks = plan_refinement(generated_, indicators, worst);
  for (const auto& [cell, excess] : excess_by_cell) marks.push_back(mark_for(generated_.mesh.cells[cell], excess));
  return marks;
}

std::vector<RefinementMark> refinement_for_picture(const GeneratedNetwork& generated, double accuracy) {
  constexpr double least_share = 0.02;  // of the colour scale: under half of one band
  constexpr double cells_across = 60;   // the drawing's radius, at the finest: a few pixels each
  const Drawing& drawing = generated.mesh.domain.drawing;
  const EnrichedSpace& enriched = generated.enriched();
  double top = 0;
  for (const RegionField& field : region_fields(generated)) top = std::max(top, field.mean_b);
  const double allowed = std::max(least_share, 2 * accuracy) * top;
  std::vector<RefinementMark> marks;
  for (size_t batch = 0; batch < enriched.space().batch_count() && allowed > 0; ++batch) {
    const Space::PointVectors changes = enriched.space().turned(batch, enriched.correction());
    for (int lane = 0; lane < lane_count && batch * lane_count + lane < generated.mesh.cells.size(); ++lane) {
      const Cell& cell = enriched.space().cell_in(batch, lane);
      double change = 0;
      for (const LanePoint& at_point : changes) change = std::max(change, length(at_point[lane]));
      if (change > allowed && cell.longest_side() > drawing.radius() / cells_across)
        marks.push_back(mark_for(cell, change / allowed));
    }
  }
  return marks;
}

}  // namespace emnet
