#pragma once

#include "elements/fem3d/cell_map.hpp"
#include "elements/fem3d/potential_space.hpp"
#include "elements/fem3d/solid_law.hpp"
#include "geometry/solid/block_morph.hpp"

namespace emnet {

/// What all meshes of one solid share.
struct SolidDomain {
  SolidDomain(Solid solid, const SolidSymmetry& symmetry, const Box3& probed);
  SolidDomain(const SolidDomain&) = delete;
  SolidDomain& operator=(const SolidDomain&) = delete;

  const SolidLaw& law_of(int block) const { return laws[blocks.region_of(block).material]; }
  int coil_count() const { return blocks.solid.plan.coil_count; }
  /// The sources of the field are numbered: the coils, and then the magnets together with the applied field.
  int fixed_source() const { return coil_count(); }
  double copies() const { return static_cast<double>(images.size()); }

  Blocks blocks;
  BlockMorph morph;
  std::vector<SolidLaw> laws;  // for each material
  std::vector<FieldImage> images;
};

/// One source's field in a cell: T for one ampere, or Hc m and the applied H.
struct CellSource {
  int source;
  PointVectors field;
};

/// The cells of a solid, where they stand now, with the potentials on them.
class SolidMesh {
 public:
  /// The domain must outlive it.
  SolidMesh(const SolidDomain& domain, CellTree tree, BlockMorph::Shape shape);

  void morph_to(BlockMorph::Shape shape) { shape_ = std::move(shape); }

  const SolidDomain& domain() const { return *domain_; }
  const CellTree& tree() const { return tree_; }
  const PotentialSpace& space() const { return space_; }
  const BlockMorph::Shape& shape() const { return shape_; }
  int cell_count() const { return static_cast<int>(ranges_.size()); }
  int block_of(int cell) const { return tree_.cells()[cell].block; }
  const std::array<Interval, 3>& ranges_of(int cell) const { return ranges_[cell]; }

  CellMap map_of(int cell) const { return {shape_.nodes[block_of(cell)], ranges_[cell]}; }
  /// Of the region that fills the block.
  Matrix3 axes_of(int block) const;

  /// Those that reach the cell, in place of what `sources` holds.
  void find_sources(int cell, const CellMap& map, std::vector<CellSource>& sources) const;
  /// Their sum, for the coils' currents followed by a 1.
  void find_source_field(int cell, const CellMap& map, const Eigen::VectorXd& strengths, PointVectors& field) const;
  /// One source at any point of a block.
  Vector3 source_at(int block, const Vector3& coordinates, int source) const;

  /// A potential of a coarser mesh, where `origins` has the cell of that mesh for each of ours.
  Potentials transferred(const SolidMesh& coarser, std::span<const int> origins, const Potentials& potentials) const;

 private:
  /// Where the blocks were made, and without the saddles.
  Vector3 upright_source_at(int block, const Vector3& p, int source) const;

  const SolidDomain* domain_;
  CellTree tree_;
  PotentialSpace space_;
  BlockMorph::Shape shape_;
  std::vector<std::array<Interval, 3>> ranges_;
};

}  // namespace emnet
