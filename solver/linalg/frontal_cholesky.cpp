#include "solver/linalg/frontal_cholesky.hpp"

#include <algorithm>
#include <utility>

#include "base/core/profile.hpp"
#include "solver/linalg/front_tree.hpp"

namespace emnet {
namespace {

// A number's place in a lower triangle of tiles is the sum of these two.
int row_offset(unsigned row) {
  return static_cast<int>(tiles_before(row / lane_count) * numbers_per_tile + row % lane_count);
}
int column_offset(int column) { return column * lane_count; }

struct Offsets {
  int row, column;
};

}  // namespace

void FrontalCholesky::analyze(const BlockPattern& pattern) {
  const PhaseTimer timer(Phase::ordering);
  const FrontTree tree(pattern);
  places_.resize(pattern.size());
  lay_out(tree);
  place_remainders(tree);
  map_entries(tree, pattern);
  condensed_ = false;
}

void FrontalCholesky::lay_out(const FrontTree& tree) {
  fronts_.resize(tree.parents.size());
  children_.clear();
  size_t factor_size = 0;
  int pivots = 0;
  int borders = 0;
  int tallest = 0;
  for (int f = 0; f < std::ssize(fronts_); ++f) {
    Front& front = fronts_[f];
    front.pivot_count = static_cast<int>(tree.pivots[f].size());
    front.width = tiles_for(front.pivot_count);
    front.height = front.width + tiles_for(tree.borders[f].size());
    front.first_pivot = pivots;
    front.first_border = borders;
    front.panel = factor_size;
    front.varies = tree.varies[f];
    front.first_child = static_cast<int>(children_.size());
    children_.insert(children_.end(), tree.children[f].begin(), tree.children[f].end());
    front.end_child = static_cast<int>(children_.size());
    for (int k = 0; k < front.pivot_count; ++k) places_[tree.pivots[f][k]] = lane_count * pivots + k;
    pivots += front.width;
    borders += lane_count * (front.height - front.width);
    factor_size += tiles_before(front.height, front.width);
    tallest = std::max(tallest, front.height);
  }
  padded_size_ = pivots;
  factor_.make_room(factor_size);
  border_places_.resize(borders);
  rows_in_parent_.resize(borders);
  front_.assign(tiles_before(tallest), {});
  border_values_.resize(tallest);
}

/// Those that a condensed front leaves to a varying one are kept. The others share a stack beyond them.
void FrontalCholesky::place_remainders(const FrontTree& tree) {
  const auto is_kept = [&](int f) {
    return !tree.varies[f] && tree.parents[f] != FrontTree::none && tree.varies[tree.parents[f]];
  };
  const auto size_of = [&](int f) { return tiles_before(fronts_[f].height - fronts_[f].width); };
  size_t top = 0;
  for (int f = 0; f < std::ssize(fronts_); ++f) {
    if (is_kept(f)) fronts_[f].remainder = std::exchange(top, top + size_of(f));
  }
  size_t highest = top;
  for (int f = 0; f < std::ssize(fronts_); ++f) {
    for (const int child : tree.children[f]) top -= is_kept(child) ? 0 : size_of(child);
    if (!is_kept(f)) fronts_[f].remainder = std::exchange(top, top + size_of(f));
    highest = std::max(highest, top);
  }
  remainders_.make_room(highest);
}

void FrontalCholesky::map_entries(const FrontTree& tree, const BlockPattern& pattern) {
  size_t most_entries = 0;
  for (const BlockPattern::Block& block : pattern.blocks())
    most_entries += static_cast<size_t>(block.size) * block.size;
  entries_.make_room(most_entries);
  Entry* next = entries_.data();

  // A row of padding is all 0, and so may stand for any other: it takes the border's last.
  const auto fill_border = [&](int f, std::vector<int>& list, const std::vector<int>& by_unknown) {
    const std::span<const int> border = tree.borders[f];
    for (size_t k = 0; k < static_cast<size_t>(lane_count) * tiles_for(border.size()); ++k)
      list[fronts_[f].first_border + k] = by_unknown[border[std::min(k, border.size() - 1)]];
  };
  std::vector<int> rows(pattern.size());
  for (int f = 0; f < std::ssize(fronts_); ++f) {
    Front& front = fronts_[f];
    int row = 0;
    for (const int unknown : tree.pivots[f]) rows[unknown] = row++;
    row = lane_count * front.width;
    for (const int unknown : tree.borders[f]) rows[unknown] = row++;
    fill_border(f, border_places_, places_);
    for (const int child : tree.children[f]) fill_border(child, rows_in_parent_, rows);

    front.first_entry = static_cast<int>(next - entries_.data());
    for (const int block : tree.blocks[f]) {
      pattern.for_each_entry(
          pattern.blocks()[block],
          [&](int unknown) {
            return Offsets{row_offset(rows[unknown]), column_offset(rows[unknown])};
          },
          [&](Offsets a, Offsets b, int value) {
            *next++ = {value, std::max(a.row, b.row) + std::min(a.column, b.column)};
          });
    }
    front.end_entry = static_cast<int>(next - entries_.data());
  }
}

inline void FrontalCholesky::assemble(const Front& front, const double* values) {
  double* sums = numbers_of(front_.data()->data());
  for (int k = front.first_entry; k < front.end_entry; ++k) sums[entries_[k].target] += values[entries_[k].value];
  for (int pad = front.pivot_count; pad < lane_count * front.width; ++pad)
    sums[row_offset(pad) + column_offset(pad)] = 1;

  for (int c = front.first_child; c < front.end_child; ++c) {
    const Front& child = fronts_[children_[c]];
    const int size = lane_count * (child.height - child.width);
    const int* rows = rows_in_parent_.data() + child.first_border;
    const double* from = numbers_of(remainders_[child.remainder].data());
    for (int top = 0; top < size; top += lane_count) {
      std::array<double*, lane_count> to{};
      for (int r = 0; r < lane_count; ++r) to[r] = sums + row_offset(rows[top + r]);
      for (int column = 0; column < top; ++column, from += lane_count) {
        const int offset = column_offset(rows[column]);
        for (int r = 0; r < lane_count; ++r) to[r][offset] += from[r];
      }
#pragma GCC unroll 4
      for (int column = 0; column < lane_count; ++column, from += lane_count) {
        for (int r = column; r < lane_count; ++r) to[r][column_offset(rows[top + column])] += from[r];
      }
    }
  }
}

// Left-looking, so that each tile is finished in registers and written once.
template <size_t Rows>
inline bool FrontalCholesky::finish_tiles(const Front& front, int first, int column) {
  const auto panel_row = [&](int row) { return factor_.data() + front.panel + tiles_before(row, front.width); };
  Tile* const other = panel_row(column);
  std::array<Tile, Rows> tiles;
  std::array<const Tile*, Rows> rows{};
#pragma GCC unroll 4
  for (size_t r = 0; r < Rows; ++r) {
    Tile& sum = front_[tiles_before(first + r) + column];
#pragma GCC unroll 4
    for (int k = 0; k < lane_count; ++k) {
      tiles[r][k] = sum[k];
      sum[k] = 0;
    }
    rows[r] = panel_row(first + static_cast<int>(r));
  }
  subtract_products(tiles, rows, other, std::min(column, front.width));
  bool is_definite = true;
#pragma GCC unroll 4
  for (size_t r = 0; r < Rows; ++r) {
    const int row = first + static_cast<int>(r);
    if (column >= front.width) {
      Tile& left = remainders_[front.remainder + tiles_before(row - front.width) + column - front.width];
#pragma GCC unroll 4
      for (int k = 0; k < lane_count; ++k) left[k] = tiles[r][k];
    } else if (r == 0 && row == column) {
      is_definite = invert_factor(tiles[r], other[column]);
    } else {
      multiply_by_transposed(tiles[r], other[column], panel_row(row)[column]);
    }
  }
  return is_definite;
}

/// The triangle of tiles whose rows and columns are from `first` to under `end`.
inline bool FrontalCholesky::eliminate(const Front& front, int first, int end) {
  bool is_definite = true;
  for (int column = first; column < end; ++column) {
    int row = column;
    for (; row + 2 <= end; row += 2) is_definite = finish_tiles<2>(front, row, column) && is_definite;
    if (row < end) is_definite = finish_tiles<1>(front, row, column) && is_definite;
  }
  return is_definite;
}

// A band of columns at a time, whose rows of the panel stay in the cache while the rows below go by.
bool FrontalCholesky::eliminate_large(const Front& front) {
  constexpr int band = 8;
  for (int first = 0; first < front.height; first += band) {
    const int end = std::min(front.height, first + band);
    if (!vectorized([&] { return eliminate(front, first, end); })) return false;
    vectorized([&] {
      for (int row = end; row < front.height; row += 2) {
        for (int column = first; column < end; ++column)
          row + 1 < front.height ? finish_tiles<2>(front, row, column) : finish_tiles<1>(front, row, column);
      }
    });
  }
  return true;
}

bool FrontalCholesky::factorize(const double* values) {
  constexpr int large_height = 64;
  const PhaseTimer timer(Phase::factorization);
  const bool was_condensed = std::exchange(condensed_, false);
  for (auto next = fronts_.begin(); next != fronts_.end(); ++next) {
    const bool is_definite = vectorized([&] {
      for (; next != fronts_.end(); ++next) {
        if (was_condensed && !next->varies) continue;
        assemble(*next, values);
        if (next->height >= large_height) return true;
        if (!eliminate(*next, 0, next->height)) return false;
      }
      return true;
    });
    if (is_definite && next == fronts_.end()) break;
    if (is_definite && eliminate_large(*next)) continue;
    std::ranges::fill(front_, Tile{});
    return false;
  }
  return condensed_ = true;
}

void FrontalCholesky::solve_forward(std::span<const double* const> vectors) {
  vectors_.assign(vectors.size() * padded_size_, 0);
  for (size_t v = 0; v < vectors.size(); ++v) {
    double* ordered = numbers_of(vectors_.data() + v * padded_size_);
    for (size_t unknown = 0; unknown < places_.size(); ++unknown) ordered[places_[unknown]] = vectors[v][unknown];
  }
  vectorized([&] {
    for (const Front& front : fronts_) {
      for (size_t v = 0; v < vectors.size(); ++v) {
        Lanes* all = vectors_.data() + v * padded_size_;
        Lanes* own = all + front.first_pivot;
        const Tile* tile = factor_.data() + front.panel;
        for (int row = 0; row < front.width; ++row) {
          Lanes rest = own[row];
          for (int column = 0; column < row; ++column) rest -= times(*tile++, own[column]);
          own[row] = times(*tile++, rest);
        }
        const int* places = border_places_.data() + front.first_border;
        for (int row = front.width; row < front.height; ++row) {
          Lanes sum = times(*tile++, own[0]);
          for (int column = 1; column < front.width; ++column) sum += times(*tile++, own[column]);
          for (int lane = 0; lane < lane_count; ++lane) numbers_of(all)[*places++] -= sum[lane];
        }
      }
    }
  });
}

void FrontalCholesky::solve_backward() {
  vectorized([&] {
    for (size_t f = fronts_.size(); f-- > 0;) {
      const Front& front = fronts_[f];
      // The processor cannot foresee this order, so each tile that is used sends for one of a later front.
      constexpr size_t lead = 64;
      size_t ahead = front.panel + tiles_before(front.height, front.width);
      ahead -= std::min(ahead, std::max(lead, ahead - front.panel));
      const auto fetch_ahead = [&] {
        ahead -= ahead > 0 ? 1 : 0;
        __builtin_prefetch(&factor_[ahead][0]);
        __builtin_prefetch(&factor_[ahead][2]);
      };
      const Tile* panel = factor_.data() + front.panel;
      Lanes* all = vectors_.data();
      Lanes* known = border_values_.data();
      const int* places = border_places_.data() + front.first_border;
      for (int row = front.width; row < front.height; ++row, places += lane_count)
        known[row] = Lanes::of([&](int lane) { return numbers_of(all)[places[lane]]; });
      for (int column = front.width; column-- > 0;) {
        Tile sums{};
        for (int row = front.height; --row > column;) {
          const Tile& tile = panel[tiles_before(row, front.width) + column];
          fetch_ahead();
          for (int k = 0; k < lane_count; ++k) sums[k] += tile[k] * known[row];
        }
        fetch_ahead();
        const Lanes rest = all[front.first_pivot + column] - sums_of(sums);
        const Tile& inverse = panel[tiles_before(column) + column];
        known[column] = all[front.first_pivot + column] =
            sums_of({inverse[0] * rest, inverse[1] * rest, inverse[2] * rest, inverse[3] * rest});
      }
    }
  });
}

void FrontalCholesky::solve(double* vector) {
  const PhaseTimer timer(Phase::substitution);
  solve_forward(std::array<const double*, 1>{vector});
  solve_backward();
  const double* ordered = numbers_of(vectors_.data());
  for (size_t unknown = 0; unknown < places_.size(); ++unknown) vector[unknown] = ordered[places_[unknown]];
}

void FrontalCholesky::inverse_products(std::span<const double* const> vectors, std::span<double> products) {
  const PhaseTimer timer(Phase::substitution);
  solve_forward(vectors);
  vectorized([&] {
    for (size_t i = 0; i < vectors.size(); ++i) {
      for (size_t j = 0; j <= i; ++j) {
        Lanes sum = 0;
        for (size_t k = 0; k < padded_size_; ++k)
          sum += vectors_[i * padded_size_ + k] * vectors_[j * padded_size_ + k];
        products[i * vectors.size() + j] = products[j * vectors.size() + i] = sum.sum();
      }
    }
  });
}

}  // namespace emnet
