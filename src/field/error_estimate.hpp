#pragma once

#include <vector>

#include "field/generated_network.hpp"
#include "field/goals.hpp"

namespace emnet {

struct MeasuredError {
  ErrorEstimate estimate;

  /// Each added loop's share in the errors that are near the accuracy or over it.
  Loops shares;

  /// Each goal's error with its sign and without the scatter, as a fraction of its gross value.
  Eigen::ArrayXd biases;
};

/// The network must be solved.
MeasuredError measure_error(GeneratedNetwork& generated, std::span<const Goal> goals, bool with_inductances,
                            double accuracy);

/// The triangles to refine, and by how much, for the estimate to come under `accuracy`.
std::vector<Mesher::Request> plan_refinement(const GeneratedNetwork& generated, const MeasuredError& measured,
                                             double accuracy);

}  // namespace emnet
