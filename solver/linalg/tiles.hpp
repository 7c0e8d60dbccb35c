#pragma once

#include <array>
#include <limits>

#include "solver/linalg/lanes.hpp"

namespace emnet {

/// A square piece of a dense matrix, by columns.
using Tile = std::array<Lanes, lane_count>;

inline constexpr int numbers_per_tile = lane_count * lane_count;

inline int tiles_for(size_t count) { return static_cast<int>((count + lane_count - 1) / lane_count); }

/// The tiles before a row of a lower triangle that is stored row by row.
inline size_t tiles_before(size_t row) { return row * (row + 1) / 2; }

/// The same if no row is longer than `width`.
inline size_t tiles_before(size_t row, size_t width) {
  return row <= width ? tiles_before(row) : tiles_before(width) + (row - width) * width;
}

inline Lanes times(const Tile& tile, const Lanes& x) {
  const double* at = numbers_of(&x);
  return (tile[0] * at[0] + tile[1] * at[1]) + (tile[2] * at[2] + tile[3] * at[3]);
}

/// The sum of each column's lanes.
inline Lanes sums_of(const Tile& tile) {
  return Lanes::of([&](int column) { return tile[column].sum(); });
}

/// Takes from each target the product of its row of tiles with the transpose of `other`; the rows are `count` long.
template <size_t Rows>
void subtract_products(std::array<Tile, Rows>& targets, const std::array<const Tile*, Rows>& rows, const Tile* other,
                       int count) {
  for (int k = 0; k < count; ++k) {
#pragma GCC unroll 4
    for (int inner = 0; inner < lane_count; ++inner) {
      const double* weights = numbers_of(&other[k][inner]);
#pragma GCC unroll 4
      for (int column = 0; column < lane_count; ++column) {
#pragma GCC unroll 4
        for (size_t r = 0; r < Rows; ++r) targets[r][column] -= rows[r][k][inner] * weights[column];
      }
    }
  }
}

/// The product of a tile with the transpose of a lower triangular one.
inline void multiply_by_transposed(const Tile& tile, const Tile& lower, Tile& product) {
  const auto at = [&](int row, int column) { return numbers_of(&lower[column])[row]; };
  product[0] = tile[0] * at(0, 0);
  product[1] = tile[0] * at(1, 0) + tile[1] * at(1, 1);
  product[2] = tile[0] * at(2, 0) + tile[1] * at(2, 1) + tile[2] * at(2, 2);
  product[3] = tile[0] * at(3, 0) + tile[1] * at(3, 1) + tile[2] * at(3, 2) + tile[3] * at(3, 3);
}

/// The inverse of the Cholesky factor of a tile's lower triangle. False unless that is positive definite.
inline bool invert_factor(const Tile& a, Tile& inverse) {
  // As L D L', so that the four roots are taken at once at the end.
  const double d0 = a[0][0];
  const Lanes l0 = a[0] / d0;
  const Lanes a1 = a[1] - l0 * a[0][1];
  const double d1 = a1[1];
  const Lanes l1 = a1 / d1;
  const Lanes a2 = a[2] - l0 * a[0][2] - l1 * a1[2];
  const double d2 = a2[2];
  const double l32 = a2[3] / d2;
  const double d3 = a[3][3] - l0[3] * a[0][3] - l1[3] * a1[3] - l32 * a2[3];

  const Lanes scale = 1 / root_of({d0, d1, d2, d3});
  const double m20 = l1[2] * l0[1] - l0[2];
  inverse[0] = scale * Lanes(1, -l0[1], m20, l1[3] * l0[1] - l0[3] - l32 * m20);
  inverse[1] = scale * Lanes(0, 1, -l1[2], l32 * l1[2] - l1[3]);
  inverse[2] = scale * Lanes(0, 0, 1, -l32);
  inverse[3] = scale * Lanes(0, 0, 0, 1);
  return d0 > 0 && d1 > 0 && d2 > 0 && d3 > 0 && d0 + d1 + d2 + d3 < std::numeric_limits<double>::infinity();
}

}  // namespace emnet
