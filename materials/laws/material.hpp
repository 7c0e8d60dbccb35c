#pragma once

#include <memory>
#include <optional>

#include "base/core/dual.hpp"
#include "materials/laws/bh_curve.hpp"

namespace emnet {

/// A material's law at one point of a study.
///
///   kind                 law along the magnetization m     told by
///   linear, or a magnet  B = remanence + mu0 mu_r H        no `curve`
///   saturating           H = curve(B)                      a `curve`, and no `coercivity`
///   magnet with a curve  H = curve(B) - coercivity         a `curve` and a `coercivity`
///
/// The last one's `curve` is the demagnetization curve moved right by the coercivity, so that it starts at the origin.
/// As vectors, H = curve(|B|) B / |B| - coercivity m, as in FEMM. Its `remanence` and `mu_r` give the tangent at H = 0.
struct Material {
  std::shared_ptr<const BhCurve> curve;
  Dual mu_r = 1;
  Dual remanence = 0;     // T
  double coercivity = 0;  // A/m, positive

  /// Of an anisotropic material, along the region's own y; `mu_r` is then along its x. Never beside a `curve`.
  std::optional<Dual> mu_r_y;
  std::optional<Dual> mu_r_z;  // in a solid

  /// The law above is that along the sheets of a stack. Across them, in a solid, it follows from these.
  double stacking = 1;
  std::shared_ptr<const BhCurve> sheet_curve;  // of the steel alone; null unless it is stacked and saturates

  bool operator==(const Material&) const = default;

  /// H where the flux density along the magnetization is `b`.
  double h_at(double b) const {
    return curve ? curve->at(b).h - coercivity : (b - remanence.value) / (mu0 * mu_r.value);
  }

  /// B / (mu0 H) of a steel, with its limit at B = 0. Of a magnet, the slope of its line or curve over mu0.
  double mu_r_at(double b) const {
    if (!curve) return mu_r.value;
    const BhState state = curve->at(b);
    return (state.h == 0 || coercivity > 0 ? 1 / state.slope : b / state.h) / mu0;
  }

  /// The integral of B d(H + coercivity) along `curve` from B = 0 to the remanence, in J/m^3. The co-energy counts from
  /// H = 0, and so is that of `curve` less this.
  double remanent_coenergy() const { return remanence.value * coercivity - curve->at_size(remanence.value).energy; }
};

}  // namespace emnet
