#pragma once

#include "geometry/mesh/mesh.hpp"
#include "solver/linalg/lanes.hpp"

namespace emnet {

/// A point or a vector in each lane.
struct LanePoint {
  Lanes x, y;

  Point operator[](int lane) const { return {x[lane], y[lane]}; }

  template <class Function>
  static LanePoint of(const Function& point_of) {
    const std::array<Point, lane_count> p{point_of(0), point_of(1), point_of(2), point_of(3)};
    return {{p[0].x, p[1].x, p[2].x, p[3].x}, {p[0].y, p[1].y, p[2].y, p[3].y}};
  }
};

inline LanePoint operator+(const LanePoint& a, const LanePoint& b) { return {a.x + b.x, a.y + b.y}; }
inline LanePoint operator-(const LanePoint& a, const LanePoint& b) { return {a.x - b.x, a.y - b.y}; }
inline LanePoint operator*(const Lanes& s, const LanePoint& a) { return {s * a.x, s * a.y}; }
inline LanePoint operator*(double s, const LanePoint& a) { return {s * a.x, s * a.y}; }
inline Lanes dot(const LanePoint& a, const LanePoint& b) { return a.x * b.x + a.y * b.y; }
inline Lanes length(const LanePoint& a) { return root_of(dot(a, a)); }

using LaneBarycentric = std::array<Lanes, 3>;

/// The shapes of a cell in each lane.
struct CellShapes {
  std::array<LanePoint, 3> corners, bulges;

  template <class CellOf>
  static CellShapes of(const CellOf& cell_of) {
    CellShapes shapes;
    for (int k = 0; k < 3; ++k) {
      shapes.corners[k] = LanePoint::of([&](int lane) { return cell_of(lane).corners[k]; });
      shapes.bulges[k] = LanePoint::of([&](int lane) { return cell_of(lane).bulges[k]; });
    }
    return shapes;
  }

  static CellShapes of(const Cell& cell) {
    return of([&](int) -> const Cell& { return cell; });
  }
};

/// The map from the reference triangle at one point of a cell, and how the loop flux u gives the flux density there.
///
/// u is the flux for each metre of depth in a planar model, and for each radian in an axisymmetric one. The code works
/// with G = scale grad(u), which is B turned by a right angle and so has the same size.
struct PointMap {
  LanePoint of_first, of_second;  // G for a unit derivative of u by the coordinate 1, and by the coordinate 2
  Lanes volume;                   // of the whole machine, for a quadrature point of weight 1; m^3
  Lanes scale;                    // 1, or 1 / radius
  LanePoint at;

  PointMap() = default;

  PointMap(const Drawing& drawing, const CellShapes& cell, const LaneBarycentric& s) {
    const std::array<LanePoint, 3>& p = cell.corners;
    const std::array<LanePoint, 3>& b = cell.bulges;
    at = s[0] * p[0] + s[1] * p[1] + s[2] * p[2] + 4 * (s[1] * s[2] * b[0] + s[2] * s[0] * b[1] + s[0] * s[1] * b[2]);
    const LanePoint u = p[1] - p[0] + 4 * (s[2] * (b[0] - b[1]) + (s[0] - s[1]) * b[2]);
    const LanePoint v = p[2] - p[0] + 4 * (s[1] * (b[0] - b[2]) + (s[0] - s[2]) * b[1]);
    const Lanes twice_area = u.x * v.y - u.y * v.x;
    scale = drawing.axisymmetric ? 1 / at.x : 1;
    const Lanes factor = scale / twice_area;
    of_first = factor * LanePoint{v.y, -v.x};
    of_second = factor * LanePoint{-u.y, u.x};
    volume = twice_area / 2 * sweep_of(drawing);
  }

  /// The length that the plane is swept along here, in all copies together.
  Lanes sweep_of(const Drawing& drawing) const {
    return drawing.multiplicity() * (drawing.axisymmetric ? 2 * pi * at.x : drawing.depth);
  }

  /// From the gradient on the reference triangle to G.
  LanePoint turned(const LanePoint& slopes) const { return slopes.x * of_first + slopes.y * of_second; }

  /// The transpose of `turned`.
  LanePoint by_slopes(const LanePoint& by_turned) const {
    return {dot(of_first, by_turned), dot(of_second, by_turned)};
  }
};

inline Point flux_density_from(const Drawing& drawing, Point turned) {
  return (drawing.axisymmetric ? 1 : -1) * left_of(turned);
}

/// The inverse of `flux_density_from`, which is also its transpose.
inline Point turned_from(const Drawing& drawing, Point b) { return (drawing.axisymmetric ? -1 : 1) * left_of(b); }

}  // namespace emnet
