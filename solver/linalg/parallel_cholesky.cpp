#include "solver/linalg/parallel_cholesky.hpp"

#include <tbb/parallel_for.h>

#include <algorithm>
#include <atomic>
#include <utility>

#include "base/core/profile.hpp"
#include "solver/linalg/dense_front.hpp"

namespace emnet {
namespace {

Lanes column_of(const std::array<float, numbers_per_tile>& tile, int column) {
  return Lanes::widened(&tile[static_cast<size_t>(lane_count) * column]);
}

}  // namespace

ParallelCholesky::ParallelCholesky(const BlockPattern& pattern) : tree_(pattern), remainders_(tree_.parents.size()) {
  lay_out();
  map_rows(pattern);
  forecast_memory();
}

void ParallelCholesky::lay_out() {
  for (int index = 0; index < std::ssize(tree_.parents); ++index) {
    const int width = tiles_for(tree_.pivots[index].size());
    const int border = tiles_for(tree_.borders[index].size());
    const double work =
        lane_count * numbers_per_tile * (width * (width * (width / 6.0 + border / 2.0) + border * (border / 2.0)));
    Front front{width, width + border, index, tile_count_, row_count_, work};
    for (const int child : tree_.children[index]) {
      front.first_descendant = std::min(front.first_descendant, fronts_[child].first_descendant);
      front.work += fronts_[child].work;
    }
    fronts_.push_back(front);
    if (tree_.parents[index] == FrontTree::none) roots_.push_back(index);
    tile_count_ += tiles_before(front.height, width);
    row_count_ += front.height;
    operations_ += work;
  }
}

void ParallelCholesky::map_rows(const BlockPattern& pattern) {
  rows_in_parent_.resize(lane_count * row_count_);
  std::vector<int> rows(pattern.size());
  block_rows_ = Groups(pattern.blocks().size(), [&](auto add) {
    for (int index = 0; index < std::ssize(fronts_); ++index) {
      int row = 0;
      for (const int unknown : tree_.pivots[index]) rows[unknown] = row++;
      row = lane_count * fronts_[index].width;
      for (const int unknown : tree_.borders[index]) rows[unknown] = row++;
      for (const int block : tree_.blocks[index]) {
        for (const int unknown : pattern.unknowns_of(pattern.blocks()[block])) add(block, rows[unknown]);
      }
      // A row of padding is all 0, and so may stand for any other: it takes the border's last.
      for (const int child : tree_.children[index]) {
        const std::span<const int> border = tree_.borders[child];
        for (size_t k = 0; k < rows_in_parent(child).size(); ++k)
          rows_in_parent_[lane_count * fronts_[child].first_row + k] = rows[border[std::min(k, border.size() - 1)]];
      }
    }
  });
}

void ParallelCholesky::forecast_memory() {
  const auto remainder_of = [&](int index) { return tiles_before(fronts_[index].height - fronts_[index].width); };
  size_t waiting = 0;
  size_t most = 0;
  for (int index = 0; index < std::ssize(fronts_); ++index) {
    most = std::max(most, waiting + tiles_before(fronts_[index].height));
    waiting += remainder_of(index);
    for (const int child : tree_.children[index]) waiting -= is_kept(child) ? 0 : remainder_of(child);
  }
  // Threads work on several branches at once.
  bytes_ = tile_count_ * sizeof(StoredTile) + 2 * most * sizeof(Tile);
}

bool ParallelCholesky::is_kept(int front) const { return !tree_.varies[front] && tree_.varies[tree_.parents[front]]; }

std::span<const int> ParallelCholesky::rows_in_parent(int front) const {
  const Front& own = fronts_[front];
  return {&rows_in_parent_[lane_count * own.first_row], static_cast<size_t>(lane_count) * (own.height - own.width)};
}

// NOLINTNEXTLINE(misc-no-recursion): as deep as the dissection
void ParallelCholesky::traverse(int top, Sense sense, double least_shared_work,
                                const std::function<void(int, int)>& visit) const {
  if (fronts_[top].work < least_shared_work) return visit(fronts_[top].first_descendant, top + 1);
  if (sense == Sense::downward) visit(top, top + 1);
  const std::span<const int> children = tree_.children[top];
  tbb::parallel_for(size_t{0}, children.size(),
                    [&](size_t k) { traverse(children[k], sense, least_shared_work, visit); });
  if (sense == Sense::upward) visit(top, top + 1);
}

void ParallelCholesky::traverse(Sense sense, double least_shared_work,
                                const std::function<void(int, int)>& visit) const {
  for (const int root : roots_) traverse(root, sense, least_shared_work, visit);
}

bool ParallelCholesky::factorize_front(int index, const BlockWriter& write_block) {
  const Front& front = fronts_[index];
  DenseFront dense(static_cast<int>(tree_.pivots[index].size()), front.width, front.height);
  Buffer<double> values;
  for (const int block : tree_.blocks[index]) {
    const std::span<const int> rows = block_rows_[block];
    values.make_room(rows.size() * (rows.size() + 1) / 2);
    write_block(block, values.data());
    dense.add_block(rows, values.data());
  }
  for (const int child : tree_.children[index]) {
    dense.add_tiles(rows_in_parent(child), remainders_[child].data());
    if (!is_kept(child)) remainders_[child] = {};
  }
  if (!dense.eliminate()) return false;
  vectorized([&] {
    StoredTile* stored = factor_.data() + front.first_tile;
    for (int column = 0; column < front.width; ++column) {
      for (int row = column; row < front.height; ++row, ++stored) {
        for (size_t k = 0; k < lane_count; ++k) dense.factor_row(row)[column][k].narrow(&(*stored)[lane_count * k]);
      }
    }
  });
  remainders_[index] = dense.take_remainder();
  return true;
}

bool ParallelCholesky::factorize(const BlockWriter& write_block) {
  constexpr double least_shared_work = 1e6;
  const PhaseTimer timer(Phase::factorization);
  factor_.make_room(tile_count_);
  const bool was_condensed = std::exchange(is_condensed_, false);
  std::atomic<bool> is_definite = true;
  traverse(Sense::upward, least_shared_work, [&](int first, int end) {
    for (int index = first; index < end && is_definite; ++index) {
      if ((!was_condensed || tree_.varies[index]) && !factorize_front(index, write_block)) is_definite = false;
    }
  });
  return is_condensed_ = is_definite;
}

inline void ParallelCholesky::substitute_forward(int index, std::span<double* const> vectors) {
  const Front& front = fronts_[index];
  for (size_t v = 0; v < vectors.size(); ++v) {
    Lanes* own = work_of(front, v, vectors.size());
    std::fill_n(own, front.height, 0);
    double* next = numbers_of(own);
    for (const int unknown : tree_.pivots[index]) *next++ = vectors[v][unknown];
    for (const int child : tree_.children[index]) {
      const double* from = numbers_of(work_of(fronts_[child], v, vectors.size()) + fronts_[child].width);
      for (const int row : rows_in_parent(child)) numbers_of(own)[row] += *from++;
    }
  }
  const StoredTile* tiles = factor_.data() + front.first_tile;
  for (int column = 0; column < front.width; tiles += front.height - column++) {
    for (size_t v = 0; v < vectors.size(); ++v) {
      Lanes* own = work_of(front, v, vectors.size()) + column;
      const auto product = [&](int row, const Tile& by) {
        return (column_of(tiles[row], 0) * by[0] + column_of(tiles[row], 1) * by[1]) +
               (column_of(tiles[row], 2) * by[2] + column_of(tiles[row], 3) * by[3]);
      };
      const auto spread = [](const Lanes& x) { return Tile{x[0], x[1], x[2], x[3]}; };
      own[0] = product(0, spread(own[0]));
      const Tile known = spread(own[0]);
      for (int row = 1; row < front.height - column; ++row) own[row] -= product(row, known);
    }
  }
}

inline void ParallelCholesky::substitute_backward(int index, std::span<double* const> vectors) {
  const Front& front = fronts_[index];
  for (size_t v = 0; v < vectors.size() && front.height > front.width; ++v) {
    const double* from = numbers_of(work_of(fronts_[tree_.parents[index]], v, vectors.size()));
    double* next = numbers_of(work_of(front, v, vectors.size()) + front.width);
    for (const int row : rows_in_parent(index)) *next++ = from[row];
  }
  // The tiles are read in falling order throughout, which the processor foresees.
  const StoredTile* tiles = factor_.data() + front.first_tile + tiles_before(front.height, front.width);
  for (int column = front.width; column-- > 0;) {
    tiles -= front.height - column;
    for (size_t v = 0; v < vectors.size(); ++v) {
      Lanes* own = work_of(front, v, vectors.size()) + column;
      Tile sums{0, 0, 0, 0};
      for (int row = front.height - column; --row > 0;) {
#pragma GCC unroll 4
        for (int k = 0; k < lane_count; ++k) sums[k] += column_of(tiles[row], k) * own[row];
      }
      const Lanes rest = own[0] - sums_of(sums);
      for (int k = 0; k < lane_count; ++k) sums[k] = column_of(tiles[0], k) * rest;
      own[0] = sums_of(sums);
    }
  }
  for (size_t v = 0; v < vectors.size(); ++v) {
    const double* next = numbers_of(work_of(front, v, vectors.size()));
    for (const int unknown : tree_.pivots[index]) vectors[v][unknown] = *next++;
  }
}

void ParallelCholesky::solve(std::span<double* const> vectors) {
  const double least_shared_work = std::max(2e6, operations_ / 200);
  const PhaseTimer timer(Phase::substitution);
  work_.make_room(vectors.size() * row_count_);
  traverse(Sense::upward, least_shared_work, [&](int first, int end) {
    vectorized([&] {
      for (int index = first; index < end; ++index) substitute_forward(index, vectors);
    });
  });
  traverse(Sense::downward, least_shared_work, [&](int first, int end) {
    vectorized([&] {
      for (int index = end; index-- > first;) substitute_backward(index, vectors);
    });
  });
}

}  // namespace emnet
