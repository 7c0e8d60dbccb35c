#include "solver/linalg/dense_front.hpp"

#include <algorithm>
#include <cstring>

#include "solver/linalg/parallel_loops.hpp"

namespace emnet {
namespace {

/// Of the tiles' products or sums that are worth a task: some microseconds.
constexpr size_t tiles_per_task = 2000;

int grain_for(size_t tiles_each) { return static_cast<int>(1 + tiles_per_task / (1 + tiles_each)); }

void clear(Buffer<Tile>& tiles, size_t count) {
  constexpr size_t piece = 4096;
  tiles.make_room(count);
  for_each_index(static_cast<int>((count + piece - 1) / piece), 1, [&](int k) {
    std::memset(static_cast<void*>(&tiles[k * piece]), 0, std::min(piece, count - k * piece) * sizeof(Tile));
  });
}

}  // namespace

DenseFront::DenseFront(int pivot_count, int width, int height) : width_(width), height_(height) {
  clear(panel_, tiles_before(height, width));
  clear(remainder_, tiles_before(height - width));
  for (int pad = pivot_count; pad < lane_count * width; ++pad)
    tile_at(width - 1, width - 1)[pad % lane_count].set(pad % lane_count, 1);
}

void DenseFront::add_block(std::span<const int> rows, const double* values) {
  for (size_t i = 0; i < rows.size(); ++i) {
    for (size_t j = 0; j <= i; ++j) {
      const auto row = static_cast<unsigned>(std::max(rows[i], rows[j]));
      const auto column = static_cast<unsigned>(std::min(rows[i], rows[j]));
      Tile& tile = tile_at(static_cast<int>(row / lane_count), static_cast<int>(column / lane_count));
      numbers_of(tile.data())[column % lane_count * lane_count + row % lane_count] += *values++;
    }
  }
}

void DenseFront::add_tiles(std::span<const int> rows, const Tile* tiles) {
  const int pivots = lane_count * width_;
  const auto first_in_border = static_cast<int>(std::ranges::lower_bound(rows, pivots) - rows.begin());
  for_each_index(static_cast<int>(rows.size()) / lane_count, grain_for(rows.size()), [&](int tile_row) {
    const int top = lane_count * tile_row;
    const double* from = numbers_of(tiles[tiles_before(tile_row)].data());
    const auto add_columns = [&](int first, int end, int first_tile) {
      std::array<double*, lane_count> to{};
      for (int r = 0; r < lane_count; ++r) {
        const int row = std::max(rows[top + r], lane_count * first_tile);
        to[r] = numbers_of(tile_at(row / lane_count, first_tile).data()) + row % lane_count;
      }
      int column = first;
      for (; column < std::min(end, top); ++column, from += lane_count) {
        const int offset = lane_count * (rows[column] - lane_count * first_tile);
        for (int r = 0; r < lane_count; ++r) to[r][offset] += from[r];
      }
      for (; column < end; ++column, from += lane_count) {
        const int offset = lane_count * (rows[column] - lane_count * first_tile);
        for (int r = column - top; r < lane_count; ++r) to[r][offset] += from[r];
      }
    };
    add_columns(0, std::min(first_in_border, top + lane_count), 0);
    if (first_in_border < top + lane_count) add_columns(first_in_border, top + lane_count, width_);
  });
}

template <size_t Rows>
inline void DenseFront::subtract(int row, int column, int first, int end) {
  std::array<Tile, Rows> tiles;
  std::array<const Tile*, Rows> rows{};
#pragma GCC unroll 4
  for (int r = 0; r < static_cast<int>(Rows); ++r) {
    const Tile& sum = tile_at(row + r, column);
#pragma GCC unroll 4
    for (int k = 0; k < lane_count; ++k) tiles[r][k] = sum[k];
    rows[r] = panel_row(row + r) + first;
  }
  subtract_products(tiles, rows, panel_row(column) + first, end - first);
#pragma GCC unroll 4
  for (int r = 0; r < static_cast<int>(Rows); ++r) {
    Tile& sum = tile_at(row + r, column);
#pragma GCC unroll 4
    for (int k = 0; k < lane_count; ++k) sum[k] = tiles[r][k];
  }
}

template <size_t Rows>
inline void DenseFront::finish_rows(int row, int first, int end) {
  for (int column = first; column < end; ++column) {
    subtract<Rows>(row, column, first, column);
    for (int r = 0; r < static_cast<int>(Rows); ++r) {
      const Tile sum = panel_row(row + r)[column];
      multiply_by_transposed(sum, panel_row(column)[column], panel_row(row + r)[column]);
    }
  }
}

template <size_t Rows>
inline void DenseFront::update_rows(int row, int first, int end) {
  for (int column = end; column <= row; ++column) subtract<Rows>(row, column, first, end);
  for (int r = 1; r < static_cast<int>(Rows); ++r) {
    for (int column = row + 1; column <= row + r; ++column) subtract<1>(row + r, column, first, end);
  }
}

inline bool DenseFront::factorize_diagonal(int first, int end) {
  for (int row = first; row < end; ++row) {
    finish_rows<1>(row, first, row);
    subtract<1>(row, row, first, row);
    const Tile sum = panel_row(row)[row];
    if (!invert_factor(sum, panel_row(row)[row])) return false;
  }
  return true;
}

// Right-looking, by bands of columns that are short enough for a few rows of one to stay in the first cache.
bool DenseFront::eliminate() {
  constexpr int widest_band = 32;
  constexpr int rows_at_once = 3;  // their 12 sums, 3 factors and a weight fill the 16 registers of AVX2
  const int bands = (width_ + widest_band - 1) / widest_band;
  for (int band = 0; band < bands; ++band) {
    const int first = band * width_ / bands;
    const int end = (band + 1) * width_ / bands;
    if (!vectorized([&] { return factorize_diagonal(first, end); })) return false;
    const int singles = (height_ - end) % rows_at_once;
    const int groups = (height_ - end) / rows_at_once;
    const auto columns = static_cast<size_t>(end - first);
    const auto row_of = [&](int group) { return height_ - rows_at_once * (group + 1); };
    for_each_index(singles, rows_at_once, [&](int k) { finish_rows<1>(end + k, first, end); });
    for_each_index(groups, grain_for(columns * columns),
                   [&](int group) { finish_rows<rows_at_once>(row_of(group), first, end); });
    for_each_index(singles, rows_at_once, [&](int k) { update_rows<1>(end + k, first, end); });
    for_each_index(groups, grain_for(columns * (height_ - end)),
                   [&](int group) { update_rows<rows_at_once>(row_of(group), first, end); });
  }
  return true;
}

}  // namespace emnet
