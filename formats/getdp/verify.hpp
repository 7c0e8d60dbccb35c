#pragma once

#include <functional>
#include <string>

#include "studies/sweep/compare.hpp"

namespace emnet {

struct Verification {
  Comparison comparison;
  std::string fem_table;  // GetDP's results as a CSV, with a row for each point

  /// The results left out of the comparison, because all of their kind cancel to within the mesh's noise.
  std::vector<std::string> cancelling;

  size_t most_nodes = 0;
  double emnet_seconds = 0, gmsh_seconds = 0, getdp_seconds = 0;
};

/// Solves a drawn model's points with Gmsh and GetDP, and compares emnet's results with those. `progress` is told how
/// many GetDP has done. Throws an InputError for bad input, and a FemFailure if those programs give no answer.
Verification verify(const std::shared_ptr<const Model>& model, const SolveOptions& options, const Points& points,
                    double mesh_size, const ProgressListener& progress);

}  // namespace emnet
