#pragma once

#include <span>
#include <vector>

#include "field/cell_space.hpp"

namespace emnet {

/// A stretch of a sliding cut between two neighbouring corners of either zone, where one cell faces one other.
struct GapSegment {
  std::array<int, 2> cells;  // below the cut and above it
  std::array<int, 2> sides;
  std::array<std::array<double, 2>, 2> spans;  // for each cell, where along its side the segment starts and ends
  double sign;                                 // -1 across an antiperiodic seam
};

/// `offsets` holds how far each zone has slid.
std::vector<GapSegment> find_gap_segments(const Mesh& mesh, std::span<const double> offsets);

/// A segment's reluctance matrix over the loops of both its cells, which joins them by Nitsche's method (1971): it is
/// symmetric, keeps the energy convex, and vanishes for the exact field.
template <int Order>
struct GapBlock {
  static constexpr int size = 2 * Basis<Order>::size;

  std::array<int, size> indices;
  Eigen::Matrix<double, size, size> reluctance;  // with the loops' signs in it

  GapBlock(const CellSpace<Order>& space, const GapSegment& segment);
};

}  // namespace emnet
