#pragma once

#include "elements/network/region_field.hpp"
#include "networks/drawing/drawing_reader.hpp"

namespace emnet {

/// Whether any field could make `warn_of_guessed_curves` warn.
bool may_leave_its_curves(const DrawingReader& reader);

/// Warns of each material that is driven beyond its table, and of each magnet past its coercivity.
void warn_of_guessed_curves(const DrawingReader& reader, const std::vector<RegionField>& fields, Warnings& warnings);

}  // namespace emnet
