#pragma once

#include <span>

#include "elements/fem2d/field_values.hpp"
#include "networks/fem2d/drawn_shape.hpp"

namespace emnet {

/// Warns if the coil currents do not sum to zero, where that makes the results depend on the far boundary.
void warn_of_net_current(const Drawing& drawing, const Mesh& mesh, std::span<const double> currents,
                         Warnings& warnings);

}  // namespace emnet
