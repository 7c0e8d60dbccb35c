#pragma once

#include <functional>

#include "geometry/solid/winding.hpp"

namespace emnet {

/// The surface of a winding along a path, after `move`, as quadrilaterals with their corners in order.
void for_each_copper_facet(const SolidWinding& winding, const Isometry& move,
                           const std::function<void(const std::array<Vector3, 4>&)>& visit);

}  // namespace emnet
