#pragma once

#include <span>
#include <vector>

#include "elements/fem2d/sliding_interface.hpp"
#include "solver/linalg/block_pattern.hpp"

namespace emnet {

/// A symmetric matrix over a space, kept unassembled: a block for each cell, and one for each interface segment.
/// It does not know which bilinear form fills it, and two matrices over one space have their values in the same order.
class CellMatrix {
 public:
  using Space = CellSpace<network_order>;

  /// All 0, and without interface blocks. The space must outlive it.
  explicit CellMatrix(const Space& space);

  /// The element matrices of a batch, as `CellSpace::write_block` writes them.
  Lanes* block_of(size_t batch) { return &values_[batch * entries_per_cell]; }

  /// Replaces the interface blocks. There is one for each segment.
  void set_interface_blocks(std::span<const InterfaceSegment> segments,
                            std::span<const NitscheBlock<network_order>> blocks);

  /// The blocks of the saturating cells are marked as varying.
  const BlockPattern& pattern() const { return pattern_; }
  const double* values() const { return numbers_of(values_.data()); }

 private:
  static constexpr int entries_per_cell = Space::cell_size * (Space::cell_size + 1) / 2;

  const Space& space_;
  BlockPattern pattern_;
  std::vector<Lanes> values_;  // the blocks of the batches, and then those of the segments
};

}  // namespace emnet
