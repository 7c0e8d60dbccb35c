#include "elements/fem2d/goals.hpp"

#include "elements/fem2d/generated_network.hpp"

namespace emnet {
namespace {

void add_linkages(const GeneratedNetwork& generated, std::vector<Goal>& goals) {
  if (generated.currents.empty()) return;
  const Loops& flux = generated.network.flux();
  const std::vector<Loops>& windings = generated.network.space().windings();
  const double largest_flux = flux.lpNorm<Eigen::Infinity>();
  std::vector<double> own_grosses;
  for (size_t coil = 0; coil < windings.size(); ++coil) {
    goals.push_back({Goal::linkage, coil, 0, windings[coil].dot(flux), generated.gross_turns[coil] * largest_flux, 0});
    own_grosses.push_back(windings[coil].cwiseProduct(flux).lpNorm<1>());
  }
  set_linkage_floors(goals, own_grosses);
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

}  // namespace emnet
