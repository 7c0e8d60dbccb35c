#include "elements/fem3d/solid_mesh.hpp"

#include "elements/fem3d/saddle_source.hpp"

namespace emnet {

SolidDomain::SolidDomain(Solid solid, const SolidSymmetry& symmetry, const Box3& probed)
    : blocks(std::move(solid), symmetry, probed),
      morph(blocks),
      laws(blocks.solid.plan.materials.begin(), blocks.solid.plan.materials.end()),
      images(symmetry.images()) {}

SolidMesh::SolidMesh(const SolidDomain& domain, CellTree tree, BlockMorph::Shape shape)
    : domain_(&domain), tree_(std::move(tree)), space_(tree_), shape_(std::move(shape)) {
  ranges_.reserve(tree_.cells().size());
  for (const CellTree::Cell& cell : tree_.cells()) ranges_.push_back(tree_.ranges_of(cell));
}

Matrix3 SolidMesh::axes_of(int block) const {
  const Region& region = domain_->blocks.region_of(block);
  const Matrix3 own = Isometry::of({region.own_x}, 0).turn;
  return region.body == no_body ? own : shape_.moves[region.body].turn.after(own);
}

Vector3 SolidMesh::upright_source_at(int block, const Vector3& p, int source) const {
  const Blocks& blocks = domain_->blocks;
  if (source == domain_->fixed_source()) {
    if (!blocks.region_of(block).magnet) return {};
    return domain_->law_of(block).coercive_field(blocks.solid.magnetization_at(blocks.all[block].region, p),
                                                 Isometry::of({blocks.region_of(block).own_x}, 0).turn);
  }
  Vector3 field;
  for (const int index : blocks.all[block].windings) {
    const SolidWinding& winding = blocks.solid.windings[index];
    if (winding.coil != source || winding.is_saddle()) continue;
    // A parabola misses its arc by a little. Within iron, even a trace of current would drive a large flux.
    const bool is_whole = std::ranges::count(blocks.all[block].coppers, index) == 0;
    field += is_whole ? winding.source_in_opening() : winding.source_at(p);
  }
  return field;
}

// A source field moves with the morph as a gradient does, so that its curl, the current, stays in the copper.
void SolidMesh::find_sources(int cell, const CellMap& map, std::vector<CellSource>& sources) const {
  const Blocks& blocks = domain_->blocks;
  const int block = block_of(cell);
  sources.clear();
  for (const int index : blocks.all[block].windings) {
    const int coil = blocks.solid.windings[index].coil;
    if (std::ranges::count(sources, coil, &CellSource::source) == 0) sources.emplace_back().source = coil;
  }
  if (blocks.region_of(block).magnet || blocks.solid.applied_field)
    sources.emplace_back().source = domain_->fixed_source();
  if (sources.empty()) return;

  const BlockNodes nodes = blocks.nodes_of(block);
  std::optional<CellMap> before;
  if (nodes != shape_.nodes[block]) before.emplace(nodes, ranges_[cell]);
  const PointVectors& positions = before ? before->positions : map.positions;
  for (CellSource& own : sources) {
    const bool is_fixed = own.source == domain_->fixed_source();
    const bool varies =
        is_fixed ? blocks.region_of(block).magnetization.radial != 0 : !blocks.all[block].coppers.empty();
    const Vector3 uniform = upright_source_at(block, positions[0][0], own.source);
    for (int r = 0; r < Cube::rows; ++r) {
      LaneVector& field = own.field[r] = uniform;
      for (int lane = 0; varies && lane < lane_count; ++lane)
        field.set(lane, upright_source_at(block, positions[r][lane], own.source));
      if (before) {
        const std::array<LaneVector, 3>& tangents = before->tangents[r];
        field = map.maps[r].gradient({dot(tangents[0], field), dot(tangents[1], field), dot(tangents[2], field)});
      }
      if (is_fixed && blocks.solid.applied_field) field += *blocks.solid.applied_field / mu0;
    }
    for (const SaddlePatch& patch : blocks.all[block].saddles) {
      if (patch.coil() == own.source) add_saddle_field(patch, ranges_[cell], map, own.field);
    }
  }
}

void SolidMesh::find_source_field(int cell, const CellMap& map, const Eigen::VectorXd& strengths,
                                  PointVectors& field) const {
  thread_local std::vector<CellSource> sources;
  find_sources(cell, map, sources);
  field.fill(Vector3{});
  for (const CellSource& own : sources) {
    for (int r = 0; r < Cube::rows; ++r) field[r] += strengths[own.source] * own.field[r];
  }
}

Vector3 SolidMesh::source_at(int block, const Vector3& coordinates, int source) const {
  const BlockPoint before(domain_->blocks.nodes_of(block), coordinates);
  Vector3 slopes = before.tangents.transposed(upright_source_at(block, before.at, source));
  for (const SaddlePatch& patch : domain_->blocks.all[block].saddles) {
    if (patch.coil() == source) slopes += patch.slopes_at(coordinates);
  }
  const Vector3 field = BlockPoint(shape_.nodes[block], coordinates).tangents.dual()(slopes);
  return source == domain_->fixed_source() ? field + domain_->blocks.solid.applied_field.value_or(Vector3{}) / mu0
                                           : field;
}

Potentials SolidMesh::transferred(const SolidMesh& coarser, std::span<const int> origins,
                                  const Potentials& potentials) const {
  Potentials finer = Potentials::Zero(space_.size());
  Cube coefficients;
  for (int cell = 0; cell < cell_count(); ++cell) {
    std::array<Interval, 3> part = ranges_[cell];
    for (size_t axis = 0; axis < 3; ++axis) {
      const Interval& whole = coarser.ranges_[origins[cell]][axis];
      part[axis] = {(part[axis].low - whole.low) / whole.width(), (part[axis].high - whole.low) / whole.width()};
    }
    coarser.space_.gather(origins[cell], potentials, coefficients);
    space_.assign(cell, restricted(coefficients, part), finer);
  }
  return finer;
}

}  // namespace emnet
