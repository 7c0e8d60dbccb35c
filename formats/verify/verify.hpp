#pragma once

#include <functional>
#include <string>

#include "formats/fem/fem_program.hpp"
#include "studies/sweep/compare.hpp"

namespace emnet {

struct Verification {
  Comparison comparison;
  std::string fem_table;  // the finite elements' results as a CSV, with a row for each point

  /// The results left out of the comparison, because all of their kind cancel to within the mesh's noise.
  std::vector<std::string> cancelling;

  size_t most_nodes = 0;
  double emnet_seconds = 0, meshing_seconds = 0, solving_seconds = 0;
};

struct FemPrograms {
  std::string_view mesher, solver;
  std::string_view format;  // for `export`
};

/// Gmsh and GetDP for a drawing, and Netgen and NGSolve for a solid.
FemPrograms fem_programs_for(const Model& model);

/// Solves a drawn model's points by finite elements, and compares emnet's results with those. `progress` is told how
/// many the other programs have done. Throws an InputError for bad input, and a FemFailure if those programs give no
/// answer.
Verification verify(const std::shared_ptr<const Model>& model, const SolveOptions& options, const Points& points,
                    double mesh_size, const ProgressListener& progress);

}  // namespace emnet
