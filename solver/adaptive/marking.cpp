#include "solver/adaptive/marking.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>

namespace emnet {

// The error is equidistributed: all cells over some level are brought down to it, and bisection finds the level that
// leaves the sum that is wanted.
std::vector<RefinementMark> mark_cells(std::span<const double> indicators, double excess, double rate) {
  constexpr double least_shrink = 0.35;
  constexpr double most_shrink = 0.75;
  if (indicators.empty()) return {};
  // A large fall takes several rounds, each of which knows better where to refine.
  const double wanted = std::max(0.5, 0.9 / excess) * std::accumulate(indicators.begin(), indicators.end(), 0.0);
  const double least_left = std::pow(least_shrink, rate);
  const double most_left = std::pow(most_shrink, rate);
  double low = 0;
  double high = std::ranges::max(indicators);
  for (int halving = 0; halving < 24; ++halving) {
    const double level = low == 0 ? high / 4 : std::sqrt(low * high);
    double left = 0;
    for (const double error : indicators)
      left += error <= level ? error : std::clamp(level, least_left * error, most_left * error);
    (left > wanted ? high : low) = level;
  }
  std::vector<RefinementMark> marks;
  for (int cell = 0; cell < std::ssize(indicators); ++cell) {
    if (indicators[cell] > low)
      marks.push_back({cell, std::clamp(std::pow(low / indicators[cell], 1 / rate), least_shrink, most_shrink)});
  }
  return marks;
}

}  // namespace emnet
