#pragma once

#include "base/core/dual.hpp"

namespace emnet {

/// A tooth, unrolled along the gap. Flux reaches a point at the distance d beside it by an arc of the length
/// flank_angle d, up to d = reach; farther out it runs straight down to the slot's bottom.
struct ToothProfile {
  Dual half_width;
  Dual half_pitch;
  Dual flank_angle;  // rad
  Dual reach;        // infinite where the arcs have no limit
  Dual height;
};

/// The integral of dx / (length of the flux line at x) over the stretch where the two teeth's pitches overlap, the
/// second's centre being `offset` past the first's. Times mu0 and the depth, it is their permeance.
Dual tooth_pair_shape(const ToothProfile& first, const ToothProfile& second, const Dual& gap, const Dual& offset);

}  // namespace emnet
