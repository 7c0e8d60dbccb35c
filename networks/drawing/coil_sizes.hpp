#pragma once

#include <vector>

#include "geometry/drawing/drawing.hpp"
#include "geometry/solid/solid.hpp"

namespace emnet {

/// What a coil's regions add up to.
struct CoilSize {
  int regions = 0;
  double turns = 0;         // a planar turn has two sides, of which a drawing may show one
  double area = 0;          // m^2, of all that is visible
  double turn_density = 0;  // 1/m^2, in its densest region
};

std::vector<CoilSize> coil_sizes(const Drawing& drawing);
/// A winding's area is that of one section through its copper.
std::vector<CoilSize> coil_sizes(const Solid& solid);

}  // namespace emnet
