#include "solver/sparse_cholesky.hpp"

#include <amd.h>
extern "C" {
#include <ldl.h>
}

#include <algorithm>
#include <cmath>
#include <new>
#include <numeric>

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
  for (std::vector<int>* list : {&order_, &rank_, &parents_, &counts_, &flags_, &stack_}) list->resize(size);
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

bool SparseCholesky::factorize() {
  const int done = ldl_numeric(size(), column_starts_.data(), rows_.data(), values_.data(), factor_starts_.data(),
                               parents_.data(), counts_.data(), factor_rows_.data(), factor_.data(), pivots_.data(),
                               work_.data(), stack_.data(), flags_.data(), nullptr, nullptr);
  return done == size() &&
         std::all_of(pivots_.begin(), pivots_.end(), [](double pivot) { return pivot > 0 && std::isfinite(pivot); });
}

void SparseCholesky::solve(std::span<double> vector) {
  ldl_perm(size(), work_.data(), vector.data(), order_.data());
  ldl_lsolve(size(), work_.data(), factor_starts_.data(), factor_rows_.data(), factor_.data());
  ldl_dsolve(size(), work_.data(), pivots_.data());
  ldl_ltsolve(size(), work_.data(), factor_starts_.data(), factor_rows_.data(), factor_.data());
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
