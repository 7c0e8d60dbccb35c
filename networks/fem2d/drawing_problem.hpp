#pragma once

#include <optional>

#include "networks/fem2d/drawing_results.hpp"
#include "networks/fem2d/mesh_cache.hpp"
#include "solver/adaptive/adaptive_loop.hpp"

namespace emnet {

/// A drawing at one operating point, on the cache's present mesh, for the adaptive loop to work on.
class DrawingProblem final : public AdaptiveProblem {
 public:
  /// All must outlive it. The errors that count are those of the results that `wanted` wants.
  DrawingProblem(MeshCache& meshes, const OperatingPoint& point, const DrawingResults& wanted,
                 const SolveOptions& options, bool is_sweep);

  bool solve() override;
  double estimate(const ErrorTarget& target) override;
  std::vector<RefinementMark> mark(const ErrorTarget& target) override;
  bool refine(std::span<const RefinementMark> marks) override;

  bool is_mesh_in_use() const override { return meshes_.present().first_cell_count != 0; }
  bool extrapolate_estimate(double accuracy) override;
  bool remesh_if_worn_out(double excess) override;
  void accept_mesh() override;

  /// Keeps the last `estimate`, for points nearby to extrapolate from.
  void remember_estimate();

  /// Of the last solve, with the iterations of all.
  const Convergence& convergence() const { return convergence_; }
  /// Empty unless a solve has failed.
  const std::string& failure() const { return failure_; }
  const PointAccuracy& accuracy() const { return accuracy_; }
  /// Whether the last solution has been corrected in the enriched space, as its field needs.
  bool is_corrected() const { return is_corrected_; }

 private:
  bool converge(double tolerance);

  MeshCache& meshes_;
  const OperatingPoint& point_;
  const DrawingResults& wanted_;
  const SolveOptions& options_;
  bool is_sweep_;

  Convergence convergence_;
  std::string failure_;
  PointAccuracy accuracy_;
  std::optional<MeasuredError> measured_;
  bool is_corrected_ = false;
};

/// Newton's tolerance, where the user gives none.
double default_newton_tolerance(double accuracy, bool has_weak_results);

/// The size of a mesh with so many loops.
size_t vertices_for_loops(size_t loops);

}  // namespace emnet
