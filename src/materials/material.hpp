#pragma once

#include <memory>

#include "base/dual.hpp"
#include "materials/bh_curve.hpp"

namespace emnet {

/// A saturating curve if there is one, and otherwise the line B = remanence + mu0 mu_r H.
struct Material {
  std::shared_ptr<const BhCurve> curve;
  Dual mu_r = 1;
  Dual remanence = 0;  // T

  bool operator==(const Material&) const = default;

  /// H where the flux density along the magnetization is `b`.
  double h_at(double b) const { return curve ? curve->at(b).h : (b - remanence.value) / (mu0 * mu_r.value); }

  /// B / (mu0 H) of a curve, with its limit at B = 0; a magnet's recoil permeability.
  double mu_r_at(double b) const {
    if (!curve) return mu_r.value;
    const BhState state = curve->at(b);
    return (state.h == 0 ? 1 / state.slope : b / state.h) / mu0;
  }
};

}  // namespace emnet
