#pragma once

#include <functional>

#include "solver/linalg/buffer.hpp"
#include "solver/linalg/front_tree.hpp"
#include "solver/linalg/tiles.hpp"

namespace emnet {

/// The multifrontal Cholesky factors of a sum of large blocks, such as the cells of a 3D mesh, as a preconditioner.
///
/// The factors are computed in double precision and kept in single, which halves their memory and the time of a
/// substitution. A solution's error in the energy norm is then about 1e-7 times the root of the condition number.
/// The threads of the caller's TBB arena share the work, and the result is the same on any number of them.
class ParallelCholesky {
 public:
  /// Writes a block's lower triangle, row by row. Several threads call it at once.
  using BlockWriter = std::function<void(int block, double* values)>;

  /// No block may name an unknown twice, or one that is fixed. The blocks' places in an array of values are not used.
  explicit ParallelCholesky(const BlockPattern& pattern);

  /// False unless the matrix is positive definite. Branches of the tree with no varying block are factorized once.
  bool factorize(const BlockWriter& write_block);
  /// Call this when a block has changed that does not vary as a rule.
  void forget_condensed() { is_condensed_ = false; }

  /// In place. The factors are read once for all vectors.
  void solve(std::span<double* const> vectors);

  /// The most memory that a factorization takes.
  size_t bytes() const { return bytes_; }
  /// The multiplications of a factorization, and of a substitution in one direction.
  double operations() const { return operations_; }
  double entries() const { return static_cast<double>(tile_count_) * numbers_per_tile; }

 private:
  using StoredTile = std::array<float, numbers_per_tile>;

  /// Sizes are in tiles.
  struct Front {
    int width, height;  // the pivots, and those with the border
    int first_descendant;
    size_t first_tile;  // in `factor_`
    size_t first_row;   // in `rows_in_parent_` over the lanes' count, and in a vector of `work_`
    double work;        // the multiplications of its whole branch
  };

  void lay_out();
  void map_rows(const BlockPattern& pattern);
  void forecast_memory();
  bool is_kept(int front) const;
  std::span<const int> rows_in_parent(int front) const;

  /// `visit` gets a range of fronts that one thread takes in turn. Children come before their parents, or after them.
  enum class Sense { upward, downward };
  void traverse(int top, Sense sense, double least_shared_work, const std::function<void(int, int)>& visit) const;
  void traverse(Sense sense, double least_shared_work, const std::function<void(int, int)>& visit) const;

  bool factorize_front(int index, const BlockWriter& write_block);
  void substitute_forward(int index, std::span<double* const> vectors);
  void substitute_backward(int index, std::span<double* const> vectors);
  Lanes* work_of(const Front& front, size_t vector, size_t count) {
    return work_.data() + count * front.first_row + vector * front.height;
  }

  FrontTree tree_;
  std::vector<Front> fronts_;
  std::vector<int> roots_;
  std::vector<int> rows_in_parent_;
  Groups block_rows_;  // for each block, its unknowns' rows in its front
  size_t tile_count_ = 0, row_count_ = 0, bytes_ = 0;
  double operations_ = 0;

  Buffer<StoredTile> factor_;             // for each front, column by column, with the diagonal tiles inverted
  std::vector<Buffer<Tile>> remainders_;  // the matrices on the borders, until the parent has taken them
  Buffer<Lanes> work_;                    // for each front, each vector's part on its rows
  bool is_condensed_ = false;
};

}  // namespace emnet
