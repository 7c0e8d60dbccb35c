#pragma once

#include <span>

#include "solver/linalg/sparse_cholesky.hpp"

namespace emnet {

/// Successive over-relaxation, with a factor that it learns as it goes and keeps from one system to the next.
class OverRelaxation {
 public:
  /// From x = 0, until the corrections have fallen by `reduction`. False if they stall.
  bool solve(SparseCholesky& matrix, std::span<const double> right_side, std::span<double> x, double reduction);

 private:
  double factor_ = 1;
};

}  // namespace emnet
