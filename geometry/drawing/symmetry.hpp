#pragma once

#include "geometry/drawing/sliding.hpp"

namespace emnet {

/// Throws an InputError that names a region or a body which contradicts the drawing's declared symmetry.
void check_symmetry(const Drawing& drawing, const Painting& painting);

/// The most sectors about the origin that a drawing has, or else a mirror along x or y, for any currents and any
/// position that sliding leads to.
Symmetry find_symmetry(const Drawing& drawing, const Painting& painting, const Sliding& sliding);

/// The middle of the widest range of angles, modulo the pitch, that holds no corner.
double clearest_angle(std::vector<double> angles, double pitch);

/// An angle for the first side of the sector that is solved, as far from all corners as can be.
double clearest_sector_start(const Drawing& drawing, const Painting& painting);

}  // namespace emnet
