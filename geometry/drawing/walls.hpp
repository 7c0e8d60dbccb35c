#pragma once

#include <array>
#include <optional>
#include <vector>

#include "base/core/error.hpp"
#include "geometry/drawing/point.hpp"

namespace emnet {

struct Drawing;

/// A straight line across x or y at which space ends.
struct Wall {
  enum class Kind {
    none,
    flux_tight,   // A = 0: no flux crosses it
    flux_normal,  // no H along it, as on ideal iron
    periodic,
    antiperiodic,
    far,  // closes a channel between two other walls, where the field has died away
  };
  Kind kind = Kind::none;
  double at = 0;  // m

  bool exists() const { return kind != Kind::none; }
  bool repeats() const { return kind == Kind::periodic || kind == Kind::antiperiodic; }
};

/// The coordinate of a point along x (0) or y (1).
inline double coordinate(Point p, size_t axis) { return axis == 0 ? p.x : p.y; }
inline Point unit_along(size_t axis) { return axis == 0 ? Point{1, 0} : Point{0, 1}; }

struct Walls {
  std::array<std::array<Wall, 2>, 2> sides;  // left and right, then bottom and top
  int periods = 1;                           // how many the results are summed over
  Location where;

  bool any() const { return bound(0) || bound(1); }
  bool bound(size_t axis) const { return sides[axis][0].exists() || sides[axis][1].exists(); }
  /// Whether some wall is flux-tight or flux-normal, and so acts on a body as its mirror image would.
  bool any_reflects() const;
  bool has(Wall::Kind kind) const;
  bool contain(Point p, double margin = 0) const;
  /// Whether the point is within `margin` of a wall that is flux-tight or flux-normal.
  bool reflect_at(Point p, double margin) const;

  /// The axis along which the drawing repeats; at most one does.
  std::optional<size_t> periodic_axis() const;
  /// These need such an axis. `period_at` counts from the period between the walls, which is 0.
  Interval window() const;
  Point period() const { return window().width() * unit_along(*periodic_axis()); }
  double period_at(Point p) const;
  /// -1 where the field is the reverse of that between the walls.
  double sign_of(double period) const;
};

/// The drawing's walls, and far ones across the open ends of a channel between two of them. `reached` must stay inside.
Walls with_closed_ends(const Drawing& drawing, const Box& reached);

/// Replaces each region by all its copies that meet the period between the walls, and returns each copy's original.
std::vector<int> repeat_over_period(Drawing& drawing);

}  // namespace emnet
