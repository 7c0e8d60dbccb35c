// A tangent from below the knee sends B far beyond it, and a damped Newton must then shorten the step of every cell.
// Step limiting takes whole steps instead, and linearizes such a quadrature point near the H that the tangent gave it,
// as circuit simulators limit a diode's voltage (Nagel, 1975). The energy need not fall, so a damped Newton follows.

#include "elements/fem2d/nonlinear_state.hpp"

namespace emnet {
namespace {

/// The factor by which the curve's H may exceed the tangent's.
constexpr double tolerated = 1.5;

/// B along the chords between a curve's points.
double rough_b_at(const BhCurve& curve, double h) {
  const std::vector<BhPoint>& points = curve.points();
  const auto above = std::ranges::upper_bound(points.begin() + 1, points.end(), h, {}, &BhPoint::h);
  const BhPoint& below = above[-1];
  return below.b + (h - below.h) * (above == points.end() ? mu0 : (above->b - below.b) / (above->h - below.h));
}

/// Shortens G where it has risen from `before` to far past the H that was `expected`. Returns the energy density
/// that is at stake.
Lanes limit_flux_density(const CellLaws& laws, const LanePoint& before, const LanePoint& expected, const Lanes& secant,
                         LanePoint& turned) {
  const Lanes b = length(turned);
  const Lanes allowed = tolerated * length(expected);
  const Lanes excess = secant * b - allowed;
  Lanes factors = 1;
  for (int lane = 0; lane < lane_count; ++lane) {
    if (!(excess[lane] > 0) || laws.curves[lane] == nullptr) continue;
    const double least = length(before[lane]);
    if (least < b[lane])
      factors.set(lane, std::clamp(rough_b_at(*laws.curves[lane], allowed[lane]), least, b[lane]) / b[lane]);
  }
  turned = factors * turned;
  return excess * b * (1 - factors);
}

}  // namespace

double IronState::limit_step(const Loops& flux) {
  return vectorized([&] {
    Lanes at_stake = 0;
    Lanes scale = 0;
    for (size_t batch = 0; batch < batches_.size(); ++batch) {
      Batch& own = batches_[batch];
      const CellLaws& laws = space_.laws_of(batch);
      const Space::PointVectors now = space_.turned(batch, flux);
      for (int q = 0; q < Space::point_count; ++q) {
        const Lanes& volume = space_.point_map(batch, q).volume;
        const LanePoint before = std::exchange(own.start[q], now[q]);
        const LanePoint expected = own.reluctivities[q].field_beyond(before, now[q] - before);
        own.reluctivities[q] = laws.at(now[q]).reluctivity;
        const Lanes density = limit_flux_density(laws, before, expected, own.reluctivities[q].secant, own.start[q]);
        if (density.sum() != 0) own.reluctivities[q] = laws.at(own.start[q]).reluctivity;
        own.step[q] = now[q] - own.start[q];
        at_stake += volume * density;
        scale += volume * own.reluctivities[q].secant * dot(own.start[q], own.start[q]);
      }
    }
    totals_.scale = scale.sum();
    return at_stake.sum();
  });
}

Convergence NonlinearState::take_limited_steps(int most_steps, const IterationWatcher& watch) {
  constexpr int most_limited_steps = 12;
  constexpr double small_step = 2e-3;
  constexpr double little_limiting = 5e-4;  // as a residual
  if (iron_.is_empty() || most_steps < 1) return {};
  const Loops first_flux = flux_;
  const auto plan_from_limited_points = [this]() -> std::optional<Step> {
    if (!linearize(0)) return std::nullopt;
    gradient_ = linear_drop_ - mmf_;
    iron_.add_linearized_drop(gradient_);
    return solve_for_step();
  };
  Convergence state;
  while (state.iterations < std::min(most_steps, most_limited_steps)) {
    const std::optional<Step> step = state.iterations == 0 ? plan_step(true) : plan_from_limited_points();
    if (!step || !std::isfinite(step->decrement + step->scale)) {
      start_from(first_flux);
      return {};
    }
    ++state.iterations;
    state.residual = residual_of(*step);
    if (watch) watch(state);
    flux_ += step_;
    tangent_.add_drift(step_size_);
    apply_operator(flux_, linear_drop_);
    const double at_stake = iron_.limit_step(flux_);
    if (residual_of({0, at_stake, energy_scale(), true}) < little_limiting || state.residual < small_step) break;
  }
  // The linear part is at the fluxes already, and the iron is one step short of them.
  fraction_ = 1;
  step_drop_.setZero(flux_.size());
  iron_.evaluate(1);
  return state;
}

}  // namespace emnet
