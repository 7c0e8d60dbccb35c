#pragma once

#include <vector>

#include "materials/laws/material.hpp"
#include "materials/readers/bh_repair.hpp"

namespace emnet {

/// Whether the rows are a magnet's: they reach a negative H, and B is positive somewhere that H is not.
bool is_demagnetization_curve(const std::vector<BhPoint>& rows);

/// Makes a magnet's rows, listed from either end, a table that rises strictly in H and B. Throws a ValueError with the
/// row's index for what is more than noise.
RepairedTable repair_demagnetization_curve(const std::vector<BhPoint>& rows);

/// The steel or the magnet of a repaired table.
Material material_from(const std::vector<BhPoint>& points, Interpolation interpolation);

}  // namespace emnet
