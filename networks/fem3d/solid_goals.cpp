#include "networks/fem3d/solid_goals.hpp"

namespace emnet {

void add_force_goals(size_t body, const SolidForce& formula, const SolidForce::Values& values, bool is_rotor,
                     double radius, std::vector<Goal>& goals) {
  for (size_t component = 0; component < SolidForce::count; ++component) {
    if (!formula.can_act_along(component)) continue;
    const bool is_torque = SolidForce::is_torque(component);
    double largest_fellow = 0;
    double square = 0;
    double largest_of_other_kind = 0;
    for (size_t other = 0; other < SolidForce::count; ++other) {
      if (SolidForce::is_torque(other) != is_torque) {
        largest_of_other_kind = std::max(largest_of_other_kind, std::abs(values.net[other]));
        continue;
      }
      square += values.net[other] * values.net[other];
      if (other != component) largest_fellow = std::max(largest_fellow, std::abs(values.net[other]));
    }
    const double floor = std::max(share_of_gross * values.gross[component], share_of_largest * largest_fellow);
    goals.push_back({is_torque ? Goal::torque : Goal::force, body, component, values.net[component],
                     values.gross[component], 0, floor, is_torque ? 0 : std::sqrt(square)});
    // A rotor's torque matters even where it is small beside the pull.
    constexpr double rotor_share_in_noise = 0.1;
    goals.back().scale_in_noise = is_rotor && component == 2
                                      ? rotor_share_in_noise * values.gross[component]
                                      : share_of_largest * largest_of_other_kind * (is_torque ? radius : 1 / radius);
  }
}

double NullWatch::discounted(const Goal& goal, double error) {
  constexpr double least_share = 0.1;
  const double clearance = std::abs(goal.value) / error;
  double& last = clearances_.try_emplace({goal.kind, goal.owner, goal.axis}, 1).first->second;
  const double share = 2 * std::max(clearance, std::exchange(last, clearance));
  return share < 1 ? error * std::max(share, least_share) : error;
}

}  // namespace emnet
