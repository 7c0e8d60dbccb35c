#include "networks/drawing/accuracy_results.hpp"

namespace emnet {

AccuracyResults::AccuracyResults(ResultLayout& layout)
    : layout_(&layout),
      estimate_(layout.add({"accuracy", "estimate"}, "")),
      loops_(layout.add({"accuracy", "loops"}, count_unit)),
      cells_(layout.add({"accuracy", "cells"}, count_unit)),
      errors_{layout.add({"accuracy", "flux_linkage_error"}, "Wb"), layout.add({"accuracy", "force_error"}, "N"),
              layout.add({"accuracy", "torque_error"}, "N m")} {}

ResultHandle AccuracyResults::handle_of(const Goal& goal) const {
  return goal.kind == Goal::linkage ? layout_->flux_linkage(goal.owner) : layout_->force(goal.owner, goal.axis);
}

bool AccuracyResults::wants(const Goal& goal) const {
  return layout_->wants(handle_of(goal)) || layout_->wants(errors_[goal.kind]) ||
         (goal.kind == Goal::linkage && layout_->wants_coil_response());
}

void AccuracyResults::store(const ErrorEstimate& estimate, double worst, size_t unknowns, size_t cells,
                            std::vector<double>& values) const {
  values[estimate_] = worst;
  values[loops_] = static_cast<double>(unknowns);
  values[cells_] = static_cast<double>(cells);
  for (const Goal::Kind kind : {Goal::linkage, Goal::force, Goal::torque})
    values[errors_[kind]] = estimate.absolute[kind];
}

std::vector<ResultError> AccuracyResults::errors(std::span<const Goal> goals, const ErrorEstimate& estimate,
                                                 double coenergy, double accuracy) const {
  std::vector<ResultError> all{
      {layout_->coenergy(), estimate.of_coenergy * std::abs(coenergy), std::abs(coenergy), false}};
  for (size_t k = 0; k < goals.size(); ++k) {
    const Goal& goal = goals[k];
    const double error = estimate.of_gross[k] * goal.gross;
    const bool is_weak =
        error > std::abs(goal.value) || error > 2 * accuracy * std::max(std::abs(goal.value), goal.own_size);
    all.push_back({handle_of(goal), error, goal.scale, is_weak});
  }
  return all;
}

}  // namespace emnet
