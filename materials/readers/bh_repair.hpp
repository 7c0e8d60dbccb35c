#pragma once

#include <string>
#include <vector>

#include "materials/laws/bh_curve.hpp"

namespace emnet {

inline constexpr double refused_polarization = 5;  // T; twice that of the strongest alloy

struct RepairedTable {
  struct Change {
    size_t row;  // an index into the rows given
    std::string what;
  };

  std::vector<BhPoint> points;
  std::vector<Change> changes;
};

/// Makes measured rows a table that BhCurve accepts: adds the origin, and leaves out repeated rows and those that noise
/// has made flatter than vacuum. Throws a ValueError with the row's index for what is more than noise.
RepairedTable repair_bh_table(const std::vector<BhPoint>& rows);

}  // namespace emnet
