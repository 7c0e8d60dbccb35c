#pragma once

#include "geometry/drawing/drawing.hpp"
#include "networks/drawing/shape_reader.hpp"

namespace emnet {

/// Reads what lies round a drawing's regions, which must be read already: `walls`, the `symmetry` of a drawing that is
/// not rotary, and `applied_field`. Throws an InputError where they contradict each other or the drawing.
void read_surroundings(const YamlNode& geometry, EntryWalk& walk, ShapeReader sizes, Drawing& drawing,
                       Warnings& warnings);

}  // namespace emnet
