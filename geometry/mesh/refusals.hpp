#pragma once

#include <span>

#include "geometry/drawing/domain.hpp"

namespace emnet {

// Each throws an InputError that names the region to blame.

/// For a place where the borders cannot be told apart.
[[noreturn]] void refuse_near(const Domain& domain, Point p);

/// For outlines that need too many cells. `chords` has the number of pieces that each border is cut into.
[[noreturn]] void refuse_as_too_fine(const Domain& domain, std::span<const size_t> chords);

}  // namespace emnet
