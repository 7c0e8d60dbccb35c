#include "solver/nonlinear/newton.hpp"

#include <algorithm>
#include <cmath>

namespace emnet {
namespace {

/// Moves to near the least energy along the step, and returns the fraction taken. The energy is convex, so the sign of
/// its slope brackets that point.
double search_line(ConvexNetwork& network, const ConvexNetwork::Step& step) {
  constexpr double sufficient_fall = 1e-4;
  constexpr double flat_enough = 0.5;
  constexpr int most_trials = 40;
  const double rounding = 1e-12 * (step.scale + std::abs(step.energy));

  double low = 0;
  double high = 1;
  double low_slope = -step.decrement;
  double high_slope = 0;
  double fraction = 1;
  for (int trials = 1;; ++trials) {
    const ConvexNetwork::Trial trial = network.move_to(fraction);
    const bool fell = trial.energy <= step.energy - sufficient_fall * fraction * step.decrement + rounding;
    const bool flat = std::abs(trial.slope) <= flat_enough * step.decrement;
    if ((fell && flat) || (trials == 1 && trial.slope <= 0) || trials == most_trials) return fraction;
    (trial.slope < 0 ? low : high) = fraction;
    (trial.slope < 0 ? low_slope : high_slope) = trial.slope;
    // Past a knee the slope is huge and the secant lands too near the low end.
    fraction = low + (high - low) * std::clamp(low_slope / (low_slope - high_slope), 0.3, 0.8);
  }
}

}  // namespace

double residual_of(const ConvexNetwork::Step& step) {
  return step.decrement <= 0 ? 0 : std::sqrt(step.decrement / (step.scale + step.decrement));
}

Convergence minimize_energy(ConvexNetwork& network, double tolerance, int max_iterations, const IterationWatcher& watch,
                            Convergence so_far) {
  Convergence state = so_far;
  for (bool took_whole_step = so_far.iterations > 0;; ++state.iterations) {
    std::optional<ConvexNetwork::Step> step;
    if (took_whole_step) step = network.plan_step(false);
    if (!step || residual_of(*step) > std::max(tolerance, network.reuse_contraction() * state.residual)) {
      // A slow step of the old tangent is paid for, and brings the new one nearer to the solution.
      if (step && step->balanced && residual_of(*step) < state.residual) search_line(network, *step);
      step = network.plan_step(true);
    }
    if (!step || !std::isfinite(step->decrement + step->scale)) {
      state.singular = true;
      return state;
    }

    state.residual = residual_of(*step);
    if (watch) watch(state);
    if (state.residual <= tolerance) {
      network.move_to(1);
      state.converged = true;
      return state;
    }
    if (state.iterations >= max_iterations) return state;

    if (!step->balanced) network.move_to(1);
    took_whole_step = !step->balanced || search_line(network, *step) == 1;
  }
}

}  // namespace emnet
