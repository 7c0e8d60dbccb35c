#pragma once

#include <functional>

#include "elements/fem3d/cell_loads.hpp"
#include "elements/fem3d/solid_mesh.hpp"
#include "solver/linalg/parallel_cholesky.hpp"

namespace emnet {

/// The linear equations of a solid's potentials, for the permeability that the cells' metrics hold. The product with
/// their matrix is formed cell by cell. They are solved by conjugate gradients, preconditioned with the Cholesky
/// factors of an earlier matrix, which are renewed when that is the quicker way.
class PermeanceSystem {
 public:
  /// The mesh must outlive it.
  explicit PermeanceSystem(const SolidMesh& mesh);

  size_t saturating_count() const { return std::ranges::count(saturates_, true); }
  const PointTensors& metric(int cell) const { return metrics_[cell]; }
  /// After writing any, call `note_change`.
  PointTensors& metric(int cell) { return metrics_[cell]; }
  enum class Cells { linear, saturating, all };
  void note_change(Cells changed);

  void multiply(Cells which, const Potentials& potentials, Potentials& fluxes);

  /// `residual` is the right-hand side less K times the solution.
  struct Equation {
    Potentials residual;
    Potentials* solution;
    /// The most that the error's energy, r' K^-1 r, may be, once that has fallen by `gained`.
    std::function<double(double gained)> allowed;
  };
  /// Improves the solutions, and keeps the residuals in step. Several equations at once are quicker than each by
  /// itself. False if K is singular.
  bool solve(std::span<Equation> equations);

  /// What it will take once it is factorized.
  size_t bytes() const { return factors_.bytes() + sizeof(PointTensors) * saturates_.size(); }

 private:
  struct Iteration;

  bool factorize();
  void write_block(int cell, double* values) const;
  /// False once the equation is solved.
  bool advance(Iteration& iteration, int count);

  const PotentialSpace& space_;
  std::vector<bool> saturates_;
  Buffer<PointTensors> metrics_;
  CellLoads products_;
  ParallelCholesky factors_;
  bool has_factors_ = false, are_factors_current_ = false;
  double wasted_iterations_ = 0;  // since the last factorization
};

}  // namespace emnet
