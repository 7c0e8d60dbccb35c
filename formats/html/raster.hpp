#pragma once

#include <string>

#include "formats/svg/field_layers.hpp"

namespace emnet {

/// |B| on a grid over the picture, for the value under the pointer: top * (byte / 255)^2.
struct Raster {
  static constexpr int step = 2;  // pixels

  int width = 0;
  double top = 0;  // T
  std::string bytes;
};

/// `size` is the plot's, in pixels.
Raster raster_of(const SampledField& field, Point size);

}  // namespace emnet
