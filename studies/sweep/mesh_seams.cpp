#include "studies/sweep/mesh_seams.hpp"

#include <algorithm>
#include <cmath>

#include "geometry/drawing/point.hpp"

namespace emnet {
namespace {

constexpr size_t longest_stride = 64;
/// Between points that are farther apart, a jump is small beside the change, and a difference is no slope anyway.
constexpr double steps_per_range = 10;
/// An estimate is twice the measured change, and nine errors in ten are under this share of it.
constexpr double likely_share = 2.0 / 3;

/// The co-energy and the flux linkages. Forces are not shifted.
std::vector<ResultHandle> smoothed_results(const ResultLayout& layout) {
  std::vector<ResultHandle> smoothed{layout.coenergy()};
  for (size_t coil = 0; coil < layout.coil_count(); ++coil) smoothed.push_back(layout.flux_linkage(coil));
  return smoothed;
}

}  // namespace

SeamFinder::SeamFinder(std::unique_ptr<ModelSolver> solver, const Points& points, size_t first, size_t end,
                       size_t run_length)
    : solver_(std::move(solver)), points_(points), first_(first), run_length_(run_length) {
  std::vector<Interval> ranges;
  for (size_t point = first; point < end; ++point) {
    points.settings_at(point, settings_);
    ranges.resize(settings_.size());
    for (size_t k = 0; k < ranges.size(); ++k) ranges[k].include(settings_[k].value);
  }
  for (const Interval& range : ranges) close_steps_.push_back((1 + 1e-9) * range.width() / steps_per_range);
}

size_t SeamFinder::stride_at(size_t point) {
  for (size_t stride = 1; stride <= std::min(longest_stride, point - first_); ++stride) {
    points_.settings_at(point - stride, other_);
    bool is_close = true;
    for (size_t k = 0; k < close_steps_.size(); ++k)
      is_close = is_close && std::abs(other_[k].value - settings_[k].value) <= close_steps_[k];
    if (is_close) return stride;
  }
  return 0;
}

bool SeamFinder::may_have_seam(size_t neighbour, const SolvedPoint& solved) const {
  const auto own = std::ranges::find(meshes_, neighbour, &std::pair<size_t, size_t>::first);
  if (own != meshes_.end()) return own->second != solved.results.mesh;
  // Another thread's mesh is not known. Each point of the first row of a run would be solved twice.
  constexpr size_t least_rows = 16;
  return solved.stride == 1 || least_rows * solved.stride <= run_length_;
}

/// The points up to `end` are the neighbours of the next ones. Those of one row of a grid are solved together, so that
/// the mesh is morphed back only once.
void SeamFinder::solve_again(size_t first, size_t end, const SolvedPoint& solved) {
  solved_again_.clear();
  mesh_of_those_ = solved.results.mesh;
  std::vector<Setting> start;
  for (size_t point = first; point < end && may_have_seam(point, solved); ++point) {
    points_.settings_at(point, other_);
    if (point == first) start = other_;
    for (size_t k = 0; k < other_.size(); ++k) {
      if (start[k].value != settings_[k].value && other_[k].value != start[k].value) return;  // the next row
    }
    std::vector<double>& values = solved_again_[point];
    try {
      const Results* again = solver_->solve_on_same_mesh(other_, false);
      if (again == nullptr) return;
      if (again->convergence.converged) values = again->values;
    } catch (const InputError&) {
      return;  // the neighbour has no results either
    }
  }
}

SolvedPoint SeamFinder::solve(size_t point) {
  SolvedPoint solved;
  points_.settings_at(point, settings_);
  try {
    solved.results = solver_->solve(settings_);
  } catch (const InputError&) {
    solved.refusal = std::current_exception();
  }
  if (!solved.results.convergence.converged) return solved;
  solved.stride = stride_at(point);
  if (const size_t neighbour = point - solved.stride; neighbour != point && may_have_seam(neighbour, solved)) {
    if (mesh_of_those_ != solved.results.mesh || !solved_again_.contains(neighbour))
      solve_again(neighbour, point, solved);
    solved.neighbour_values = solved_again_[neighbour];
  }
  meshes_.emplace_front(point, solved.results.mesh);
  if (meshes_.size() > longest_stride) meshes_.pop_back();
  return solved;
}

void SeamSmoother::smooth(SolvedPoint& point) {
  Past now;
  Results& results = point.results;
  std::vector<ResultHandle> smoothed;
  if (results.convergence.converged) smoothed = smoothed_results(*results.layout);
  for (const ResultHandle result : smoothed) now.values.push_back(results.values[result]);
  now.shifts.resize(smoothed.size());
  if (point.stride != 0 && !past_[point.stride - 1].values.empty()) {
    const Past& before = past_[point.stride - 1];
    for (ResultError& one : results.errors) {
      const size_t k = std::ranges::find(smoothed, one.index) - smoothed.begin();
      if (k == smoothed.size() || now.values[k] == 0) continue;
      const double on_this_mesh = point.neighbour_values.empty() ? before.values[k] : point.neighbour_values[one.index];
      const double shift = before.shifts[k] + before.values[k] - on_this_mesh;
      // The shift counts as an error, and the sum stays within the accuracy.
      const double room = accuracy_ * one.scale - likely_share * one.error;
      // Letting it in changes the slope by half of the accuracy, or by all of it if the room runs short.
      const double rate = accuracy_ * std::clamp(2 * std::abs(shift) / std::max(room, 1e-300), 0.5, 1.0);
      const double size = std::min(std::abs(shift) - rate * std::abs(now.values[k] - on_this_mesh), room);
      if (!(size > 0)) continue;
      now.shifts[k] = std::copysign(size, shift);
      results.values[one.index] += now.shifts[k];
      one.error = std::max(one.error, likely_share * one.error + size);
      if (one.index == results.layout->coenergy()) continue;
      double& estimate = results.values[results.layout->handle_of({"accuracy", "estimate"})];
      double& linkage_error = results.values[results.layout->handle_of({"accuracy", "flux_linkage_error"})];
      estimate = std::max(estimate, std::min(accuracy_, one.error / one.scale));
      linkage_error = std::max(linkage_error, one.error);
    }
  }
  past_.push_front(std::move(now));
  if (past_.size() > longest_stride) past_.pop_back();
}

}  // namespace emnet
