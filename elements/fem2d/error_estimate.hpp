#pragma once

#include <vector>

#include "elements/fem2d/generated_network.hpp"
#include "elements/fem2d/goals.hpp"

namespace emnet {

struct MeasuredError {
  ErrorEstimate estimate;

  /// For each added loop, its contribution to the errors that are near the accuracy or over it.
  Loops indicators;

  /// Each goal's error with its sign and without the scatter, as a fraction of its gross value.
  Eigen::ArrayXd biases;
};

struct ErrorDemands {
  double accuracy;
  bool with_inductances;
  bool with_weak_forces;  // see `lower_floor_if_resolved`
};

/// The network must be solved.
MeasuredError measure_error(GeneratedNetwork& generated, std::span<Goal> goals, const ErrorDemands& demands);

/// Corrects the solved network's fluxes, and raises an extrapolated estimate to the change that this makes in each
/// force. That costs little where the corrected fluxes are needed anyway.
ErrorEstimate check_extrapolated(GeneratedNetwork& generated, std::span<const Goal> goals,
                                 const ErrorEstimate& extrapolated);

/// The triangles to refine, and by how much, for an error that is `excess` times too large.
/// `indicators` has an entry for each added loop.
std::vector<RefinementMark> plan_refinement(const GeneratedNetwork& generated, const Loops& indicators, double excess);

}  // namespace emnet
