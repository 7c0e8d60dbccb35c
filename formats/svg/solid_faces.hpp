#pragma once

#include "networks/field/solid_view.hpp"

namespace emnet {

/// A face of a solid, cut into quadrilaterals that are flat enough for a picture.
struct FaceGrid {
  const SolidView::Face& face;
  int columns, rows;  // of quadrilaterals

  Point coordinates(int column, int row) const { return {1.0 * column / columns, 1.0 * row / rows}; }
  Vector3 corner(int column, int row) const { return face.position(coordinates(column, row)); }
};

/// The faces of iron, magnets and copper. No side of a quadrilateral is longer than `longest`, in m.
void for_each_face_grid(const SolidView& view, double longest, const std::function<void(const FaceGrid&)>& visit);

}  // namespace emnet
