#include "elements/network/goal.hpp"

#include <algorithm>
#include <cmath>

namespace emnet {

void set_linkage_floors(std::span<Goal> linkages, std::span<const double> own_grosses) {
  double floor = 0;
  for (const Goal& goal : linkages) floor = std::max(floor, share_of_gross * goal.gross);
  for (Goal& goal : linkages) {
    double of_others = 0;
    for (const Goal& other : linkages) {
      if (&other != &goal) of_others = std::max(of_others, share_of_largest * std::abs(other.value));
    }
    goal.least_scale = std::max(floor, of_others);
    // A search coil far from the rest lies in a weak field, and is judged against that.
    goal.least_scale = std::min(goal.least_scale, std::max(own_grosses[goal.owner], 1e-9 * goal.least_scale));
    goal.own_size = std::max(std::abs(goal.value), std::min(of_others, goal.least_scale));
  }
}

void lower_floor_if_resolved(Goal& goal, double error) {
  if (goal.own_size > 2 * error) goal.scale = std::min(goal.scale, std::max(goal.own_size, goal.scale / 10));
  if (goal.own_size > 4 * error) goal.scale = std::min(goal.scale, goal.own_size);
}

ErrorEstimate::ErrorEstimate(std::span<const Goal> goals, std::span<const double> errors, double aside, double coenergy)
    : worst_aside(aside), of_coenergy(coenergy) {
  const auto raise = [](double& most, double value) { most = std::isnan(most) || value <= most ? most : value; };
  for (size_t k = 0; k < goals.size(); ++k) {
    const Goal& goal = goals[k];
    of_gross.push_back(goal.gross == 0 ? 0 : errors[k] / goal.gross);
    if (goal.scale == 0) continue;
    raise(worst, errors[k] / goal.scale);
    raise(absolute[goal.kind], errors[k]);
  }
  worst_goal = aside;
  raise(worst_goal, worst);
  if (goals.empty()) worst = aside;
}

}  // namespace emnet
