#pragma once

#include "elements/fem3d/cell_map.hpp"

namespace emnet {

/// Adds a saddle's source field at the Gauss points of a cell, which is these ranges of the patch's block.
inline void add_saddle_field(const SaddlePatch& patch, const std::array<Interval, 3>& ranges, const CellMap& map,
                             PointVectors& field) {
  const auto place = [&](size_t axis, int q) { return ranges[axis].low + ranges[axis].width() * gauss4[q].at; };
  for (int j = 0; j < 4; ++j) {
    std::array<SaddlePatch::Column, lane_count> columns;
    for (int i = 0; i < lane_count; ++i) columns[i] = patch.column_at({place(0, i), place(1, j)});
    const Lanes by_u = Lanes::of([&](int i) { return ranges[0].width() * columns[i].slopes.x; });
    const Lanes by_v = Lanes::of([&](int i) { return ranges[1].width() * columns[i].slopes.y; });
    for (int k = 0; k < 4; ++k) {
      const Lanes share = Lanes::of([&](int i) { return patch.share_at(columns[i], place(2, k)); });
      field[4 * k + j] += map.maps[4 * k + j].gradient({share * by_u, share * by_v, 0});
    }
  }
}

}  // namespace emnet
