#pragma once

#include "solver/linalg/block_pattern.hpp"

namespace emnet {

/// An order of elimination by nested dissection (George, 1973), for blocks that lie in space, such as the cells of a 3D
/// mesh. Each of `coordinates` has a number for each block. The blocks are parted, again and again, at whichever value
/// of whichever coordinate leaves the fewest unknowns in both parts.
std::vector<int> dissect(const BlockPattern& pattern, std::span<const std::vector<double>> coordinates);

}  // namespace emnet
