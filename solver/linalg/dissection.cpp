#include "solver/linalg/dissection.hpp"

#include <tbb/enumerable_thread_specific.h>
#include <tbb/parallel_invoke.h>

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
      : pattern_(pattern), coordinates_(coordinates), holders_(pattern.size()) {
    for (const BlockPattern::Block& block : pattern.blocks()) {
      for (const int unknown : pattern.unknowns_of(block)) ++holders_[unknown];
    }
    blocks_.resize(pattern.blocks().size());
    depths_.resize(blocks_.size());
    std::iota(blocks_.begin(), blocks_.end(), 0);
    part(0, blocks_.size(), 0);
    list_unknowns();
  }

  std::vector<int> order;

 private:
  /// The first and the last place of the blocks that hold an unknown.
  struct Span {
    int first = -1, last = 0;
  };

  struct Scratch {
    std::vector<Span> spans;  // for each unknown
    std::vector<int> seen, opened, closed;
  };

  std::span<const int> unknowns_of(int block) const { return pattern_.unknowns_of(pattern_.blocks()[block]); }

  /// The best place to part blocks in this order, and what that costs.
  std::pair<double, size_t> best_place(std::span<const int> blocks) {
    auto& [spans, seen, opened, closed] = scratches_.local();
    spans.resize(pattern_.size());
    seen.clear();
    for (int place = 0; place < std::ssize(blocks); ++place) {
      for (const int unknown : unknowns_of(blocks[place])) {
        Span& span = spans[unknown];
        if (span.first < 0) {
          span.first = place;
          seen.push_back(unknown);
        }
        span.last = place;
      }
    }
    opened.assign(blocks.size(), 0);
    closed.assign(blocks.size(), 0);
    for (const int unknown : seen) {
      ++opened[spans[unknown].first];
      ++closed[spans[unknown].last];
      spans[unknown].first = -1;
    }
    std::pair best{std::numeric_limits<double>::infinity(), blocks.size() / 2};
    double before = 0;
    double shared = 0;
    for (size_t place = 1; place < blocks.size(); ++place) {
      before += closed[place - 1];
      shared += opened[place - 1] - closed[place - 1];
      const double after = static_cast<double>(seen.size()) - before - shared;
      const bool is_lopsided = 8 * std::min(place, blocks.size() - place) < blocks.size();
      if (const double cost = shared / (before * after + 1); cost < best.first && !is_lopsided) best = {cost, place};
    }
    return best;
  }

  // NOLINTNEXTLINE(misc-no-recursion): each part has at most seven eighths of the blocks
  void part(size_t first, size_t count, int depth) {
    constexpr size_t least_shared = 64;
    if (count <= 2) return;
    const std::span<int> blocks(&blocks_[first], count);
    std::vector<std::pair<double, int>> keys(count);
    std::vector<int> sorted(count);
    std::pair best{std::numeric_limits<double>::infinity(), count / 2};
    for (const std::vector<double>& coordinate : coordinates_) {
      for (size_t k = 0; k < count; ++k) keys[k] = {coordinate[blocks[k]], blocks[k]};
      std::ranges::sort(keys);
      std::ranges::transform(keys, sorted.begin(), [](const auto& key) { return key.second; });
      const std::pair found = best_place(sorted);
      if (!(found.first < best.first)) continue;
      best = found;
      std::ranges::copy(sorted, blocks.begin());
    }
    depths_[first + best.second] = depth + 1;
    const auto lower = [&] { part(first, best.second, depth + 1); };
    const auto upper = [&] { part(first + best.second, count - best.second, depth + 1); };
    if (count >= least_shared) return tbb::parallel_invoke(lower, upper);
    lower();
    upper();
  }

  /// Each part's unknowns follow those of its two halves.
  void list_unknowns() {
    order.reserve(pattern_.size());
    std::vector<size_t> starts{0};  // of the parts that are still open, each deeper than the last
    for (size_t end = 1; end <= blocks_.size(); ++end) {
      if (end < blocks_.size() && depths_[end] == 0) continue;
      take(starts.back(), end);
      while (starts.size() > 1 && (end == blocks_.size() || depths_[starts.back()] > depths_[end])) {
        starts.pop_back();
        take(starts.back(), end);
      }
      starts.push_back(end);
    }
  }

  /// Lists the unknowns that no other blocks hold, and that are not listed yet.
  void take(size_t first, size_t end) {
    const std::span<const int> blocks(&blocks_[first], end - first);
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
  std::vector<int> blocks_;
  std::vector<int> depths_;   // for each place in `blocks_`, of the cut before it; 0 if there is none
  std::vector<int> holders_;  // for each unknown, its count of blocks; 0 or less once it is listed
  tbb::enumerable_thread_specific<Scratch> scratches_;
};

}  // namespace

std::vector<int> dissect(const BlockPattern& pattern, std::span<const std::vector<double>> coordinates) {
  const PhaseTimer timer(Phase::ordering);
  return Dissection(pattern, coordinates).order;
}

}  // namespace emnet
