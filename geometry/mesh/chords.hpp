#pragma once

#include <vector>

#include "geometry/drawing/domain.hpp"

namespace emnet {

/// The length that sizes along a border are shares of: the drawing's radius, or less beside a much smaller region.
double local_scale(const Domain& domain, const Domain::Border& border);

/// For each border, the parameters from 0 to 1 at which it is cut into chords. They are short enough to follow an arc
/// without crossing its neighbours, and along a sliding interface to resolve whatever may pass it.
std::vector<std::vector<double>> cut_into_chords(const Domain& domain);

}  // namespace emnet
