#include "elements/fem2d/goals.hpp"

#include "elements/fem2d/generated_network.hpp"

namespace emnet {
namespace {

// A value near zero is judged against its fellows, and against the sum that it is the net of.
constexpr double share_of_largest = 0.2;
constexpr double share_of_rotor_gross = 0.005;  // a rotor's cogging is a far smaller part of its pull, and matters

void add_linkages(const GeneratedNetwork& generated, std::vector<Goal>& goals) {
  if (generated.currents.empty()) return;
  const Loops& flux = generated.network.flux();
  const std::vector<Loops>& windings = generated.network.space().windings();
  const double largest_flux = flux.lpNorm<Eigen::Infinity>();
  double floor = 0;
  for (size_t coil = 0; coil < windings.size(); ++coil) {
    goals.push_back({Goal::linkage, coil, 0, windings[coil].dot(flux), generated.gross_turns[coil] * largest_flux, 0});
    floor = std::max(floor, share_of_gross * goals.back().gross);
  }
  for (Goal& goal : goals) {
    double of_others = 0;
    for (const Goal& other : goals) {
      if (&other != &goal) of_others = std::max(of_others, share_of_largest * std::abs(other.value));
    }
    goal.least_scale = std::max(floor, of_others);
    // A search coil far from the rest lies in a weak field, and is judged against that.
    const double own_gross = windings[goal.owner].cwiseProduct(flux).lpNorm<1>();
    goal.least_scale = std::min(goal.least_scale, std::max(own_gross, 1e-9 * goal.least_scale));
    goal.own_size = std::max(std::abs(goal.value), std::min(of_others, goal.least_scale));
  }
}

void add_forces(const GeneratedNetwork& generated, size_t body, std::vector<Goal>& goals) {
  const Sliding& sliding = generated.mesh.domain.sliding;
  const auto [net, gross] = generated.force_on(body);
  const bool is_rotor = sliding.turns && std::ranges::count(sliding.bodies, static_cast<int>(body)) > 0;
  for (size_t axis = 0; axis < 2; ++axis) {
    if (!generated.forces[body].can_act_along(axis)) continue;
    const double floor = std::max(share_of_gross * gross[axis], share_of_largest * std::abs(net[1 - axis]));
    goals.push_back({Goal::force, body, axis, net[axis], gross[axis], 0, floor, std::hypot(net[0], net[1])});
  }
  if (generated.forces[body].can_act_along(2))
    goals.push_back(
        {Goal::torque, body, 2, net[2], gross[2], 0, (is_rotor ? share_of_rotor_gross : share_of_gross) * gross[2]});
}

}  // namespace

std::vector<Goal> goals_of(const GeneratedNetwork& generated) {
  std::vector<Goal> goals;
  add_linkages(generated, goals);
  for (size_t body = 0; body < generated.forces.size(); ++body) add_forces(generated, body, goals);
  for (Goal& goal : goals) goal.scale = std::max(std::abs(goal.value), goal.least_scale);
  return goals;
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
