#pragma once

#include <filesystem>
#include <span>
#include <string>
#include <vector>

#include "formats/fem/fem_program.hpp"
#include "networks/format/model.hpp"

namespace emnet {

/// A drawn model at one point, as a finite element problem for Gmsh and GetDP.
struct GetdpProblem {
  static constexpr std::string_view geo_file = "model.geo";
  static constexpr std::string_view pro_file = "model.pro";

  /// GetDP writes this beside the others: a line with `converged` and 1 or 0, and then one for each of `results`, with
  /// a label, the value, and the same integral with nothing cancelling.
  static constexpr std::string_view results_file = "results.txt";

  /// `mesh_size` scales all elements. Throws an InputError for a lumped model, or for what is wrong with the drawing.
  GetdpProblem(const Model& model, std::span<const Setting> settings, double mesh_size);

  /// Makes the folder if need be.
  void write_to(const std::filesystem::path& folder) const;

  std::string geo, pro;
  std::vector<FemResult> results;
  Warnings warnings;
};

}  // namespace emnet
