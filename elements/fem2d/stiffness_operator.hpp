#pragma once

#include <span>
#include <vector>

#include "elements/fem2d/sliding_interface.hpp"

namespace emnet {

/// The linear part of the stiffness operator of a space, applied cell by cell: the cells that do not saturate, and the
/// coupling across the sliding interfaces. It knows no solution; the saturating cells' part is an `IronState`'s.
template <int Order>
class StiffnessOperator {
 public:
  using Space = CellSpace<Order>;

  /// The mesh must outlive it.
  explicit StiffnessOperator(const Mesh& mesh);

  /// Couples the subdomains where they now face each other.
  void couple(std::span<const InterfaceSegment> segments) { find_nitsche_blocks(space_, segments, nitsche_blocks_); }

  /// Adds K flux to `drop`.
  void add_drop(const Loops& flux, Loops& drop) const;

  const Space& space() const { return space_; }
  /// Of a batch that does not saturate.
  const typename Space::Metrics& metrics_of(size_t batch) const { return metrics_[batch - first_batch_]; }
  /// One for each segment.
  const std::vector<NitscheBlock<Order>>& nitsche_blocks() const { return nitsche_blocks_; }

 private:
  Space space_;
  size_t first_batch_;
  Buffer<typename Space::Metrics> metrics_;
  std::vector<NitscheBlock<Order>> nitsche_blocks_;
};

}  // namespace emnet
