#pragma once

#include <string>
#include <vector>

#include "networks/drawing/coil_sizes.hpp"
#include "networks/format/model_solver.hpp"
#include "studies/sweep/points.hpp"

namespace emnet {

/// What can be said of a model at one point without solving it.
struct ModelCheck {
  std::string summary;  // the size of its network
  Warnings warnings;
  std::vector<double> parameters;
  std::vector<double> currents;

  // Of a drawing alone.
  double widest_joint = 0;  // m
  std::vector<CoilSize> coil_sizes;
};

/// Builds the network and reads the simulation. Throws an InputError for whatever is wrong.
ModelCheck check_model(const std::shared_ptr<const Model>& model, const std::vector<Setting>& settings,
                       const SolveOptions& options);

/// Throws an InputError if a value was given in a unit that does not fit. A plain parameter has no dimension to hold
/// `gap=2A` against, but the keys that use it have.
void check_given_units(const std::shared_ptr<const Model>& model, const Points& points);

}  // namespace emnet
