#pragma once

#include <array>
#include <vector>

#include "geometry/mesh/mesher.hpp"

namespace emnet {

/// A point's barycentric coordinates in a cell: the weights of the three corners, which sum to 1.
using Barycentric = std::array<double, 3>;

/// A triangle whose sides may be parabolas. Side k is opposite corner k, and runs from corner k + 1 to k + 2.
struct Cell {
  /// The degree of freedom (a loop flux) of a corner or a side.
  struct Link {
    int index = 0;
    signed char sign = 0;       // 0 on a Dirichlet boundary, and -1 across an antiperiodic seam
    signed char direction = 1;  // of a side, against the one that all its cells agree on
  };

  std::array<Point, 3> corners;
  std::array<Point, 3> bulges;
  std::array<Link, 3> corner_links, side_links;
  std::array<int, 3> vertices;  // the same on both sides of an interface or a seam
  int region, subdomain;
  int triangle, piece;  // in the mesher
  bool curved;

  Point at(const Barycentric& s) const {
    Point p = s[0] * corners[0] + s[1] * corners[1] + s[2] * corners[2];
    if (curved) p += 4 * (s[1] * s[2] * bulges[0] + s[2] * s[0] * bulges[1] + s[0] * s[1] * bulges[2]);
    return p;
  }

  /// The columns of the Jacobian: the derivatives of `at` by the coordinates 1 and 2, coordinate 0 taking up the rest.
  std::array<Point, 2> tangents(const Barycentric& s) const {
    std::array<Point, 2> t{corners[1] - corners[0], corners[2] - corners[0]};
    if (!curved) return t;
    t[0] += 4 * (s[2] * (bulges[0] - bulges[1]) + (s[0] - s[1]) * bulges[2]);
    t[1] += 4 * (s[1] * (bulges[0] - bulges[2]) + (s[0] - s[2]) * bulges[1]);
    return t;
  }

  Point middle() const { return at({1.0 / 3, 1.0 / 3, 1.0 / 3}); }
  double straight_area() const { return cross(corners[1] - corners[0], corners[2] - corners[0]) / 2; }
  double longest_side() const;
  Barycentric barycentric_of(Point p) const;
};

/// A mesher's triangles as cells, with their degrees of freedom numbered. The subdomains on the two sides of a sliding
/// interface share none.
struct Mesh {
  /// A cell's side on a sliding interface.
  struct InterfaceSide {
    int cell, side;
    double start, end;  // along the interface, in the direction of the side
  };

  /// A cell's side on a rim, a mirror or a far boundary.
  struct OuterSide {
    int cell, side;
    Domain::Role role;
  };

  explicit Mesh(const Mesher& mesher);

  /// From its start to its end, with the domain to the left.
  Point chord_of(const OuterSide& side) const {
    return cells[side.cell].corners[(side.side + 2) % 3] - cells[side.cell].corners[(side.side + 1) % 3];
  }

  /// On a wall of the model that is flux-tight or flux-normal.
  bool is_on_wall(const OuterSide& side) const {
    const Point middle = cells[side.cell].corners[(side.side + 1) % 3] + chord_of(side) / 2;
    return domain.drawing.walls.reflect_at(middle, 2 * domain.drawing.tolerance());
  }

  size_t interface_side_count() const {
    size_t count = 0;
    for (const auto& interface : interfaces) count += interface[0].size() + interface[1].size();
    return count;
  }

  const Domain& domain;
  std::vector<Cell> cells;  // those of a saturating material come first
  size_t saturating_count = 0;
  int vertex_count = 0;
  int corner_count = 0;  // of those that carry a loop flux
  int side_count = 0;
  std::vector<OuterSide> outer_sides;
  /// Whether there is no Dirichlet boundary. One vertex is then pinned to 0, and the sources must sum to zero.
  bool is_floating = false;
  std::vector<std::array<std::vector<InterfaceSide>, 2>>
      interfaces;  // for each interface, the subdomain below it and the subdomain above
};

}  // namespace emnet
