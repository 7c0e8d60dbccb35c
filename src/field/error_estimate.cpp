#include "field/error_estimate.hpp"

#include <numeric>

namespace emnet {
namespace {

/// One degree more removes at least half of the error, even at the tip of a crack, where it falls slowest: with the
/// square of the degree (Babuska and Suri, 1987). So the error is at most twice the change.
constexpr double error_per_change = 2;

// A value near zero is judged against the larger ones of its kind, and against the sum that it is the net of.
constexpr double share_of_largest = 0.2;
constexpr double share_of_gross = 0.02;
constexpr double share_of_rotor_gross = 0.005;  // a rotor's cogging is a far smaller part of its pull, and matters

enum Kind { linkage, force, torque };

struct Goal {
  Kind kind;
  double value, corrected, floor;
  Loops derivative;
};

std::vector<Goal> goals_of(const GeneratedNetwork& generated) {
  const RicherNetwork& richer = generated.richer;
  const Loops& flux = generated.network.flux();
  std::vector<Goal> goals;
  for (size_t coil = 0; coil < generated.currents.size(); ++coil) {
    const Loops& winding = generated.network.space().windings()[coil];
    const Loops& richer_winding = richer.space().windings()[coil];
    goals.push_back({linkage, winding.dot(flux), richer_winding.dot(richer.corrected_flux()),
                     share_of_gross * winding.lpNorm<1>() * flux.lpNorm<Eigen::Infinity>(), richer_winding});
  }
  const Sliding& sliding = generated.mesh.domain.sliding;
  for (size_t body = 0; body < generated.forces.size(); ++body) {
    const BodyForce& own = generated.forces[body];
    const BodyForce::Values values = generated.force_on(body);
    std::array<Loops, 3> by_flux;
    const std::array<double, 3> better =
        own.evaluate(richer.space(), richer.corrected_flux(), generated.currents, &by_flux).net;
    const Point turn = generated.turn_of(body);
    const Point better_force = turned({better[0], better[1]}, turn);
    if (own.can_act_along(0)) {
      goals.push_back({force, values.net[0], better_force.x, share_of_gross * values.gross[0],
                       turn.x * by_flux[0] - turn.y * by_flux[1]});
    }
    if (own.can_act_along(1)) {
      goals.push_back({force, values.net[1], better_force.y, share_of_gross * values.gross[1],
                       turn.y * by_flux[0] + turn.x * by_flux[1]});
    }
    const bool is_rotor = sliding.turns && std::ranges::count(sliding.bodies, static_cast<int>(body)) > 0;
    if (own.can_act_along(2)) {
      goals.push_back({torque, values.net[2], better[2],
                       (is_rotor ? share_of_rotor_gross : share_of_gross) * values.gross[2], by_flux[2]});
    }
  }
  return goals;
}

}  // namespace

ErrorEstimate estimate_error(GeneratedNetwork& generated, double accuracy) {
  RicherNetwork& richer = generated.richer;
  richer.correct(generated.currents);
  const std::vector<Goal> goals = goals_of(generated);
  std::array<double, 3> floors{};
  for (const Goal& goal : goals)
    floors[goal.kind] = std::max({floors[goal.kind], goal.floor, share_of_largest * std::abs(goal.value)});

  ErrorEstimate estimate{0, 0, {}, std::vector<double>(generated.mesh.cells.size())};
  const auto count = [&](double error, const Loops& parts) {
    if (!(error <= estimate.worst_goal)) estimate.worst_goal = error;
    const double sum = parts.lpNorm<1>();
    if (error > accuracy / 2 && sum > 0) richer.add_to_cells(parts, error / sum, estimate.cell_errors);
  };
  for (const Goal& goal : goals) {
    const Loops sensitivity = richer.sensitivity(goal.derivative);
    const double scale = std::max(std::abs(goal.value), floors[goal.kind]);
    // Parts of either sign may cancel in the change by chance, and would not in the error: their scatter is added.
    const Loops parts = sensitivity.cwiseProduct(richer.correction());
    const double error =
        scale == 0 ? 0 : std::hypot(error_per_change * (goal.corrected - goal.value), parts.norm()) / scale;
    if (!(error <= estimate.worst)) estimate.worst = error;
    estimate.absolute[goal.kind] = std::max(estimate.absolute[goal.kind], error * scale);
    count(error, parts);
    if (goal.kind != linkage) continue;

    Loops response = goal.derivative.head(generated.network.space().size());
    generated.network.respond(response);
    const double inductance = response.dot(goal.derivative.head(response.size()));
    const Loops missing = sensitivity.cwiseProduct(richer.added_response(sensitivity));
    if (inductance > 0) count(error_per_change * missing.sum() / inductance, missing);
  }

  const double energy =
      std::max(std::abs(generated.network.coenergy()), share_of_gross * richer.space().magnet_energy());
  const Loops gains = richer.imbalance().cwiseProduct(richer.correction()) / 2;
  const double energy_error = energy == 0 ? 0 : error_per_change * std::abs(gains.sum()) / energy;
  count(energy_error, gains);
  if (goals.empty()) estimate.worst = energy_error;
  return estimate;
}

std::vector<Mesher::Request> plan_refinement(const Mesh& mesh, const ErrorEstimate& estimate, double accuracy) {
  const std::vector<double>& errors = estimate.cell_errors;
  // A cell that shrinks by s leaves s^4 of its error. All cells over some level are brought down to it, and the level
  // is set for the sum that is wanted; a large fall takes several rounds, each of which knows better where.
  const double wanted =
      std::max(0.2, 0.9 * accuracy / estimate.worst_goal) * std::accumulate(errors.begin(), errors.end(), 0.0);
  const auto shrink_for = [](double error, double level) {
    return error <= level ? 1 : std::clamp(std::pow(level / error, 0.25), 0.35, 0.75);
  };
  double low = 0;
  double high = std::ranges::max(errors);
  for (int halving = 0; halving < 24; ++halving) {
    const double level = low == 0 ? high / 4 : std::sqrt(low * high);
    double left = 0;
    for (const double error : errors) left += error * std::pow(shrink_for(error, level), 4);
    (left > wanted ? high : low) = level;
  }
  std::vector<Mesher::Request> requests;
  for (size_t c = 0; c < errors.size(); ++c) {
    if (errors[c] > low) requests.push_back({mesh.cells[c].triangle, shrink_for(errors[c], low)});
  }
  return requests;
}

}  // namespace emnet
