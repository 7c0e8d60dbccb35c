#pragma once

#include <cstdint>

#include "networks/field/solid_view.hpp"
#include "networks/format/model.hpp"

namespace emnet {

/// The surface of a solid with |B| just under it, for the view that turns. Each face is a grid of points.
struct SolidSurface {
  static constexpr int most_steps = 65535;
  static constexpr int most_levels = 255;

  /// A coil, or the regions that have one name, or those of one material that have none.
  struct Part {
    std::string name;
    std::string_view colour;

    bool operator==(const Part&) const = default;
  };

  std::vector<Part> parts;
  std::vector<int> faces;  // of each in turn: its part, and its numbers of columns and of rows of points
  Vector3 corner;          // of a box round all, in the model's unit
  double step = 0;         // likewise
  double top = 0;          // T

  /// Of each point of each face, row by row: x, y and z in steps from the corner, and the level of |B|, which is
  /// top * (level / most_levels)^2.
  std::array<std::vector<std::uint16_t>, 4> points;
};

SolidSurface surface_of(const Model& model, const UsedMaterials& materials, SolidView& view);

}  // namespace emnet
