#pragma once

#include "geometry/solid/plan_mesh.hpp"

namespace emnet {

struct Blocks;

/// An edge of a block that lies on a sharp edge of iron or of a magnet, where the field is singular.
struct SharpEdge {
  static constexpr int whole_range = -1;

  int line;          // the same for all blocks round it
  size_t axis;       // that it runs along
  bool is_reversed;  // against the line
  /// Along each coordinate: 0 or 1 for the end at which it lies. At a triangle's tip it has all of u too.
  std::array<int, 3> ends;
};

/// For each block.
std::vector<std::vector<SharpEdge>> find_sharp_edges(const Blocks& blocks);

}  // namespace emnet
