#pragma once

#include <vector>

#include "base/error.hpp"
#include "materials/bh_curve.hpp"

namespace emnet {

/// Repairs the rows, which were written at `places`, and reports there. `whole` is the place of the table itself.
std::vector<BhPoint> checked_bh_table(const std::vector<BhPoint>& rows, const std::vector<Location>& places,
                                      const Location& whole, Warnings& warnings);

/// Two columns, H in A/m and then B in T, unless a header gives another order or other units.
std::vector<BhPoint> read_bh_file(const SourceFile& file, Warnings& warnings);

}  // namespace emnet
