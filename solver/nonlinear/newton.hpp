#pragma once

#include <functional>
#include <optional>

namespace emnet {

/// A network whose fluxes minimize a convex energy. Lumped and generated networks are both solved through this.
class ConvexNetwork {
 public:
  struct Step {
    double energy;     // before the step, J
    double decrement;  // step' tangent step: the energy's fall per unit of the step, at its start
    double scale;      // the energy that the decrement is small against
    bool balanced;     // false if the fluxes are not yet conserved, so that the whole step must be taken
  };

  struct Trial {
    double energy;
    double slope;  // of the energy along the step
  };

  virtual ~ConvexNetwork() = default;

  /// The Newton step from the present fluxes, with their tangent if `refresh`, and otherwise with the last one.
  /// Empty if the tangent is singular to working precision.
  virtual std::optional<Step> plan_step(bool refresh) = 0;

  /// Puts the fluxes at `fraction` of the planned step.
  virtual Trial move_to(double fraction) = 0;

  /// An old tangent is kept for as long as each step cuts the residual by this factor.
  virtual double reuse_contraction() const = 0;
};

/// Failing to converge is a result, not an error.
struct Convergence {
  bool converged = false;
  bool singular = false;
  int iterations = 0;
  double residual = 1;
};

/// Hears of each iteration, unless it is empty. It may throw to stop the solve, whose state is then of no further use.
using IterationWatcher = std::function<void(const Convergence&)>;

/// The size of a step against that of the fluxes, both in the energy norm.
double residual_of(const ConvexNetwork::Step& step);

/// Damped Newton, until the next step's residual is within `tolerance`.
/// If `so_far` counts any steps, the last of them was whole and its tangent is still there.
Convergence minimize_energy(ConvexNetwork& network, double tolerance, int max_iterations,
                            const IterationWatcher& watch = {}, Convergence so_far = {});

}  // namespace emnet
