#pragma once

#include <limits>
#include <memory>

#include "elements/fem2d/cell_matrix.hpp"
#include "elements/fem2d/stiffness_operator.hpp"
#include "solver/linalg/linear_solver.hpp"

namespace emnet {

/// The linearized equations: their matrix, the linear solver that holds its factors, and how old those are.
/// The operator gives the constant blocks. Whoever linearizes writes those of the saturating cells, and factorizes.
class TangentSystem {
 public:
  /// The operator must outlive it.
  TangentSystem(const StiffnessOperator<network_order>& stiffness, std::unique_ptr<LinearSolver> solver);

  /// Takes the linear solver, with its order of elimination, from the system of the same cells in another shape.
  void take_over(TangentSystem& other);

  /// Call this when the operator has been coupled across these segments.
  void couple(std::span<const InterfaceSegment> segments);

  CellMatrix& matrix() { return matrix_; }

  /// False if the matrix is singular. The factors count as out of date until `mark_current`.
  bool factorize();

  /// Replaces MMFs by the fluxes that they drive, with the matrix as last factorized.
  void solve(double* mmf) { solver_->solve(mmf); }
  void inverse_products(std::span<const double* const> vectors, std::span<double> products) {
    solver_->inverse_products(vectors, products);
  }

  /// How far the solution has moved since the factors were those of its tangent: relative, in the energy norm.
  double drift() const { return drift_; }
  void add_drift(double step) { drift_ += step; }
  void mark_current() { drift_ = 0; }
  void mark_out_of_date() { drift_ = std::numeric_limits<double>::infinity(); }

 private:
  const StiffnessOperator<network_order>& stiffness_;
  CellMatrix matrix_;
  std::unique_ptr<LinearSolver> solver_;
  std::vector<std::array<int, 2>> facing_cells_;  // of each segment; the pattern changes only with these
  bool is_analyzed_ = false;
  double drift_ = std::numeric_limits<double>::infinity();
};

}  // namespace emnet
