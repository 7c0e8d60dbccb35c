#include "networks/fem2d/slice_accuracy.hpp"

namespace emnet {

SliceAccuracy::SliceAccuracy(std::span<const PointAccuracy* const> slices) {
  const double share = 1.0 / static_cast<double>(slices.size());
  double aside = 0;
  double coenergy = 0;
  for (const PointAccuracy* slice : slices) {
    aside = std::max(aside, slice->estimate.worst_aside);
    coenergy = std::max(coenergy, slice->estimate.of_coenergy);
    // A slice lacks the goals that its symmetry cancels, and has no estimates until some are asked for.
    for (size_t k = 0; k < slice->estimate.of_gross.size(); ++k) {
      const Goal& own = slice->goals[k];
      const auto is_same = [&](const Goal& goal) {
        return goal.kind == own.kind && goal.owner == own.owner && goal.axis == own.axis;
      };
      const auto place = static_cast<size_t>(std::ranges::find_if(goals, is_same) - goals.begin());
      if (place == goals.size()) {
        goals.push_back({own.kind, own.owner, own.axis, 0, 0, 0});
        errors.push_back(0);
        slice_scales.push_back(0);
      }
      goals[place].value += share * own.value;
      goals[place].gross += share * own.gross;
      goals[place].least_scale += share * std::min(own.least_scale, own.scale);
      errors[place] += share * slice->estimate.of_gross[k] * own.gross;
      slice_scales[place] += share * own.scale;
    }
  }
  for (Goal& goal : goals) {
    goal.scale = std::max(std::abs(goal.value), goal.least_scale);
    for (const Goal& other : goals) {
      if (other.kind != goal.kind) continue;
      if (goal.kind == Goal::force && other.owner == goal.owner) goal.own_size = std::hypot(goal.own_size, other.value);
      if (goal.kind == Goal::linkage)
        goal.own_size = std::max(goal.own_size, std::min(share_of_largest * std::abs(other.value), goal.least_scale));
    }
  }
  estimate = {goals, errors, aside, coenergy};
}

double SliceAccuracy::needed_of_slices(double accuracy) const {
  double needed = accuracy;
  for (size_t k = 0; k < goals.size(); ++k) {
    if (goals[k].scale > 0 && errors[k] > accuracy * goals[k].scale)
      needed = std::min(needed, accuracy * goals[k].scale / slice_scales[k]);
  }
  return needed;
}

}  // namespace emnet
