#pragma once

#include <map>

#include "elements/fem3d/solid_force.hpp"
#include "elements/network/goal.hpp"

namespace emnet {

/// One goal for each component that the symmetry does not cancel. `radius` is the body's, in m.
void add_force_goals(size_t body, const SolidForce& formula, const SolidForce::Values& values, bool is_rotor,
                     double radius, std::vector<Goal>& goals);

/// A result that vanishes by a symmetry which the mesh does not use has large parts of either sign, and its errors
/// cancel as its parts do. Its computed value is then its error. One small value may be chance, so this waits for two
/// in a row, on two meshes or at two points.
class NullWatch {
 public:
  /// The error to count on, in place of the one that the surplus gives.
  double discounted(const Goal& goal, double error);

 private:
  std::map<std::tuple<Goal::Kind, size_t, size_t>, double> clearances_;  // of each goal: its last size over its error
};

}  // namespace emnet
