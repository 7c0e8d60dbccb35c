#pragma once

#include "geometry/painting.hpp"

namespace emnet {

/// Throws an InputError that names a region or a body which contradicts the drawing's declared symmetry.
void check_symmetry(const Drawing& drawing, const Painting& painting);

/// An angle for the first side of the sector that is solved, as far from all corners as can be.
double clearest_sector_start(const Drawing& drawing, const Painting& painting);

}  // namespace emnet
