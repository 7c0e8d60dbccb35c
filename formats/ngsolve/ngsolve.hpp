#pragma once

#include <span>

#include "formats/fem/fem_program.hpp"
#include "networks/format/model_solver.hpp"

namespace emnet {

/// A solid at one point, as data for the Python program in `program/`, which solves it with NGSolve.
struct NgsolveProblem {
  static constexpr std::string_view data_file = "solid.json";
  static constexpr std::string_view program_folder = "program";

  /// `mesh_size` scales all elements, and `options` may add probes. Throws an InputError for a model that is not a
  /// solid, or for what is wrong with it.
  NgsolveProblem(const std::shared_ptr<const Model>& model, const SolveOptions& options,
                 std::span<const Setting> settings, double mesh_size);

  /// Writes the data and the program. Makes the folder if need be.
  void write_to(const std::filesystem::path& folder) const;

  std::string data;
  std::vector<FemResult> results;
  Warnings warnings;
};

/// Runs the program with `python3` from the PATH, in a temporary folder. Throws an InputError if Python or NGSolve is
/// missing, and a FemFailure if the program fails.
FemAnswer run_fem(const NgsolveProblem& problem);

}  // namespace emnet
