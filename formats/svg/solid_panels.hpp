#pragma once

#include "networks/field/solid_view.hpp"

namespace emnet {

/// What each pixel of one view of a solid shows.
struct SolidPanel {
  static constexpr int width = 440, height = 360;

  struct Pixel {
    int region = no_region;
    int coil = no_coil;
    double light = 1;                                        // from 0 to 1
    double depth = std::numeric_limits<double>::infinity();  // m, in an oblique view
    bool is_shown = false;
    Vector3 at;  // where its field is
  };

  std::string caption;
  std::vector<Pixel> pixels = std::vector<Pixel>(static_cast<size_t>(width) * height);  // row by row, from the top
};

/// Across an axis, through the middle of the solid or, if that is all air, where most of the solid is cut.
SolidPanel section_of(const SolidView& view, size_t axis);

/// Seen from the side of +x, -y and +z.
SolidPanel oblique_view_of(const SolidView& view);

}  // namespace emnet
