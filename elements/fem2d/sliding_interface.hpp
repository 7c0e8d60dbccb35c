#pragma once

#include <span>
#include <vector>

#include "elements/fem2d/cell_space.hpp"

namespace emnet {

/// A piece of a sliding interface on which one cell faces one other: it runs between two neighbouring vertices, which
/// may be of either subdomain.
struct InterfaceSegment {
  std::array<int, 2> cells;  // below the interface and above it
  std::array<int, 2> sides;
  std::array<std::array<double, 2>, 2> spans;  // for each cell, where along its side the segment starts and ends
  double sign;                                 // -1 across an antiperiodic seam
  double width;                                // m
};

/// `offsets` holds how far each subdomain has slid.
std::vector<InterfaceSegment> find_interface_segments(const Mesh& mesh, std::span<const double> offsets);

/// A segment's matrix over the loops of both its cells, which couples them by Nitsche's method (1971): it is symmetric,
/// keeps the energy convex, and is consistent with the exact field.
template <int Order>
struct NitscheBlock {
  static constexpr int size = 2 * Basis<Order>::size;

  std::array<int, size> indices;

  /// The matrix is the sum over the lanes, which are Gauss points on the segment, of `jump mixed' + mixed jump'`.
  /// Both have the loops' signs in them.
  std::array<Lanes, size> jump, mixed;

  /// Adds the matrix's product with `flux` to `drop`.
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
void find_nitsche_blocks(const CellSpace<Order>& space, std::span<const InterfaceSegment> segments,
                         std::vector<NitscheBlock<Order>>& blocks);

}  // namespace emnet
