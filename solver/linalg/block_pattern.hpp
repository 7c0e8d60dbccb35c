#pragma once

#include <array>
#include <span>
#include <vector>

namespace emnet {

/// The sparsity pattern of a symmetric matrix that is a sum of small dense blocks, such as element matrices. Their
/// values stand in one array of the caller's.
class BlockPattern {
 public:
  static constexpr int dirichlet = -1;  // in place of an unknown that is fixed at 0: its row is left out
  /// For `for_each_entry`.
  static constexpr int largest_block = 12;

  /// Entry (i, j), with j <= i, is the value at `first_value + stride * (i * (i + 1) / 2 + j)`.
  struct Block {
    int first_unknown, size;
    int first_value, stride;
    bool varies;  // whether its values change between factorizations
  };

  /// Only the first `leading` unknowns are ordered for little fill; any other is eliminated as soon as it can be.
  void reset(int size, int leading) {
    size_ = size;
    leading_ = leading;
    keep_first(0);
  }

  void add(std::span<const int> unknowns, int first_value, int stride, bool varies) {
    blocks_.push_back(
        {static_cast<int>(unknowns_.size()), static_cast<int>(unknowns.size()), first_value, stride, varies});
    unknowns_.insert(unknowns_.end(), unknowns.begin(), unknowns.end());
  }

  void keep_first(size_t count) {
    if (count >= blocks_.size()) return;
    unknowns_.resize(blocks_[count].first_unknown);
    blocks_.resize(count);
  }

  /// The order in which to eliminate all unknowns. If it is empty, the solver chooses one.
  std::vector<int> order;

  int size() const { return size_; }
  int leading() const { return leading_; }
  const std::vector<Block>& blocks() const { return blocks_; }
  std::span<const int> unknowns_of(const Block& block) const {
    return {unknowns_.data() + block.first_unknown, static_cast<size_t>(block.size)};
  }

  /// Calls `visit(label_of(row), label_of(column), value's index)` for each entry of a block, which stands for itself
  /// and its mirror image. Where a block names one unknown twice, both fall on the diagonal, and the entry is visited
  /// twice.
  template <class LabelOf, class Visit>
  void for_each_entry(const Block& block, const LabelOf& label_of, const Visit& visit) const {
    std::array<int, largest_block> unknowns;
    std::array<int, largest_block> columns;  // their values' distance from the start of a row
    std::array<decltype(label_of(0)), largest_block> labels;
    int count = 0;
    for (int i = 0, row = block.first_value; i < block.size; row += ++i * block.stride) {
      const int unknown = unknowns[count] = unknowns_[block.first_unknown + i];
      if (unknown == dirichlet) continue;
      const auto label = labels[count] = label_of(unknown);
      columns[count] = i * block.stride;
      for (int j = 0; j < count; ++j) {
        visit(label, labels[j], row + columns[j]);
        if (unknown == unknowns[j]) visit(label, label, row + columns[j]);
      }
      visit(label, label, row + columns[count++]);
    }
  }

 private:
  int size_ = 0, leading_ = 0;
  std::vector<Block> blocks_;
  std::vector<int> unknowns_;
};

}  // namespace emnet
