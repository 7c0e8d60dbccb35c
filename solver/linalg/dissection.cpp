#include "solver/linalg/dissection.hpp"

#include <algorithm>
#include <cmath>
#include <limits>
#include <numeric>

#include "base/core/profile.hpp"

namespace emnet {
namespace {

class Dissection {
 public:
  Dissection(const BlockPattern& pattern, std::span<const std::vector<double>> coordinates)
      : pattern_(pattern), coordinates_(coordinates), holders_(pattern.size()), spans_(pattern.size()) {
    for (const BlockPattern::Block& block : pattern.blocks()) {
      for (const int unknown : pattern.unknowns_of(block)) ++holders_[unknown];
    }
    std::vector<int> all(pattern.blocks().size());
    std::iota(all.begin(), all.end(), 0);
    order.reserve(pattern.size());
    part(all);
  }

  std::vector<int> order;

 private:
  /// The first and the last place of the blocks that hold an unknown.
  struct Span {
    int first = -1, last = 0;
  };

  std::span<const int> unknowns_of(int block) const { return pattern_.unknowns_of(pattern_.blocks()[block]); }

  /// The best place to part blocks in this order, and what that costs.
  std::pair<double, size_t> best_place(std::span<const int> blocks) {
    seen_.clear();
    for (int place = 0; place < std::ssize(blocks); ++place) {
      for (const int unknown : unknowns_of(blocks[place])) {
        Span& span = spans_[unknown];
        if (span.first < 0) {
          span.first = place;
          seen_.push_back(unknown);
        }
        span.last = place;
      }
    }
    std::vector<int> opened(blocks.size());
    std::vector<int> closed(blocks.size());
    for (const int unknown : seen_) {
      ++opened[spans_[unknown].first];
      ++closed[spans_[unknown].last];
      spans_[unknown].first = -1;
    }
    std::pair best{std::numeric_limits<double>::infinity(), blocks.size() / 2};
    double before = 0;
    double shared = 0;
    for (size_t place = 1; place < blocks.size(); ++place) {
      before += closed[place - 1];
      shared += opened[place - 1] - closed[place - 1];
      const double after = static_cast<double>(seen_.size()) - before - shared;
      const bool is_lopsided = 8 * std::min(place, blocks.size() - place) < blocks.size();
      if (const double cost = shared / (before * after + 1); cost < best.first && !is_lopsided) best = {cost, place};
    }
    return best;
  }

  void part(std::span<int> blocks) {
    if (blocks.size() <= 2) return take(blocks);
    std::vector<int> sorted(blocks.begin(), blocks.end());
    std::pair best{std::numeric_limits<double>::infinity(), blocks.size() / 2};
    for (const std::vector<double>& coordinate : coordinates_) {
      std::ranges::sort(sorted, {}, [&](int block) { return std::pair(coordinate[block], block); });
      const std::pair found = best_place(sorted);
      if (!(found.first < best.first)) continue;
      best = found;
      std::ranges::copy(sorted, blocks.begin());
    }
    part(blocks.first(best.second));
    part(blocks.subspan(best.second));
    take(blocks);
  }

  /// Lists the unknowns that no other blocks hold, and that are not listed yet.
  void take(std::span<const int> blocks) {
    for (const int block : blocks) {
      for (const int unknown : unknowns_of(block)) {
        if (--holders_[unknown] == 0) order.push_back(unknown);
      }
    }
    for (const int block : blocks) {
      for (const int unknown : unknowns_of(block)) holders_[unknown] += holders_[unknown] > 0 ? 1 : 0;
    }
  }

  const BlockPattern& pattern_;
  std::span<const std::vector<double>> coordinates_;
  std::vector<int> holders_;  // for each unknown, its count of blocks; 0 or less once it is listed
  std::vector<Span> spans_;
  std::vector<int> seen_;
};

}  // namespace

std::vector<int> dissect(const BlockPattern& pattern, std::span<const std::vector<double>> coordinates) {
  const PhaseTimer timer(Phase::ordering);
  return Dissection(pattern, coordinates).order;
}

}  // namespace emnet
