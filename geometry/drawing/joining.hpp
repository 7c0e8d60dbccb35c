#pragma once

#include <optional>
#include <vector>

#include "geometry/drawing/drawing.hpp"
#include "geometry/drawing/near_misses.hpp"

namespace emnet {

/// The tolerance model of docs/outlines.md. Joins the outlines that miss each other by rounding, or else by no more
/// than `tolerance`, and makes the drawing's own tolerance fine enough for all that stays apart. There is a sketch for
/// each region. Throws an InputError for a solid that is too thin to keep.
void join_outlines(Drawing& drawing, std::vector<Sketch> sketches, std::optional<double> tolerance, Warnings& warnings);

/// The rounding of corners that are printed to `last_place` and reach to `largest`, all in metres. It is 0 where the
/// last place is so coarse that the corners must be round numbers by design.
double rounding_of(double last_place, double largest);

}  // namespace emnet
