#include "solver/linalg/front_tree.hpp"

#include <amd.h>

#include <numeric>
#include <utility>

#include "solver/linalg/lanes.hpp"

namespace emnet {
namespace {

constexpr int none = FrontTree::none;

Groups blocks_by_unknown(const BlockPattern& pattern) {
  return {static_cast<size_t>(pattern.size()), [&](auto add) {
            for (int block = 0; block < std::ssize(pattern.blocks()); ++block) {
              for (const int unknown : pattern.unknowns_of(pattern.blocks()[block])) {
                if (unknown != BlockPattern::dirichlet) add(unknown, block);
              }
            }
          }};
}

/// The leading unknowns by approximate minimum degree, and then the others. The corners of a mesh are a quarter of its
/// loops, and order it as well as all of them do.
std::vector<int> order_of(const BlockPattern& pattern, const Groups& blocks_of) {
  if (!pattern.order.empty()) return pattern.order;
  const int count = pattern.leading();
  std::vector<int> starts(count);
  std::vector<int> lengths(count);
  std::vector<int> last_seen_by(count, none);
  std::vector<int> neighbours;
  for (int own = 0; own < count; ++own) {
    starts[own] = static_cast<int>(neighbours.size());
    last_seen_by[own] = own;
    for (const int block : blocks_of[own]) {
      for (const int other : pattern.unknowns_of(pattern.blocks()[block])) {
        if (other == BlockPattern::dirichlet || other >= count || last_seen_by[other] == own) continue;
        last_seen_by[other] = own;
        neighbours.push_back(other);
      }
    }
    lengths[own] = static_cast<int>(neighbours.size()) - starts[own];
  }

  std::vector<int> order(pattern.size());
  std::iota(order.begin(), order.end(), 0);
  if (count == 0) return order;
  const auto used = static_cast<int>(neighbours.size());
  neighbours.resize(2 * static_cast<size_t>(used) + count);
  std::vector<int> work(6 * static_cast<size_t>(count));
  const auto part = [&](size_t k) { return work.data() + k * count; };
  amd_2(count, starts.data(), neighbours.data(), lengths.data(), static_cast<int>(neighbours.size()), used, part(0),
        part(1), order.data(), part(2), part(3), part(4), part(5), nullptr, nullptr);
  return order;
}

/// In processor cycles, roughly, for one factorization and a few solutions.
double cost_of(int pivots, int border, bool varies) {
  const int p = (pivots + lane_count - 1) / lane_count;
  const int b = (border + lane_count - 1) / lane_count;
  const double panel_tiles = p * (p + 1) / 2.0 + static_cast<double>(p) * b;
  const double border_tiles = b * (b + 1) / 2.0;
  const double products = p * (p * (p / 6.0 + b / 2.0) + border_tiles);
  const double factorization = 100 + 100 * p + 10 * products + 14 * panel_tiles + 30 * border_tiles;
  return (varies ? 1 : 0.3) * factorization + 100 + 12 * panel_tiles + 6 * border;
}

/// Eliminates on paper: taking an unknown joins all that holds it into one front.
class Elimination {
 public:
  struct Front {
    int first_border, border_size, pivot_count;
    bool varies;
    int parent = none;
    bool absorbed = false;  // by its parent
  };

  /// An unknown on a border, and how many of its blocks are in the front.
  struct Share {
    int unknown, blocks;
  };

  explicit Elimination(const BlockPattern& pattern)
      : front_of_unknown(pattern.size(), none),
        front_of_block(pattern.blocks().size(), none),
        pattern_(pattern),
        blocks_of_(blocks_by_unknown(pattern)),
        seen_(pattern.size()),
        joined_(pattern.size() + 1) {
    fronts.reserve(pattern.leading());
    for (int unknown = 0; unknown < pattern.size(); ++unknown)
      seen_[unknown].of = static_cast<int>(blocks_of_[unknown].size());
    for (const int unknown : order_of(pattern, blocks_of_)) {
      if (front_of_unknown[unknown] == none) take(unknown);
    }
  }

  std::span<const Share> border_of(const Front& front) const {
    return {shares_.data() + front.first_border, static_cast<size_t>(front.border_size)};
  }

  std::vector<Front> fronts;
  std::vector<int> front_of_unknown, front_of_block;

 private:
  struct Tally {
    int blocks = 0, of = 0;
  };

  int top_of(int front) {
    while (tops_[front] != front) front = tops_[front] = tops_[tops_[front]];
    return front;
  }

