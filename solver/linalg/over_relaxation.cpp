#include "solver/linalg/over_relaxation.hpp"

#include <algorithm>
#include <cmath>

#include "base/core/profile.hpp"

namespace emnet {

bool OverRelaxation::solve(SparseCholesky& matrix, std::span<const double> right_side, std::span<double> x,
                           double reduction) {
  const PhaseTimer timer(Phase::substitution);
  constexpr int window = 100;
  constexpr int most_sweeps = 2'000'000;
  std::ranges::fill(x, 0);
  const double first = matrix.relax(right_side, x, factor_);
  double change = first;
  double window_start = first;
  for (int sweep = 1; change > reduction * first && sweep < most_sweeps; ++sweep) {
    change = matrix.relax(right_side, x, factor_);
    if (sweep % window != 0) continue;
    // Young's formula gives the best factor from the rate seen with a smaller one (Hageman and Young, 1981, chapter 9).
    const double rate = std::pow(change / window_start, 1.0 / window);
    if (rate < 1 && rate > std::pow(factor_ - 1, 0.6)) {
      const double jacobi = (rate + factor_ - 1) / (factor_ * std::sqrt(rate));
      factor_ = std::min(1.9999, 2 / (1 + std::sqrt(std::max(0.0, 1 - jacobi * jacobi))));
    }
    window_start = change;
  }
  return change <= reduction * first;
}

}  // namespace emnet
