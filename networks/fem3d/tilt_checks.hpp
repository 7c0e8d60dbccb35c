#pragma once

#include "elements/fem3d/solid_mesh.hpp"

namespace emnet {

/// Whether a morph gives the shape that the model would have with its bodies moved.
bool can_morph(const SolidDomain& domain);

/// Throws an InputError unless the morph from the upright bodies has given the tilted ones.
void check_tilts(const SolidDomain& domain, const BlockMorph::Shape& shape);

}  // namespace emnet
