#pragma once

#include "geometry/solid/plan_mesh.hpp"

namespace emnet {

/// A saddle winding's source field for one ampere in one block: T = share grad(g). Here g rises by the turns across
/// the copper's width, and the share falls from 1 in the opening to 0 outside the copper.
///
/// Within iron, even a trace of curl would drive a large flux. So g is interpolated on the block's nine nodes in the
/// plan. It is then one of the mesh's own potentials, and T in the opening is exactly the gradient of one.
class SaddlePatch {
 public:
  /// Nothing unless the winding is a saddle, and the plan's cell lies within its outline.
  static std::optional<SaddlePatch> of(const SolidWinding& winding, const PlanMesh& plan, int cell, Interval z);

  int coil() const { return coil_; }
  /// The range of `SolidWinding::depth_at` in the block, with 0 for the opening.
  Interval depths() const;
  /// For a block that counts as lying in the opening, although it may graze the copper.
  void leave_out_copper();

  /// What is the same at all heights.
  struct Column {
    Point slopes;  // of g, by the block's two coordinates in the plan
    double along = 0;
  };
  Column column_at(Point coordinates) const;
  double share_at(const Column& column, double height) const {
    return std::max(0.0, 1 - length(Point{column.along, above_[0] + height * (above_[1] - above_[0])}));
  }

  /// The products of T with the block's three tangents, which no morph changes.
  Vector3 slopes_at(const Vector3& coordinates) const {
    const Column column = column_at(coordinates.in_plane());
    return Vector3::above(share_at(column, coordinates.z) * column.slopes, 0);
  }

 private:
  int coil_ = no_coil;
  std::array<double, 9> potentials_{};  // g
  // How far beyond the opening the nodes lie, as shares of the build.
  std::array<double, 9> along_{};
  std::array<double, 2> above_{};
};

}  // namespace emnet
