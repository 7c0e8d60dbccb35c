#pragma once

#include <span>

#include "solver/linalg/block_pattern.hpp"

namespace emnet {

/// Solves with a symmetric positive definite matrix that is given as a sum of blocks: `analyze` once for each pattern,
/// `factorize` once for each matrix, and `solve` once for each right-hand side.
class LinearSolver {
 public:
  virtual ~LinearSolver() = default;

  virtual void analyze(const BlockPattern& pattern) = 0;

  /// `values` is the array that the pattern's blocks index. False unless the matrix is positive definite.
  virtual bool factorize(const double* values) = 0;

  /// Replaces the right-hand side by the solution.
  virtual void solve(double* vector) = 0;

  /// Sets `products[i * vectors.size() + j]` to v_i' A^-1 v_j, which a Cholesky factor gives in half a solve.
  virtual void inverse_products(std::span<const double* const> vectors, std::span<double> products) = 0;

  /// A solver may condense the blocks that do not vary once only. Call this when their values have changed after all.
  virtual void forget_condensed() {}
};

}  // namespace emnet
