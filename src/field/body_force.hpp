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

  /// `motion` may be that of the same cells in another shape.
  BodyForce(const Mesh& mesh, int body, std::vector<double> motion = {});

  /// The share of the body's motion that each vertex makes.
  const std::vector<double>& motion() const { return motion_; }

  /// With `derivatives`, also those of the net values by the loop fluxes.
  template <int Order>
  Values evaluate(const CellSpace<Order>& space, const Loops& flux, std::span<const double> currents,
                  std::array<Loops, 3>* derivatives = nullptr) const;

  /// Whether the symmetry of the model leaves this component anything but 0.
  bool can_act_along(size_t axis) const { return acts_[axis]; }

 private:
  struct MovingBatch {
    size_t batch;
    LaneShares slips{0, 0, 0};  // the motion of a cell's material, less that of each corner
    Lanes turn_densities = 0;
    std::array<int, lane_count> coils{no_coil, no_coil, no_coil, no_coil};
  };

  Point pivot_;
  std::vector<double> motion_;
  std::array<bool, 3> acts_{};
  std::vector<MovingBatch> batches_;
};

}  // namespace emnet
