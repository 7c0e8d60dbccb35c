#pragma once

#include "geometry/solid/solid_symmetry.hpp"

namespace emnet {

/// The coarsest mesh of the plane that follows the outlines of a solid at all heights. Its cells are quadrilaterals
/// with parabolic sides, over coordinates (u, v) from 0 to 1. A triangle is one whose side v = 1 has shrunk to a point.
struct PlanMesh {
  static constexpr int none = -1;

  /// A vertex or an edge of the potential. The two sides of a periodic sector have the same ones, but for a sign.
  struct Shared {
    int index = none;
    double sign = 1;
  };

  struct Side {
    Shared edge;
    bool is_reversed = false;  // whether the cell's coordinate runs against the edge's
    int neighbour = none, neighbours_side = none;
  };

  struct Cell {
    std::array<int, 4> corners;  // at u + 2 v
    std::array<Side, 4> sides;   // u = 0, u = 1, v = 0 and v = 1
    std::array<Point, 9> nodes;  // at 2 u + 6 v

    bool is_triangle() const { return corners[2] == corners[3]; }
  };

  /// Throws an InputError where parts of different bodies overlap, or where outlines cannot be told apart.
  PlanMesh(const Solid& solid, const SolidSymmetry& symmetry, double far_radius, size_t most_vertices);

  /// The two corners of a side, in the direction of the cell's coordinate.
  static std::array<int, 2> corners_of(int side) {
    return side < 2 ? std::array{side, side + 2} : std::array{2 * (side - 2), 2 * (side - 2) + 1};
  }

  std::vector<Cell> cells;
  std::vector<Point> points;
  std::vector<Shared> vertices;  // for each point
  std::vector<bool> is_far;      // for each point
  /// Where the potential is 0.
  std::vector<bool> is_fixed_vertex, is_fixed_edge;
};

}  // namespace emnet
