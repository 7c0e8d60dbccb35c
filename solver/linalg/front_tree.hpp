#pragma once

#include <span>
#include <vector>

#include "solver/linalg/block_pattern.hpp"

namespace emnet {

/// Lists of numbers, one for each key.
class Groups {
 public:
  Groups() = default;

  /// `for_each_pair(add)` must call `add(key, member)` for the same pairs each time; a list keeps their order.
  template <class ForEachPair>
  Groups(size_t keys, const ForEachPair& for_each_pair) : starts_(keys + 2) {
    for_each_pair([&](int key, int) { ++starts_[key + 2]; });
    for (size_t k = 2; k < starts_.size(); ++k) starts_[k] += starts_[k - 1];
    members_.resize(starts_.back());
    for_each_pair([&](int key, int member) { members_[starts_[key + 1]++] = member; });
  }

  std::span<const int> operator[](int key) const {
    return {members_.data() + starts_[key], members_.data() + starts_[key + 1]};
  }

 private:
  std::vector<int> starts_, members_;
};

/// The order of elimination of a sum of blocks, as a tree of dense fronts (Duff and Reid, 1983). A front sums some
/// blocks and what its children leave, eliminates its pivots, and leaves a matrix on its border to its parent.
/// Fronts are numbered so that each directly follows its descendants.
struct FrontTree {
  static constexpr int none = -1;

  explicit FrontTree(const BlockPattern& pattern);

  std::vector<int> parents;
  std::vector<bool> varies;  // whether a block of its own or of a descendant does
  Groups children, blocks;
  Groups pivots, borders;  // unknowns, in the order of their elimination
};

}  // namespace emnet
