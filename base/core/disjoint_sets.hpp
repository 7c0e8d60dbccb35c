#pragma once

#include <algorithm>
#include <numeric>
#include <vector>

namespace emnet {

/// Union-find, in which a set's smallest member stands for it.
class DisjointSets {
 public:
  explicit DisjointSets(size_t size = 0) { reset(size); }

  void reset(size_t size) {
    parent_.resize(size);
    std::iota(parent_.begin(), parent_.end(), 0);
  }

  int find(int member) {
    while (parent_[member] != member) member = parent_[member] = parent_[parent_[member]];
    return member;
  }

  /// False if they were one set already.
  bool join(int a, int b) {
    a = find(a);
    b = find(b);
    parent_[std::max(a, b)] = std::min(a, b);
    return a != b;
  }

 private:
  std::vector<int> parent_;
};

}  // namespace emnet
