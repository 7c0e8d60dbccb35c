#pragma once

#include "elements/fem3d/cube.hpp"
#include "materials/laws/hb_curve.hpp"
#include "materials/laws/material.hpp"

namespace emnet {

/// B as a function of G = H + Hc m, where a magnet has the coercivity Hc along m, in one material of a solid.
/// A laminated steel is stacked along its own z: its sheets carry flux side by side with the air between them, and
/// across the stack in series with that air.
class SolidLaw {
 public:
  enum class Slope { tangent, secant };

  struct State {
    LaneVector b;
    LaneTensor permeability;
    Lanes coenergy;  // J/m^3, counted from G = 0
  };

  explicit SolidLaw(Material material);

  bool saturates() const { return sheet_.has_value(); }
  bool is_magnetized() const { return material_.remanence.value != 0; }
  /// Hc m: the G that gives the remanence along `direction`. In an anisotropic magnet the two need not be parallel.
  Vector3 coercive_field(const Vector3& direction, const Matrix3& axes) const;

  /// `axes` are the region's own, as they stand now.
  State at(const LaneVector& field, const Matrix3& axes, Slope slope) const {
    if (!saturates()) return linear_state(field, axes);
    return material_.stacking < 1 ? laminated_state(field, axes.columns[2], slope) : sheet_state(field, slope);
  }

  /// Where to linearize next, after the tangent at `before` has led to `field` and promised `b` there.
  LaneVector limited(const LaneVector& before, const LaneVector& field, const LaneVector& b, const Matrix3& axes) const;

 private:
  State sheet_state(const LaneVector& field, Slope slope) const {
    constexpr double least_square = 1e-200;  // so that B / H has its limit at 0
    const Lanes h = root_of(dot(field, field) + least_square);
    const std::array states{sheet_->at(h[0]), sheet_->at(h[1]), sheet_->at(h[2]), sheet_->at(h[3])};
    const Lanes inverse = 1 / h;
    const Lanes secant = inverse * Lanes::of([&](int lane) { return states[lane].b; });
    State state{secant * field, LaneTensor::isotropic(secant),
                Lanes::of([&](int lane) { return states[lane].coenergy; })};
    if (slope == Slope::tangent)
      state.permeability.add_square(Lanes::of([&](int lane) { return states[lane].slope; }) - secant, inverse * field);
    return state;
  }

  State linear_state(const LaneVector& field, const Matrix3& axes) const {
    State state{{}, LaneTensor::isotropic(permeabilities_.x)};
    for (size_t axis = 1; axis < 3; ++axis) {
      if (permeabilities_[axis] != permeabilities_.x)
        state.permeability.add_square(permeabilities_[axis] - permeabilities_.x, axes.columns[axis]);
    }
    state.b = state.permeability(field);
    state.coenergy = 0.5 * dot(state.b, field);
    return state;
  }

  State laminated_state(const LaneVector& field, const Vector3& normal, Slope slope) const;

  Material material_;
  std::optional<HbCurve> sheet_;
  Vector3 permeabilities_;  // of a linear material, along its own axes
};

}  // namespace emnet
