#include "elements/fem2d/nonlinear_state.hpp"

namespace emnet {

NonlinearState::NonlinearState(const StiffnessOperator<network_order>& stiffness, const Loops& mmf,
                               TangentSystem& tangent)
    : stiffness_(stiffness),
      mmf_(mmf),
      tangent_(tangent),
      flux_(Loops::Zero(stiffness.space().size())),
      iron_(stiffness.space()) {}

void NonlinearState::start_from(Loops flux) {
  flux_ = std::move(flux);
  is_evaluated_ = false;
  if (!iron_.is_empty()) tangent_.mark_out_of_date();
}

void NonlinearState::apply_operator(const Loops& flux, Loops& drop) const {
  drop.setZero(flux.size());
  stiffness_.add_drop(flux, drop);
}

void NonlinearState::settle() {
  if (!is_evaluated_) {
    apply_operator(flux_, linear_drop_);
    iron_.start_at(flux_);
    is_evaluated_ = true;
  } else if (fraction_ != 0) {
    linear_drop_ += fraction_ * step_drop_;
    iron_.advance(fraction_);
  }
  fraction_ = 0;
}

bool NonlinearState::linearize(double most_drift) {
  settle();
  if (tangent_.drift() <= most_drift) return true;
  iron_.write_tangent(tangent_.matrix());
  if (!tangent_.factorize()) return false;
  tangent_.mark_current();
  return true;
}

bool NonlinearState::freeze_permeabilities() {
  if (iron_.is_empty()) return linearize(0);
  settle();
  iron_.write_secant(tangent_.matrix());
  return tangent_.factorize();
}

/// From `gradient_`, with the factors as they are.
ConvexNetwork::Step NonlinearState::solve_for_step() {
  step_ = -gradient_;
  tangent_.solve(step_.data());
  step_drop_.resize(0);
  const Step step{iron_.totals().energy, -gradient_.dot(step_), energy_scale(), true};
  step_size_ = iron_.is_empty() ? 0 : residual_of(step);
  return step;
}

std::optional<ConvexNetwork::Step> NonlinearState::plan_step(bool refresh) {
  settle();
  if (refresh && !linearize(0)) return std::nullopt;
  gradient_ = linear_drop_ - mmf_;
  iron_.add_drop(gradient_);
  return solve_for_step();
}

ConvexNetwork::Trial NonlinearState::move_to(double fraction) {
  if (step_drop_.size() == 0) {
    apply_operator(step_, step_drop_);
    linear_slope_ = (linear_drop_ - mmf_).dot(step_);
    linear_curvature_ = step_drop_.dot(step_);
    iron_.set_step(step_);
    tangent_.add_drift(step_size_);
  }
  flux_ += (fraction - fraction_) * step_;
  fraction_ = fraction;
  iron_.evaluate(fraction);
  return {iron_.totals().energy + fraction * (linear_slope_ + fraction * linear_curvature_ / 2),
          iron_.totals().slope + linear_slope_ + fraction * linear_curvature_};
}

std::array<double, 2> NonlinearState::energies() {
  settle();
  return {linear_drop_.dot(flux_) / 2, iron_.totals().energy};
}

}  // namespace emnet
