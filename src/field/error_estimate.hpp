#pragma once

#include <vector>

#include "field/generated_network.hpp"

namespace emnet {

struct ErrorEstimate {
  /// The worst of flux linkage, force and torque, as a fraction of the scale that docs/accuracy.md gives.
  /// A model without coils and bodies has that of its co-energy.
  double worst = 0;

  /// The same with the co-energy and the coils' self inductances among them, which is what the refinement must bring
  /// down.
  double worst_goal = 0;

  /// The largest errors of flux linkage, force and torque, in Wb, N and N m.
  std::array<double, 3> absolute{};

  /// Each cell's share in the errors that are near `accuracy` or over it.
  std::vector<double> cell_errors;
};

/// The network must be solved and linearized.
ErrorEstimate estimate_error(GeneratedNetwork& generated, double accuracy);

/// The triangles to refine, and by how much, for the estimate to come under `accuracy`.
std::vector<Mesher::Request> plan_refinement(const Mesh& mesh, const ErrorEstimate& estimate, double accuracy);

}  // namespace emnet
