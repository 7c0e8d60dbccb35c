#pragma once

#include <span>
#include <vector>

#include "elements/fem2d/cell_space.hpp"

namespace emnet {

/// A stretch of a sliding cut between two neighbouring corners of either zone, where one cell faces one other.
struct GapSegment {
  std::array<int, 2> cells;  // below the cut and above it
  std::array<int, 2> sides;
  std::array<std::array<double, 2>, 2> spans;  // for each cell, where along its side the segment starts and ends
  double sign;                                 // -1 across an antiperiodic seam
  double width;                                // m
};

/// `offsets` holds how far each zone has slid.
std::vector<GapSegment> find_gap_segments(const Mesh& mesh, std::span<const double> offsets);

/// A segment's reluctance matrix over the loops of both its cells, which joins them by Nitsche's method (1971): it is
/// symmetric, keeps the energy convex, and vanishes for the exact field.
template <int Order>
struct GapBlock {
  static constexpr int size = 2 * Basis<Order>::size;

  std::array<int, size> indices;

  /// The matrix is the sum over the lanes, which are points along the segment, of `jump mixed' + mixed jump'`.
  /// Both have the loops' signs in them.
  std::array<Lanes, size> jump, mixed;

  /// Adds the MMFs that these fluxes need.
  void add_drop(const Loops& flux, Loops& drop) const {
    Lanes by_jump = 0;
    Lanes by_mixed = 0;
    for (int k = 0; k < size; ++k) {
      by_jump += jump[k] * flux.data()[indices[k]];
      by_mixed += mixed[k] * flux.data()[indices[k]];
    }
    for (int k = 0; k < size; ++k) drop.data()[indices[k]] += (jump[k] * by_mixed + mixed[k] * by_jump).sum();
  }

  double entry(int i, int j) const { return (jump[i] * mixed[j] + mixed[i] * jump[j]).sum(); }
};

template <int Order>
void find_gap_blocks(const CellSpace<Order>& space, std::span<const GapSegment> segments,
                     std::vector<GapBlock<Order>>& blocks);

}  // namespace emnet
