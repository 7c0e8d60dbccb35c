#pragma once

#include <functional>
#include <string>

#include "elements/fem2d/stiffness_operator.hpp"
#include "support/solving.hpp"

namespace emnet::test {

/// The mesher of a model's drawing, with no symmetry but a declared one. `text` is as for `model_from`.
struct Meshed {
  explicit Meshed(const std::string& text);

  /// Refines until no cell that has its middle within `reach` of the origin is larger than a square of side `size` cut
  /// in two. Both are in metres.
  void refine_to(double size, double reach = 1);

  SharedModel model;
  Domain domain;
  Mesher mesher;
};

/// A model of the box from x = `left` to `left` + 10 mm and y = 0 to 10 mm, which its coil `c` of 100 turns fills. The
/// sides' walls are of the kind `sides`, and the others of the kind `ends`. A planar one is 1 m deep. `more` holds
/// further regions, each after a comma; they may be of the saturating material `iron`, or carry the coil `other`.
std::string box_model(bool axisymmetric, double left, const std::string& sides, const std::string& ends,
                      const std::string& more = "");

inline constexpr double box_side = 0.01;  // m
inline constexpr double box_turns = 100;

/// The loop fluxes that give `flux(cell, point)` at each cell's Lagrange nodes, less its value at the vertex that a
/// floating mesh pins.
template <int Order>
Loops interpolate(const CellSpace<Order>& space, const std::function<double(const Cell&, Point)>& flux);

/// Solves K u = `mmf` by conjugate gradients, with u on the mesh's outer sides as in `boundary`.
template <int Order>
Loops solve_inside(const StiffnessOperator<Order>& stiffness, const Loops& mmf, const Loops& boundary);

/// The root mean square of the error of B over the plane, relative to that of `exact`.
template <int Order>
double flux_density_error(const CellSpace<Order>& space, const Loops& flux, const std::function<Point(Point)>& exact);

}  // namespace emnet::test
