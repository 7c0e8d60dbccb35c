#pragma once

#include <span>
#include <vector>

#include "elements/fem2d/contact_stress.hpp"

namespace emnet {

/// A body's force and torque as the co-energy's derivatives when it moves and the air cells round it stretch
/// (Coulomb's virtual work, 1983). They are in the frame that its subdomain had when the mesh was made.
class BodyForce {
 public:
  using Values = ForceValues;

  /// `motion` may be that of the same cells in another shape.
  BodyForce(const Mesh& mesh, int body, std::vector<double> motion = {});

  /// The virtual displacement of each vertex, as a fraction of the body's.
  const std::vector<double>& motion() const { return motion_; }

  /// With `derivatives`, also those of the net values by the loop fluxes.
  template <int Order>
  Values evaluate(const CellSpace<Order>& space, const Loops& flux, std::span<const double> currents,
                  std::array<Loops, 3>* derivatives = nullptr) const;

  /// The same force as the interaction of the body's `own` field, which its sources would have in empty space, with the
  /// rest of `flux`. Neither field's stress alone adds up to a force, so both are left out, and so are their errors.
  /// `derivatives` gets those by `flux` and then those by `own`.
  template <int Order>
  Values evaluate_interaction(const CellSpace<Order>& space, const Loops& flux, const Loops& own,
                              std::span<const double> currents,
                              std::array<std::array<Loops, 3>, 2>* derivatives = nullptr) const;

  bool is_in_contact() const { return !contact_.is_empty(); }

  /// Whether the symmetry of the model leaves this component anything but 0.
  bool can_act_along(size_t axis) const { return acts_[axis]; }

 private:
  struct MovingBatch {
    size_t batch;
    std::array<Lanes, 3> slips{0, 0, 0};  // the motion of a cell's material, less that of each corner
    Lanes turn_densities = 0;
    Lanes is_own = 0;  // 1 in a cell of the body
    std::array<int, lane_count> coils{no_coil, no_coil, no_coil, no_coil};
  };

  /// At one quadrature point: the weighted gradient of the motion, and the current that slips against the air.
  struct Strain {
    LanePoint stretch;
    Lanes current;
    std::array<LanePoint, 3> velocities;
  };

  static Lanes current_density_in(const MovingBatch& moving, std::span<const double> currents);
  Strain strain_at(const MovingBatch& moving, const PointMap& map, const Barycentric& at,
                   const Lanes& current_density) const;
  Values acting(const std::array<Lanes, 3>& net, const std::array<Lanes, 3>& gross, Values beside = {}) const;

  Point pivot_;
  std::vector<double> motion_;
  std::array<bool, 3> acts_{};
  std::vector<MovingBatch> batches_;
  ContactStress contact_;
};

}  // namespace emnet
