#pragma once

#include <functional>
#include "elements/fem3d/solid_mesh.hpp"
#include "solver/linalg/frontal_cholesky.hpp"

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

  void multiply(Cells which, const Potentials& potentials, Potentials& fluxes) const;

  /// Improves `solution` until its error's energy, r' K^-1 r, is at most `allowed(gained)`, where `gained` is by how
  /// much that has fallen so far. `residual` is the right-hand side less K times the solution. False if K is singular.
  bool solve(Potentials residual, Potentials& solution, const std::function<double(double gained)>& allowed);

  /// What it will take once it is factorized.
  size_t bytes() const {
    return factors_.bytes() + sizeof(PointTensors) * saturates_.size() + sizeof(double) * value_count_;
  }

 private:
  bool factorize();
  void write_block(int cell);

  const PotentialSpace& space_;
  std::vector<bool> saturates_;
  Buffer<PointTensors> metrics_;
  BlockPattern pattern_;
  Buffer<double> values_;
  size_t value_count_ = 0;
  FrontalCholesky factors_{FrontalCholesky::Work::shared};
  bool has_factors_ = false, are_linear_blocks_current_ = false, are_factors_current_ = false;
  double wasted_iterations_ = 0;  // since the last factorization
};

}  // namespace emnet
