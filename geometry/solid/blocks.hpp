#pragma once

#include "geometry/solid/plan_mesh.hpp"
#include "geometry/solid/saddle_patch.hpp"
#include "geometry/solid/sharp_edges.hpp"

namespace emnet {

/// A block's 9 nodes of the plan at its bottom, and then at its top.
using BlockNodes = std::array<Vector3, 18>;

/// The three parabolas that are 1 at 0, 1/2 and 1, and their slopes.
inline std::array<std::array<double, 3>, 2> parabolas_at(double t) {
  return {{{(1 - t) * (1 - 2 * t), 4 * t * (1 - t), t * (2 * t - 1)}, {4 * t - 3, 4 - 8 * t, 4 * t - 1}}};
}

/// The point of a block at coordinates from 0 to 1, and the derivatives by them.
struct BlockPoint {
  BlockPoint(const BlockNodes& nodes, const Vector3& coordinates);

  Vector3 at;
  Matrix3 tangents;
};

/// The coarsest mesh of a solid and the space round it: the plan's cells, stacked in layers. Each block has one
/// filling. The blocks never change; `CellTree` subdivides them, and `BlockMorph` moves them.
struct Blocks {
  struct Block {
    int region = no_region;
    std::vector<int> windings;  // whose source fields reach into it
    std::vector<int> coppers;   // those of them that have copper in it
    /// The source fields of those that are saddles.
    std::vector<SaddlePatch> saddles;
  };

  /// The far boundary stays well clear of `probed`. Throws an InputError for whatever is wrong with the solid.
  Blocks(Solid drawn, const SolidSymmetry& found, const Box3& probed);

  int size() const { return static_cast<int>(all.size()); }
  int layer_count() const { return static_cast<int>(levels.size()) - 1; }
  int index_of(int plan_cell, int layer) const { return layer * static_cast<int>(plan.cells.size()) + plan_cell; }
  int plan_cell_of(int block) const { return block % static_cast<int>(plan.cells.size()); }
  int layer_of(int block) const { return block / static_cast<int>(plan.cells.size()); }
  const Region& region_of(int block) const { return solid.plan.region(all[block].region); }

  BlockNodes nodes_of(int block) const;

  /// The corners are numbered by u + 2 v + 4 w. The two sides of a periodic sector have the same vertices.
  int vertex_of(int block, int corner) const;
  int vertex_count() const { return static_cast<int>(plan.points.size() * levels.size()); }

  /// Whether the potential is 0 all over this level.
  bool is_fixed_level(int level) const { return level == layer_count() || (level == 0 && symmetry.level_sign <= 0); }
  bool is_far_vertex(int vertex) const;

  /// Whether the far boundary is far enough for the field in this box to be right.
  bool reaches(const Box3& probed) const;

  Solid solid;
  SolidSymmetry symmetry;
  double far_radius;
  PlanMesh plan;
  std::vector<double> levels;  // m
  /// For each layer, where its blocks are first cut along z: nearer to the solid, if that lies on one side only.
  std::vector<double> first_cuts;
  std::vector<Block> all;
  std::vector<std::vector<SharpEdge>> sharp_edges;  // for each block

 private:
  void stack_layers();
  void fill(int block);
};

}  // namespace emnet