  // Whether an unknown is new to the front, or complete in it, is a toss-up: the loops count rather than branch on it.
  void take(int pivot) {
    const auto own = static_cast<int>(fronts.size());
    tops_.push_back(own);
    Front front{share_count_, 0, 0, false};
    int* const joined = joined_.data();
    Tally* const seen = seen_.data();
    int count = 0;
    const auto join = [&](int unknown, int blocks) {
      joined[count] = unknown;
      count += static_cast<int>(seen[unknown].blocks == 0);
      seen[unknown].blocks += blocks;
    };
    children_.clear();
    for (const int index : blocks_of_[pivot]) {
      if (front_of_block[index] == none) {
        front_of_block[index] = own;
        const BlockPattern::Block& block = pattern_.blocks()[index];
        front.varies = front.varies || block.varies;
        for (const int unknown : pattern_.unknowns_of(block)) {
          if (unknown != BlockPattern::dirichlet) join(unknown, 1);
        }
      } else if (const int child = top_of(front_of_block[index]); child != own) {
        tops_[child] = fronts[child].parent = own;
        children_.push_back(child);
        front.varies = front.varies || fronts[child].varies;
        for (const Share& share : border_of(fronts[child])) join(share.unknown, share.blocks);
      }
    }
    if (count == 0) joined[count++] = pivot;  // in no block, which the factorization will refuse

    if (std::ssize(shares_) < share_count_ + count)
      shares_.resize(shares_.size() + 4 * static_cast<size_t>(pattern_.size()));
    Share* const border = shares_.data() + share_count_;
    int border_size = 0;
    for (const int unknown : std::span(joined, count)) {
      const int blocks = std::exchange(seen[unknown].blocks, 0);
      const int stays = static_cast<int>(blocks < seen[unknown].of);
      border[border_size] = {unknown, blocks};
      border_size += stays;
      front_of_unknown[unknown] = own | -stays;  // `none` has all bits set
    }
    share_count_ += border_size;
    front.border_size = border_size;
    front.pivot_count = count - border_size;
    absorb_children(front);
    fronts.push_back(front);
  }

  /// A few larger fronts with some zeros in them are faster than many tiny ones.
  void absorb_children(Front& front) {
    for (const int index : children_) {
      Front& child = fronts[index];
      child.absorbed = cost_of(front.pivot_count + child.pivot_count, front.border_size, front.varies) <=
                       cost_of(front.pivot_count, front.border_size, front.varies) +
                           cost_of(child.pivot_count, child.border_size, child.varies);
      if (child.absorbed) front.pivot_count += child.pivot_count;
    }
  }

  const BlockPattern& pattern_;
  Groups blocks_of_;
  std::vector<Share> shares_;
  std::vector<int> tops_, children_;
  std::vector<Tally> seen_;  // for each unknown, its blocks in the front that is being made
  std::vector<int> joined_;
  int share_count_ = 0;
};

/// For each front, the number of the one that it has become part of, such that each directly follows its descendants.
std::vector<int> number_fronts(const std::vector<Elimination::Front>& fronts, int& count) {
  std::vector<int> sizes(fronts.size());  // of the subtrees
  count = 0;
  for (size_t f = 0; f < fronts.size(); ++f) {
    sizes[f] += fronts[f].absorbed ? 0 : 1;
    (fronts[f].parent == none ? count : sizes[fronts[f].parent]) += sizes[f];
  }
  std::vector<int> numbers(fronts.size());
  std::vector<int> ends(fronts.size());  // of the numbers that are left for the children
  int end_of_roots = count;
  for (size_t f = fronts.size(); f-- > 0;) {
    int& end = fronts[f].parent == none ? end_of_roots : ends[fronts[f].parent];
    numbers[f] = fronts[f].absorbed ? numbers[fronts[f].parent] : end - 1;
    ends[f] = fronts[f].absorbed ? end : end - 1;
    end -= sizes[f];
  }
  return numbers;
}

}  // namespace

FrontTree::FrontTree(const BlockPattern& pattern) {
  const Elimination elimination(pattern);
  int count = 0;
  const std::vector<int> numbers = number_fronts(elimination.fronts, count);
  parents.resize(count);
  varies.resize(count);
  std::vector<const Elimination::Front*> kept(count);
  for (size_t f = 0; f < numbers.size(); ++f) {
    const Elimination::Front& front = elimination.fronts[f];
    if (front.absorbed) continue;
    kept[numbers[f]] = &front;
    parents[numbers[f]] = front.parent == none ? none : numbers[front.parent];
    varies[numbers[f]] = front.varies;
  }

  const auto by_front = [&](const std::vector<int>& front_of) {
    return Groups(count, [&](auto add) {
      for (int k = 0; k < std::ssize(front_of); ++k) {
        if (front_of[k] != none) add(numbers[front_of[k]], k);
      }
    });
  };
  pivots = by_front(elimination.front_of_unknown);
  blocks = by_front(elimination.front_of_block);
  children = Groups(count, [&](auto add) {
    for (int front = 0; front < count; ++front) {
      if (parents[front] != none) add(parents[front], front);
    }
  });

  // Listing the fronts of each unknown, and those again by front, sorts all borders at once.
  const Groups bordering(pattern.size(), [&](auto add) {
    for (int front = 0; front < count; ++front) {
      for (const Elimination::Share& share : elimination.border_of(*kept[front])) add(share.unknown, front);
    }
  });
  borders = Groups(count, [&](auto add) {
    for (int front = 0; front < count; ++front) {
      for (const int unknown : pivots[front]) {
        for (const int below : bordering[unknown]) add(below, unknown);
      }
    }
  });
}

}  // namespace emnet
