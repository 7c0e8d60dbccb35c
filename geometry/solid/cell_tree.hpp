#pragma once

#include <bitset>

#include "geometry/solid/blocks.hpp"

namespace emnet {

/// The cells of a solid's mesh. Each block is cut in two along one of its coordinates, and so on, wherever and in
/// whichever direction the error asks for. Cells may thus be long and thin, as they should be along an edge of iron.
///
/// Where two cells meet, the face of one holds all of the other's. That is all that a continuous potential needs.
class CellTree {
 public:
  /// Positions along a block's coordinate count halvings; `coordinate_of` says where the cuts really are.
  static constexpr int whole = 1 << 20;

  struct Cell {
    int block;
    std::array<int, 3> low, high;
    std::bitset<3> is_cubic{};  // rather than quadratic, along each coordinate

    int extent(size_t axis) const { return high[axis] - low[axis]; }
  };

  /// A cell that is not yet cubic along the axis becomes so, and is cut only if `again` says so, and then once.
  struct Cut {
    int cell;
    size_t axis;
    int again = 0;  // 1 or -1 to cut the upper or the lower part once more
  };

  /// How a block's coordinates continue through one of its faces. Face 2 a is the lower end along axis a, and 2 a + 1
  /// the upper.
  struct Passage {
    int block = PlanMesh::none;
    int face = 0;                   // of that block
    std::array<size_t, 2> own{};    // the two axes along the face
    std::array<size_t, 2> other{};  // the same in that block
    bool is_reversed = false;       // the first of them
    double sign = 1;                // of the potential
  };

  /// The blocks must outlive it.
  explicit CellTree(const Blocks& blocks);

  const Blocks& blocks() const { return *blocks_; }
  const std::vector<Cell>& cells() const { return cells_; }

  /// From 0 to 1. The first cut is in the middle. A part at the end of a block, where alone the field can be singular,
  /// is cut nearer to that end.
  double coordinate_of(int block, size_t axis, int position) const;
  std::array<Interval, 3> ranges_of(const Cell& cell) const;

  /// Makes these cuts, and those that keep the faces nested. Returns for each new cell the old one that it lies in.
  std::vector<int> refine(std::span<const Cut> cuts);

  /// The passage's block is `none` at the mesh's boundary.
  Passage passage(const Cell& cell, int face) const;
  /// The cells beyond a face, in place of what `found` holds.
  void find_neighbours(const Cell& cell, int face, const Passage& through, std::vector<int>& found) const;

  int cell_at(int block, const Vector3& coordinates) const;

 private:
  struct Node {
    int first_child = PlanMesh::none;
    int cell = PlanMesh::none;  // of a leaf
    size_t axis = 0;
    int at = 0;
  };

  int cut(int cell, size_t axis);
  Vector3 sizes_of(const Cell& cell) const;
  /// The cut that two cells which meet at a face still need, if any.
  std::optional<Cut> cut_between(int cell, int face, const Passage& through, int other) const;
  void nest_faces(std::vector<int> suspects);
  void collect(int node, const Cell& box, std::vector<int>& found) const;

  const Blocks* blocks_;
  std::vector<Node> nodes_;  // beginning with the blocks
  std::vector<Cell> cells_;
  std::vector<int> leaves_, origins_;  // for each cell
  std::vector<Vector3> sizes_;         // m, along its coordinates
};

}  // namespace emnet
