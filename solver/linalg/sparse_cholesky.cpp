#include "solver/linalg/sparse_cholesky.hpp"

#include <amd.h>
extern "C" {
#include <ldl.h>
}

#include <algorithm>
#include <array>
#include <cmath>
#include <new>
#include <numeric>

#include "base/core/profile.hpp"

namespace emnet {
namespace {

/// The upper triangle by columns, sorted and without repeats, with index i renamed to rank[i].
void compress(std::span<const SparseCholesky::Coupling> couplings, const std::vector<int>& rank,
              std::vector<int>& starts, std::vector<int>& rows) {
  const int size = static_cast<int>(rank.size());
  std::vector<int> ends(size + 1, 1);
  for (const auto& [i, j] : couplings) ++ends[std::max(rank[i], rank[j])];
  std::exclusive_scan(ends.begin(), ends.end(), ends.begin(), 0);
  rows.resize(ends.back());
  for (const auto& [i, j] : couplings) rows[ends[std::max(rank[i], rank[j])]++] = std::min(rank[i], rank[j]);

  starts.assign(size + 1, 0);
  int kept = 0;
  for (int column = 0, first = 0; column < size; first = ends[column++]) {
    rows[ends[column]++] = column;
    std::sort(rows.begin() + first, rows.begin() + ends[column]);
    for (int k = first; k < ends[column]; ++k) {
      if (kept == starts[column] || rows[kept - 1] != rows[k]) rows[kept++] = rows[k];
    }
    starts[column + 1] = kept;
  }
  rows.resize(kept);
}

}  // namespace

void SparseCholesky::analyze(int size, std::span<const Coupling> couplings) {
  const PhaseTimer timer(Phase::ordering);
  for (std::vector<int>* list : {&order_, &rank_, &parents_, &counts_, &flags_}) list->resize(size);
  std::iota(rank_.begin(), rank_.end(), 0);
  compress(couplings, rank_, column_starts_, rows_);
  if (size > 0 && amd_order(size, column_starts_.data(), rows_.data(), order_.data(), nullptr, nullptr) < AMD_OK) {
    throw std::bad_alloc();
  }
  for (int k = 0; k < size; ++k) rank_[order_[k]] = k;
  compress(couplings, rank_, column_starts_, rows_);

  factor_starts_.resize(size + 1);
  ldl_symbolic(size, column_starts_.data(), rows_.data(), factor_starts_.data(), parents_.data(), counts_.data(),
               flags_.data(), nullptr, nullptr);
  values_.assign(rows_.size(), 0);
  factor_rows_.resize(factor_starts_.back());
  factor_.resize(factor_starts_.back());
  pivots_.resize(size);
  work_.resize(size);
  find_factor_pattern();
}

/// Row i of the factor has an entry in each column on the way up the elimination tree from those of the matrix's row.
void SparseCholesky::find_factor_pattern() {
  std::vector<int> ends(factor_starts_);
  std::fill(flags_.begin(), flags_.end(), -1);
  factor_slots_.resize(rows_.size());
  for (int row = 0; row < size(); ++row) {
    flags_[row] = row;
    for (int k = column_starts_[row]; k < column_starts_[row + 1] - 1; ++k) {
      for (int column = rows_[k]; flags_[column] != row; column = parents_[column]) {
        flags_[column] = row;
        factor_rows_[ends[column]++] = row;
      }
      factor_slots_[k] = ends[rows_[k]] - 1;
    }
  }

  for (std::vector<int>* list : {&supernode_starts_, &first_waiting_, &next_waiting_, &rows_left_})
    list->resize(size());
  sums_.resize(size());
  for (int column = 0; column < size(); ++column) {
    const bool continues = column > 0 && parents_[column - 1] == column && counts_[column - 1] == counts_[column] + 1;
    supernode_starts_[column] = continues ? supernode_starts_[column - 1] : column;
  }
}

int SparseCholesky::slot(int i, int j) const {
  const auto [row, column] = std::minmax(rank_[i], rank_[j]);
  const auto found =
      std::lower_bound(rows_.begin() + column_starts_[column], rows_.begin() + column_starts_[column + 1], row);
  return *found == row ? static_cast<int>(found - rows_.begin()) : -1;
}

void SparseCholesky::multiply_add(std::span<const double> values, std::span<const double> x,
                                  std::span<double> result) const {
  for (int column = 0; column < size(); ++column) {
    const int diagonal = column_starts_[column + 1] - 1;
    const double own = x[order_[column]];
    double sum = values[diagonal] * own;
    for (int k = column_starts_[column]; k < diagonal; ++k) {
      const int other = order_[rows_[k]];
      sum += values[k] * x[other];
      result[other] += values[k] * own;
    }
    result[order_[column]] += sum;
  }
}

/// Takes from `work_` what the supernode's columns up to `last` contribute through their last `count` rows.
void SparseCholesky::subtract_supernode(int last, int count) {
  const auto tail = [&](int column) { return factor_.data() + factor_starts_[column + 1] - count; };
  const int* rows = factor_rows_.data() + factor_starts_[last + 1] - count;
  int column = supernode_starts_[last];
  if (last - column < 3) {
    for (; column <= last; ++column) {
      const double* entries = tail(column);
      const double weight = entries[0] * pivots_[column];
      for (int i = 0; i < count; ++i) work_[rows[i]] -= weight * entries[i];
    }
    return;
  }

  double* __restrict sums = sums_.data();
  std::fill_n(sums, count, 0);
  for (; column + 3 <= last; column += 4) {
    const std::array entries{tail(column), tail(column + 1), tail(column + 2), tail(column + 3)};
    std::array<double, 4> weights{};
    for (int k = 0; k < 4; ++k) weights[k] = entries[k][0] * pivots_[column + k];
    for (int i = 0; i < count; ++i) {
      sums[i] += (weights[0] * entries[0][i] + weights[1] * entries[1][i]) +
                 (weights[2] * entries[2][i] + weights[3] * entries[3][i]);
    }
  }
  for (; column <= last; ++column) {
    const double* entries = tail(column);
    const double weight = entries[0] * pivots_[column];
    for (int i = 0; i < count; ++i) sums[i] += weight * entries[i];
  }
  for (int i = 0; i < count; ++i) work_[rows[i]] -= sums[i];
}

/// Lists the supernode that ends at `last` under the first of its last `count` rows: the next column that it updates.
void SparseCholesky::queue_supernode(int last, int count) {
  rows_left_[last] = count;
  if (count == 0) return;
  next_waiting_[last] = std::exchange(first_waiting_[factor_rows_[factor_starts_[last + 1] - count]], last);
}

// Left-looking, by supernodes: runs of columns with one pattern, whose updates are summed densely and scattered once
// (the supernode-column method of Ng and Peyton, 1993).
bool SparseCholesky::factorize() {
  const PhaseTimer timer(Phase::factorization);
  std::fill(factor_.begin(), factor_.end(), 0);
  for (int row = 0; row < size(); ++row) {
    for (int k = column_starts_[row]; k < column_starts_[row + 1] - 1; ++k) factor_[factor_slots_[k]] = values_[k];
  }
  std::fill(first_waiting_.begin(), first_waiting_.end(), -1);
  for (int column = 0; column < size(); ++column) {
    const int begin = factor_starts_[column];
    const int end = factor_starts_[column + 1];
    work_[column] = values_[column_starts_[column + 1] - 1];
    for (int k = begin; k < end; ++k) work_[factor_rows_[k]] = factor_[k];
    for (int last = first_waiting_[column], next = 0; last >= 0; last = next) {
      next = next_waiting_[last];
      subtract_supernode(last, rows_left_[last]);
      queue_supernode(last, rows_left_[last] - 1);
    }
    if (supernode_starts_[column] != column) subtract_supernode(column - 1, end - begin + 1);

    pivots_[column] = work_[column];
    if (!(pivots_[column] > 0 && std::isfinite(pivots_[column]))) return false;
    const double inverse = 1 / pivots_[column];
    for (int k = begin; k < end; ++k) factor_[k] = work_[factor_rows_[k]] * inverse;
    if (column + 1 == size() || supernode_starts_[column + 1] == column + 1) queue_supernode(column, end - begin);
  }
  return true;
}

void SparseCholesky::solve(std::span<double> vector) {
  const PhaseTimer timer(Phase::substitution);
  ldl_perm(size(), work_.data(), vector.data(), order_.data());
  ldl_lsolve(size(), work_.data(), factor_starts_.data(), factor_rows_.data(), factor_.data());
  // LDL's own backward pass sums through memory, and is slower.
  for (int column = size() - 1; column >= 0; --column) {
    double sum = work_[column] / pivots_[column];
    for (int k = factor_starts_[column + 1] - 1; k >= factor_starts_[column]; --k) {
      sum -= factor_[k] * work_[factor_rows_[k]];
    }
    work_[column] = sum;
  }
  ldl_permt(size(), vector.data(), work_.data(), order_.data());
}

double SparseCholesky::relax(std::span<const double> right_side, std::span<double> x, double over_relaxation) {
  // Going from the last column to the first, each hands its new value on to the rows above it through `work_`.
  std::fill(work_.begin(), work_.end(), 0);
  double change = 0;
  for (int column = size() - 1; column >= 0; --column) {
    const int diagonal = column_starts_[column + 1] - 1;
    double& unknown = x[order_[column]];
    double residual = right_side[order_[column]] - work_[column] - values_[diagonal] * unknown;
    for (int k = column_starts_[column]; k < diagonal; ++k) residual -= values_[k] * x[order_[rows_[k]]];
    const double correction = residual / values_[diagonal];
    unknown += over_relaxation * correction;
    change += correction * residual;
    for (int k = column_starts_[column]; k < diagonal; ++k) work_[rows_[k]] += values_[k] * unknown;
  }
  return std::sqrt(change);
}

}  // namespace emnet
