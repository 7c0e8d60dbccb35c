#include "field/goals.hpp"

#include "field/generated_network.hpp"

namespace emnet {

std::vector<Goal> goals_of(const GeneratedNetwork& generated) {
  // A value near zero is judged against the larger ones of its kind, and against the sum that it is the net of.
  constexpr double share_of_largest = 0.2;
  constexpr double share_of_gross = 0.02;
  constexpr double share_of_rotor_gross = 0.005;  // a rotor's cogging is a far smaller part of its pull, and matters

  std::vector<Goal> goals;
  std::array<double, 3> floors{};
  const auto add = [&](const Goal& goal, double share) {
    floors[goal.kind] = std::max(floors[goal.kind], share * goal.gross);
    goals.push_back(goal);
  };
  const Loops& flux = generated.network.flux();
  const double largest_flux = generated.currents.empty() ? 0 : flux.lpNorm<Eigen::Infinity>();
  for (size_t coil = 0; coil < generated.currents.size(); ++coil) {
    const double linkage = generated.network.space().windings()[coil].dot(flux);
    add({Goal::linkage, coil, 0, linkage, generated.gross_turns[coil] * largest_flux, 0}, share_of_gross);
  }
  const Sliding& sliding = generated.mesh.domain.sliding;
  for (size_t body = 0; body < generated.forces.size(); ++body) {
    const BodyForce::Values values = generated.force_on(body);
    const bool is_rotor = sliding.turns && std::ranges::count(sliding.bodies, static_cast<int>(body)) > 0;
    for (size_t axis = 0; axis < 3; ++axis) {
      if (!generated.forces[body].can_act_along(axis)) continue;
      add({axis < 2 ? Goal::force : Goal::torque, body, axis, values.net[axis], values.gross[axis], 0},
          axis == 2 && is_rotor ? share_of_rotor_gross : share_of_gross);
    }
  }
  for (Goal& goal : goals) {
    goal.least_scale = floors[goal.kind];
    for (const Goal& other : goals) {
      if (other.kind == goal.kind && &other != &goal)
        goal.least_scale = std::max(goal.least_scale, share_of_largest * std::abs(other.value));
    }
    goal.scale = std::max(std::abs(goal.value), goal.least_scale);
  }
  return goals;
}

ErrorEstimate::ErrorEstimate(std::span<const Goal> goals, std::span<const double> errors, double aside)
    : worst_aside(aside) {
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
