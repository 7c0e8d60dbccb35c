#pragma once

#include <span>
#include <vector>

#include "solver/linalg/buffer.hpp"
#include "solver/linalg/linear_solver.hpp"
#include "solver/linalg/tiles.hpp"

namespace emnet {

struct FrontTree;

/// The multifrontal Cholesky factors of a sum of blocks, such as the cells of a mesh, which is never assembled.
/// The branches of the tree that hold no varying block are condensed once. Every front is padded to whole tiles, so
/// that this is for fronts of some size; `SparseCholesky` suits the nodes of a circuit.
class FrontalCholesky final : public LinearSolver {
 public:
  void analyze(const BlockPattern& pattern) override;
  bool factorize(const double* values) override;
  void solve(double* vector) override;
  void inverse_products(std::span<const double* const> vectors, std::span<double> products) override;
  void forget_condensed() override { condensed_ = false; }

 private:
  /// Sizes are in tiles, but for `pivot_count`.
  struct Front {
    int width, height;  // the pivots, and those with the border
    int pivot_count;
    int first_pivot;   // in `places_`'s order
    int first_border;  // in `border_places_` and `rows_in_parent_`
    int first_entry, end_entry;
    int first_child, end_child;
    size_t panel, remainder;  // in `factor_` and `remainders_`
    bool varies;
  };

  /// A block's value, and where it is added in its front.
  struct Entry {
    int value, target;
  };

  void lay_out(const FrontTree& tree);
  void place_remainders(const FrontTree& tree);
  void map_entries(const FrontTree& tree, const BlockPattern& pattern);
  void assemble(const Front& front, const double* values);
  template <size_t Rows>
  bool finish_tiles(const Front& front, int first, int column);
  bool eliminate(const Front& front, int first, int end);
  bool eliminate_large(const Front& front);
  void solve_forward(std::span<const double* const> vectors);
  void solve_backward();

  std::vector<Front> fronts_;
  std::vector<int> children_;
  Buffer<Entry> entries_;
  std::vector<int> places_;  // of each unknown in a vector that is in the order of elimination, and padded
  std::vector<int> border_places_, rows_in_parent_;
  size_t padded_size_ = 0;  // in lanes

  Buffer<Tile> factor_;      // for each front its panel, row by row, with the diagonal tiles inverted
  Buffer<Tile> remainders_;  // the matrices on the borders
  std::vector<Tile> front_;  // all 0 between fronts
  std::vector<Lanes> vectors_, border_values_;
  bool condensed_ = false;
};

}  // namespace emnet
