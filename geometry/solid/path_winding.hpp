#pragma once

#include "geometry/drawing/shapes.hpp"
#include "geometry/solid/plan_path.hpp"
#include "geometry/solid/vector3.hpp"

namespace emnet {

/// The shape of a winding that follows a path in the plan, in the winding's own frame and in metres.
///
/// A closed path is the edge of a flat loop's opening, whose flux runs along z. An open one makes a saddle: a loop in
/// the upright wall that stands on the path, whose flux runs to the path's left.
class PathWinding {
 public:
  /// A flat loop, from a path whose last corner is its first. Throws a ValueError for an impossible one.
  static PathWinding loop(std::vector<PolygonCorner> corners, Interval z, double build);
  /// The path runs from the middle of one side to that of the other. Throws a ValueError for an impossible one.
  static PathWinding saddle(const std::vector<PolygonCorner>& corners, Interval z, double build, double width);

  bool is_saddle() const { return !path_.is_closed(); }
  /// Of a saddle, it is continued to the outer faces of the sides.
  const PlanPath& path() const { return path_; }
  /// The copper's length along the flux.
  double width() const { return width_; }

  /// How far beyond a saddle's opening these coordinates lie, as shares of the build, and signed as they are.
  double beyond_along(double along) const;
  double beyond_z(double z) const;

  /// As `SolidWinding::depth_at`.
  double depth_at(const Vector3& p) const;
  Vector3 flux_direction_at(const Vector3& p) const;
  /// In the copper, as a multiple of the turns over the copper's area.
  Vector3 current_at(const Vector3& p) const;

  const Box3& box() const { return box_; }
  /// Above which the source field jumps or bends.
  const std::vector<Curve>& plan_curves() const { return plan_curves_; }

  /// Quadrilaterals through the copper, in order round the loop.
  std::vector<std::array<Vector3, 4>> sections() const;
  /// Points in the copper and `aside` from its faces, at which the source field differs from any other winding's.
  std::vector<Vector3> telling_points(double aside) const;

 private:
  PathWinding(PlanPath path, Interval z, double build, double width);

  void add_outline(const Curve& curve);
  void refuse_overlap(const std::vector<Curve>& outline, double reach) const;
  void add_joints();
  std::vector<std::array<Vector3, 4>> sections_of_saddle() const;

  PlanPath path_;
  Interval z_;
  double build_, width_;
  std::vector<PlanPath::Strip> left_, right_;  // a loop runs anticlockwise, and has copper on its right only
  std::vector<Curve> plan_curves_;
  Box3 box_;
};

}  // namespace emnet
