#pragma once

#include "formats/fmu/ports.hpp"

namespace emnet {

/// A number at each node of a grid.
using Field = std::vector<double>;

/// What the solver gives at the nodes.
struct NodeData {
  Field coenergy;
  std::vector<Field> slopes;                   // along each port
  std::vector<std::vector<Field>> inductance;  // between each two coils
};

/// The derivative along a port, of the parabola through each node and its neighbours.
Field differentiate(const Ports& ports, const Field& field, size_t axis);

/// Rebuilds a drawn model's co-energy from its flux linkages and forces, and makes those agree. Each network errs by a
/// small share of the whole co-energy, which is a large share of the difference between two near points.
void remove_network_noise(const Ports& ports, double accuracy, NodeData& data);

/// Makes the two ends of a periodic port alike. Throws an InputError if they differ by more than `tolerance` of the
/// largest flux linkage or force.
void close_period(const Ports& ports, size_t axis, double tolerance, NodeData& data);

}  // namespace emnet
