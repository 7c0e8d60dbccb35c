#pragma once

#include "elements/fem3d/solid_network.hpp"

namespace emnet {

/// The force on a body by virtual work: the Maxwell stress in the air, against the gradient of the body's weight.
/// The six components are in the order of `ResultLayout::force`: x, y, about z, z, about x, about y.
class SolidForce {
 public:
  static constexpr size_t count = 6;
  static constexpr bool is_torque(size_t component) { return component == 2 || component > 3; }
  static constexpr size_t axis_of(size_t component) {
    return component > 3 ? component - 4 : std::min<size_t>(component, 2);
  }

  /// The torques are about `pivot`.
  SolidForce(const SolidDomain& domain, int body, const Vector3& pivot);

  /// False for a component that the symmetry cancels.
  bool can_act_along(size_t component) const { return can_act_[component]; }

  struct Values {
    std::array<double, count> net{};
    std::array<double, count> gross{};          // the same sums with nothing cancelling
    std::array<Potentials, count> derivatives;  // by the potentials, of the components that are asked for
  };
  Values evaluate(const SolidNetwork& network, std::array<bool, count> with_derivative) const;

 private:
  /// A component's rigid motion, summed over the symmetry's images as the part that is solved sees them.
  struct Motion {
    Vector3 shift, turn;  // about the origin
  };

  using Sums = Eigen::Array<double, count, 2, Eigen::DontAlign>;  // net and gross

  void add_cell(const SolidNetwork& network, int cell, const std::array<double, 8>& weights, Sums& sums,
                std::span<std::optional<CellLoads>> derivatives) const;
  void add_lorentz_force(const SolidNetwork& network, int cell, const std::array<double, 8>& weights, Sums& sums) const;

  int body_;
  std::array<Motion, count> motions_;
  std::array<bool, count> can_act_{};
};

}  // namespace emnet
