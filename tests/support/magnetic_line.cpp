#include "support/magnetic_line.hpp"

#include <algorithm>
#include <cmath>

#include "base/core/constants.hpp"

namespace emnet {
namespace {

/// The hyperbolic functions of beta x, over exp(beta x), so that a long line does not overflow them.
struct Decay {
  double beta;

  explicit Decay(const MagneticLine& line) : beta(std::sqrt(2 / (line.gap * line.core_width * line.mu_r))) {}

  double cosh(double x) const { return (1 + std::exp(-2 * beta * x)) / 2; }
  double sinh_over_beta(double x) const { return beta == 0 ? x : -std::expm1(-2 * beta * x) / (2 * beta); }
  double between(double a, double b) const { return std::exp(-beta * std::abs(a - b)); }
};

}  // namespace

double MagneticLine::gap_field(Winding winding, double position) const {
  const Decay decay(*this);
  double sum = 0;
  for (const auto& [at, turns] : winding) {
    const double before = decay.cosh(position) * decay.sinh_over_beta(length - at);
    const double after = -decay.cosh(length - position) * decay.sinh_over_beta(at);
    const double beside = position < at ? before : after;
    sum += turns * decay.between(position, at) * (position == at ? (before + after) / 2 : beside);
  }
  return mu0 / gap * sum / decay.sinh_over_beta(length);
}

// A conductor links the flux in the core behind it, which is all that has crossed the gap up to there.
double MagneticLine::inductance(Winding linked, Winding driven) const {
  const Decay decay(*this);
  double sum = 0;
  for (const Conductor& a : linked) {
    for (const Conductor& b : driven) {
      const auto [near, far] = std::minmax(a.position, b.position);
      sum += a.turns * b.turns * decay.between(near, far) * decay.sinh_over_beta(near) *
             decay.sinh_over_beta(length - far);
    }
  }
  return mu0 * depth / gap * sum / decay.sinh_over_beta(length);
}

}  // namespace emnet
