#pragma once

#include "networks/fem2d/drawing_solver.hpp"
#include "networks/fem2d/slice_accuracy.hpp"

namespace emnet {

/// Solves a drawing with skewed bodies as slices in series. Each slice has a solver of its own for the whole depth, and
/// the results are their means. The probes are read in the middle of the stack.
class SkewSolver final : public ModelSolver {
 public:
  SkewSolver(std::shared_ptr<const Model> model, SolveOptions options);

  const Results& prepare(std::span<const Setting> settings) override;
  const Results& solve(std::span<const Setting> settings) override;
  const Results* solve_on_same_mesh(std::span<const Setting> settings, bool in_full) override;
  std::shared_ptr<const ResultLayout> layout_at(std::span<const Setting> settings) override;
  std::string summary() const override;

 private:
  /// Makes new solvers if the number of slices has changed, and says whether the old ones stay.
  bool keep_slices(std::span<const Setting> settings);
  /// The solvers that a point needs: the slices', and then perhaps one for the probes alone.
  std::span<const std::unique_ptr<DrawingSolver>> needed_solvers(std::span<const Setting> settings);
  /// Takes in a solver's warnings and convergence. False if it has not converged.
  bool take(const Results& slice);
  void start_results();
  SliceAccuracy store_results();

  std::shared_ptr<const Model> model_;
  SolveOptions options_;
  std::vector<Dual> parameters_;
  size_t slices_ = 0;
  std::vector<std::unique_ptr<DrawingSolver>> solvers_;
  size_t middle_ = 0;  // among the solvers; after the slices if their number is even
  std::vector<const Results*> solved_;
  Results results_;
};

}  // namespace emnet
