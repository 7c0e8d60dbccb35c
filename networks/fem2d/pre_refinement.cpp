#include "networks/fem2d/pre_refinement.hpp"

#include <algorithm>
#include <cmath>

namespace emnet {
namespace {

using Ends = std::array<PreRefined, 2>;  // below 0 and above it

/// A goal's values nearest to zero on either side, if its error there would be over the accuracy at a zero.
std::optional<Ends> crossing_of(const std::vector<PreRefined>& done, size_t k, double accuracy) {
  std::array<const PreRefined*, 2> ends{};
  for (const PreRefined& one : done) {
    const PreRefined*& end = ends[one.goals[k].value > 0 ? 1 : 0];
    if (end == nullptr || std::abs(one.goals[k].value) < std::abs(end->goals[k].value)) end = &one;
  }
  const auto is_clear_of_zero = [&](const PreRefined* end) {
    return end != nullptr && std::abs(end->goals[k].value) > end->goals[k].least_scale;
  };
  const auto is_too_rough = [&](const PreRefined* end) {
    return end->estimate.of_gross[k] * end->goals[k].gross > accuracy * end->goals[k].least_scale;
  };
  if (!std::ranges::all_of(ends, is_clear_of_zero) || std::ranges::none_of(ends, is_too_rough)) return std::nullopt;
  return Ends{*ends[0], *ends[1]};
}

/// By the method of false position.
void pre_refine_zero(Ends ends, size_t k, const PreRefine& pre_refine) {
  constexpr int most_secants = 3;
  for (int secant = 0; secant < most_secants; ++secant) {
    const auto& [below, above] = ends;
    const double share = below.goals[k].value / (below.goals[k].value - above.goals[k].value);
    std::vector<Setting> point = below.point;
    for (size_t s = 0; s < point.size(); ++s) point[s].value += share * (above.point[s].value - point[s].value);

    std::optional<PreRefined> between = pre_refine(point);
    if (!between || between->goals.size() != below.goals.size()) return;
    const Goal goal = between->goals[k];
    if (std::abs(goal.value) <= goal.least_scale) return;
    ends[goal.value > 0 ? 1 : 0] = std::move(*between);
  }
}

}  // namespace

void pre_refine_all(std::span<const std::vector<Setting>> points, double accuracy, const PreRefine& pre_refine) {
  std::vector<PreRefined> done;
  for (const std::vector<Setting>& point : points) {
    std::optional<PreRefined> one = pre_refine(point);
    if (one && (done.empty() || one->goals.size() == done.front().goals.size())) done.push_back(std::move(*one));
  }
  for (size_t k = 0; !done.empty() && k < done.front().goals.size(); ++k) {
    if (std::optional<Ends> ends = crossing_of(done, k, accuracy)) pre_refine_zero(std::move(*ends), k, pre_refine);
  }
}

}  // namespace emnet
