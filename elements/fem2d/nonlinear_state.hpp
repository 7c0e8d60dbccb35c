#pragma once

#include "elements/fem2d/iron_state.hpp"
#include "elements/fem2d/tangent_system.hpp"
#include "solver/nonlinear/newton.hpp"

namespace emnet {

/// Newton's iterate u for the energy u' K u / 2 + W(u) - f' u, where K is the linear operator, W the energy of the
/// saturating cells, and f the load vector. It lasts from one operating point to the next as the warm start.
class NonlinearState final : public ConvexNetwork {
 public:
  /// All three must outlive it. The load vector may change between solves.
  NonlinearState(const StiffnessOperator<network_order>& stiffness, const Loops& mmf, TangentSystem& tangent);

  const Loops& flux() const { return flux_; }
  void start_from(Loops flux);

  /// Call this when the operator has changed.
  void forget_evaluation() { is_evaluated_ = false; }

  /// Evaluates the operator and the iron at the present fluxes, and makes those the start of the next step.
  void settle();

  /// Brings the fluxes near the solution, in fewer steps than a damped Newton takes where iron passes its knee.
  Convergence take_limited_steps(int most_steps, const IterationWatcher& watch);

  std::optional<Step> plan_step(bool refresh) override;
  Trial move_to(double fraction) override;
  double reuse_contraction() const override { return 0.25; }

  /// Factorizes the tangent at the present fluxes, unless its drift is within `most_drift`. False if singular.
  bool linearize(double most_drift);

  /// Factorizes the matrix with the present permeabilities frozen. False if singular.
  bool freeze_permeabilities();

  /// u' K u / 2 and W(u), in J.
  std::array<double, 2> energies();

  /// The fraction of the sources' MMF that the iron takes, weighted by flux. It rises from near 0 as the iron
  /// saturates. It is that of the last evaluation.
  double iron_share() const { return iron_.totals().scale == 0 ? 0 : iron_.totals().scale / mmf_.dot(flux_); }

 private:
  void apply_operator(const Loops& flux, Loops& drop) const;
  Step solve_for_step();
  double energy_scale() const { return iron_.totals().scale + linear_drop_.dot(flux_); }

  const StiffnessOperator<network_order>& stiffness_;
  const Loops& mmf_;
  TangentSystem& tangent_;

  // The fluxes are `fraction_` of the way along the planned step from its start.
  Loops flux_, step_, gradient_;
  double fraction_ = 0;
  double step_size_ = 0;  // relative, in the energy norm

  bool is_evaluated_ = false;  // whether the rest belongs to `flux_`
  IronState iron_;
  Loops linear_drop_;                               // K u at the start
  Loops step_drop_;                                 // K times the step; empty until the line search needs it
  double linear_slope_ = 0, linear_curvature_ = 0;  // the linear part's parabola along the step
};

}  // namespace emnet
