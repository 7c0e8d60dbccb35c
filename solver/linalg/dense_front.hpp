#pragma once

#include <span>

#include "solver/linalg/buffer.hpp"
#include "solver/linalg/tiles.hpp"

namespace emnet {

/// The lower triangle of a symmetric matrix, in tiles, whose first `width` columns are to be eliminated. The threads of
/// the caller's TBB arena share the work on a large one.
class DenseFront {
 public:
  /// All 0, but for ones on the diagonal from `pivot_count` to the end of the pivots' last tile.
  DenseFront(int pivot_count, int width, int height);

  /// Adds a lower triangle that is stored row by row, with its rows and columns at `rows`.
  void add_block(std::span<const int> rows, const double* values);
  /// The same for a triangle of tiles, whose `rows` must not fall.
  void add_tiles(std::span<const int> rows, const Tile* tiles);

  /// False unless the pivots' part is positive definite.
  bool eliminate();

  /// A row of the Cholesky factor, whose diagonal tiles are inverted.
  const Tile* factor_row(int row) const { return panel_.data() + tiles_before(row, width_); }
  /// The Schur complement on the border.
  Buffer<Tile> take_remainder() { return std::move(remainder_); }

 private:
  Tile* panel_row(int row) { return panel_.data() + tiles_before(row, width_); }
  Tile& tile_at(int row, int column) {
    return column < width_ ? panel_row(row)[column] : remainder_[tiles_before(row - width_) + column - width_];
  }

  /// Takes the products of the factor's columns from `first` to under `end` from some tiles of one column.
  template <size_t Rows>
  void subtract(int row, int column, int first, int end);
  template <size_t Rows>
  void finish_rows(int row, int first, int end);
  template <size_t Rows>
  void update_rows(int row, int first, int end);
  bool factorize_diagonal(int first, int end);

  int width_, height_;
  Buffer<Tile> panel_, remainder_;
};

}  // namespace emnet
