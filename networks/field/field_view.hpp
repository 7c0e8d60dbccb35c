#pragma once

#include <array>
#include <functional>
#include <optional>
#include <vector>

#include "geometry/drawing/drawing.hpp"

namespace emnet {

struct FieldValue {
  Point b;  // T
  Point h;  // A/m
};

/// A triangle of the whole machine, where it stands now. Its sides may be parabolas.
class FieldCell {
 public:
  using Place = std::array<double, 3>;  // barycentric coordinates

  static constexpr std::array<Place, 3> corners{{{1, 0, 0}, {0, 1, 0}, {0, 0, 1}}};
  static constexpr Place centre{1.0 / 3, 1.0 / 3, 1.0 / 3};
  static Place halfway(const Place& a, const Place& b) {
    return {(a[0] + b[0]) / 2, (a[1] + b[1]) / 2, (a[2] + b[2]) / 2};
  }

  virtual ~FieldCell() = default;

  virtual Point position(const Place& place) const = 0;
  virtual FieldValue field(const Place& place) const = 0;

  /// The flux function, in Wb: the vector potential times the depth, or times the circumference about the axis.
  virtual double flux(const Place& place) const = 0;

  int region = no_region;         // in the drawing as it was read
  int solved_region = no_region;  // in `FieldView::drawing`: the region that symmetry has made this one of
  size_t solved_cell = 0;         // the same for all copies of a cell
  bool is_curved = false;
};

/// |B| over one region of a drawing.
struct RegionFluxDensity {
  double volume = 0;  // m^3; the rest is 0 where this is
  double mean = 0;    // T
  double peak = 0;    // the largest mean over one cell
};

/// The field of a solution, with every symmetry unfolded. Pictures, files and the interfaces read a field through this
/// alone. Lengths are in metres. The view lasts until the next call to its solver.
///
/// To follow a point of the iron through time on one mesh, solve with `ModelSolver::solve_on_same_mesh`.
class FieldView {
 public:
  virtual ~FieldView() = default;

  /// As it stood when the mesh was made.
  virtual const Drawing& drawing() const = 0;

  /// With a linear period, the cells cover the space between the walls and at least one more period on either side.
  virtual void for_each_cell(const std::function<void(const FieldCell&)>& visit) const = 0;

  /// Nothing beyond a wall, the far boundary or the axis.
  virtual std::optional<FieldValue> at(Point point) const = 0;

  /// The move that has taken a body from where it is drawn to where it stands now.
  virtual Pose pose_of(int body) const = 0;

  /// For each region of the drawing as it was read.
  virtual std::vector<RegionFluxDensity> regions() const = 0;

  /// At a point that is fixed in a body. The point and the vectors are in the body's own frame, as it is drawn.
  std::optional<FieldValue> in_body(int body, Point point) const {
    const Pose pose = pose_of(body);
    const std::optional<FieldValue> value = at(pose(point));
    if (!value) return std::nullopt;
    return FieldValue{turned(value->b, pose.inverse().turn), turned(value->h, pose.inverse().turn)};
  }
};

}  // namespace emnet
