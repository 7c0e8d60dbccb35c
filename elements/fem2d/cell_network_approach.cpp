// A tangent from below the knee sends B far beyond it, and a damped Newton must then cut the step of every cell. The
// approach takes whole steps, and linearizes such a quadrature point near the H that the tangent gave it, as circuit
// simulators limit a diode's voltage (Nagel, 1975). The energy need not fall, so the damped Newton has the last word.

#include "elements/fem2d/cell_network.hpp"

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

/// Draws G back where it has risen from `before` to far past the H that was `expected`. Returns the energy density
/// that is at stake.
Lanes draw_back(const CellLaws& laws, const LanePoint& before, const LanePoint& expected, const Lanes& secant,
                LanePoint& turned) {
  const Lanes b = length(turned);
  const Lanes allowed = tolerated * length(expected);
  const Lanes excess = secant * b - allowed;
  Lanes shares = 1;
  for (int lane = 0; lane < lane_count; ++lane) {
    if (!(excess[lane] > 0) || laws.curves[lane] == nullptr) continue;
    const double least = length(before[lane]);
    if (least < b[lane])
      shares.set(lane, std::clamp(rough_b_at(*laws.curves[lane], allowed[lane]), least, b[lane]) / b[lane]);
  }
  turned = shares * turned;
  return excess * b * (1 - shares);
}

}  // namespace

/// After a whole step, chooses where each quadrature point is linearized next. Returns how much is held back, as a
/// residual.
double CellNetwork::hold_back() {
  is_held_back_ = true;
  const double at_stake = vectorized([&] {
    Lanes held = 0;
    Lanes scale = 0;
    for (size_t batch = 0; batch < saturations_.size(); ++batch) {
      Saturation& own = saturations_[batch];
      const CellLaws& laws = space_.laws_of(batch);
      const Space::PointVectors now = space_.turned(batch, flux_);
      for (int q = 0; q < Space::point_count; ++q) {
        const Lanes& volume = space_.point_map(batch, q).volume;
        const LanePoint before = std::exchange(own.start[q], now[q]);
        const LanePoint expected = own.reluctivities[q].field_beyond(before, now[q] - before);
        own.reluctivities[q] = laws.at(now[q]).reluctivity;
        const Lanes density = draw_back(laws, before, expected, own.reluctivities[q].secant, own.start[q]);
        if (density.sum() != 0) own.reluctivities[q] = laws.at(own.start[q]).reluctivity;
        own.step[q] = now[q] - own.start[q];
        held += volume * density;
        scale += volume * own.reluctivities[q].secant * dot(own.start[q], own.start[q]);
      }
    }
    iron_scale_ = scale.sum();
    return held.sum();
  });
  return residual_of({0, at_stake, iron_scale_ + linear_drop_.dot(flux_), true});
}

Convergence CellNetwork::approach(int most_steps, const IterationWatcher& watch) {
  constexpr int longest_approach = 12;
  constexpr double small_step = 2e-3;
  constexpr double little_held = 5e-4;
  if (saturations_.empty()) return {};
  const Loops first_flux = flux_;
  Convergence state;
  while (state.iterations < std::min(most_steps, longest_approach)) {
    const std::optional<Step> step = plan_step(true);
    if (!step || !std::isfinite(step->decrement + step->scale)) {
      is_held_back_ = false;
      start_from(first_flux);
      return {};
    }
    ++state.iterations;
    state.residual = residual_of(*step);
    if (watch) watch(state);
    flux_ += step_;
    drift_ += step_size_;
    find_linear_drop(flux_, linear_drop_);
    if (hold_back() < little_held || state.residual < small_step) break;
  }
  if (std::exchange(is_held_back_, false)) {
    fraction_ = 1;
    step_drop_.setZero(flux_.size());
    evaluate_iron();
  }
  return state;
}

}  // namespace emnet
