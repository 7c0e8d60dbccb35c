#pragma once

#include <span>
#include <utility>
#include <vector>

namespace emnet {

/// A sparse symmetric positive definite matrix and its factors, ordered by SuiteSparse's AMD and stored as its LDL
/// does. Only `analyze` allocates.
class SparseCholesky {
 public:
  using Coupling = std::pair<int, int>;

  /// Sets the pattern: the diagonal and `couplings`, in any order and with repeats.
  void analyze(int size, std::span<const Coupling> couplings);

  int size() const { return static_cast<int>(order_.size()); }
  size_t factor_size() const { return factor_rows_.size(); }

  /// Where the entry (i, j), and so (j, i), stands in `values`; -1 if it is outside the pattern.
  int slot(int i, int j) const;
  int diagonal_slot(int i) const { return column_starts_[rank_[i] + 1] - 1; }
  std::span<double> values() { return values_; }

  /// Adds to `result` the product with `x` of the matrix that has this pattern and these values.
  void multiply_add(std::span<const double> values, std::span<const double> x, std::span<double> result) const;

  /// False unless the matrix is positive definite.
  bool factorize();

  /// Replaces the right-hand side by the solution.
  void solve(std::span<double> vector);

  /// One sweep of successive over-relaxation on `x`, without the factors. Returns the correction's energy norm.
  double relax(std::span<const double> right_side, std::span<double> x, double over_relaxation);

 private:
  void find_factor_pattern();
  void subtract_supernode(int last, int count);
  void queue_supernode(int last, int count);

  std::vector<int> order_, rank_;          // the fill-reducing order and its inverse
  std::vector<int> column_starts_, rows_;  // the upper triangle, in that order
  std::vector<double> values_;
  std::vector<int> factor_starts_, factor_rows_, parents_, counts_, flags_;
  std::vector<int> factor_slots_;  // where each of `values_` stands in `factor_`
  std::vector<int> supernode_starts_, first_waiting_, next_waiting_, rows_left_;  // for each column
  std::vector<double> factor_, pivots_, work_, sums_;
};

}  // namespace emnet
