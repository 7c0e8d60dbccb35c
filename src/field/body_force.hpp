#pragma once

#include <span>
#include <vector>

#include "field/cell_space.hpp"

namespace emnet {

/// A body's force and torque as the co-energy's derivatives when it moves and the air cells round it stretch
/// (Coulomb's virtual work, 1983). They are in the frame that its zone had when the mesh was made.
class BodyForce {
 public:
  struct Values {
    std::array<double, 3> net{};    // along x and y in N, and about the pivot in N m
    std::array<double, 3> gross{};  // the same sums with nothing cancelling: a scale for their errors
  };

  BodyForce(const Mesh& mesh, int body);

  /// With `derivatives`, also those of the net values by the loop fluxes.
  template <int Order>
  Values evaluate(const CellSpace<Order>& space, const Loops& flux, std::span<const double> currents,
                  std::array<Loops, 3>* derivatives = nullptr) const;

  /// Whether the symmetry of the model leaves this component anything but 0.
  bool can_act_along(size_t axis) const { return acts_[axis]; }

 private:
  struct MovingCell {
    int cell;
    Eigen::Vector3d motion;  // the share of the body's motion that each corner makes
  };

  int body_;
  Point pivot_;
  std::array<bool, 3> acts_{};
  std::vector<MovingCell> cells_;
};

}  // namespace emnet
