#include "geometry/solid/blocks.hpp"

#include <fmt/core.h>

namespace emnet {
namespace {

/// In radii of the solid. At a distance r, the far boundary changes a dipole's field by (r / this)^3.
constexpr double far_distance = 14;
constexpr double far_distance_per_probe = 10;
constexpr size_t most_blocks = 500'000;

double farthest_from(const Box3& box, const Vector3& centre) {
  double farthest = 0;
  for (unsigned corner = 0; corner < 8 && !box.is_empty(); ++corner)
    farthest = std::max(farthest, length(box.corner(corner) - centre));
  return farthest;
}

double far_radius_for(const Solid& solid, const Vector3& centre, const Box3& probed) {
  double radius = far_distance * farthest_from(solid.box(), centre);
  while (radius < far_distance_per_probe * farthest_from(probed, centre))
    radius *= 4;  // one mesh serves a probe that moves
  return radius;
}

/// How far into a winding's copper a block reaches, which lies within the winding's box.
Interval depths_in(const SolidWinding& winding, const BlockNodes& nodes, const Vector3& middle) {
  Interval depths;
  depths.include(winding.depth_at(middle));
  if (winding.axis == 2) return depths;  // the blocks follow its outlines

  // Seen along a horizontal axis a block is a rectangle, and the depth grows with the distance from the axis.
  Box3 seen;
  for (const Vector3& node : nodes) seen.include(winding.frame.undone(node));
  Vector3 nearest = winding.opening.centre();
  seen.along[winding.axis] = {nearest[winding.axis], nearest[winding.axis]};
  for (size_t axis = 0; axis < 3; ++axis)
    nearest[axis] = std::clamp(nearest[axis], seen.along[axis].low, seen.along[axis].high);
  depths.include(winding.depth_at(winding.frame(nearest)));
  for (unsigned corner = 0; corner < 8; ++corner) depths.include(winding.depth_at(winding.frame(seen.corner(corner))));
  return depths;
}

}  // namespace

BlockPoint::BlockPoint(const BlockNodes& nodes, const Vector3& coordinates) : tangents{{}} {
  const auto [u, du] = parabolas_at(coordinates.x);
  const auto [v, dv] = parabolas_at(coordinates.y);
  for (size_t k = 0; k < 9; ++k) {
    const Vector3 rise = nodes[k + 9] - nodes[k];
    const Vector3 node = nodes[k] + coordinates.z * rise;
    at += u[k % 3] * v[k / 3] * node;
    tangents.columns[0] += du[k % 3] * v[k / 3] * node;
    tangents.columns[1] += u[k % 3] * dv[k / 3] * node;
    tangents.columns[2] += u[k % 3] * v[k / 3] * rise;
  }
}

Blocks::Blocks(Solid drawn, const SolidSymmetry& found, const Box3& probed)
    : solid(std::move(drawn)),
      symmetry(found),
      far_radius(far_radius_for(solid, symmetry.centre, probed)),
      plan(solid, symmetry, far_radius, most_blocks / 4) {
  stack_layers();
  if (plan.cells.size() * layer_count() > most_blocks) {
    throw InputError(solid.plan.where,
                     fmt::format("the outlines alone need {} cells in each of {} layers, which is too many; draw less "
                                 "detail, or fewer different heights",
                                 plan.cells.size(), layer_count()));
  }
  all.resize(plan.cells.size() * layer_count());
  for (int block = 0; block < size(); ++block) fill(block);
  sharp_edges = find_sharp_edges(*this);
}

/// Each layer carries the whole plan, so the open space above and below gets few.
void Blocks::stack_layers() {
  constexpr double growth = 8;
  const double middle = symmetry.centre.z;
  const std::vector<double> own = solid.levels();
  std::vector<double> beyond;  // the distances from the solid
  const double reach = far_radius - (own.back() - middle);
  for (double distance = solid.plan.radius() / 2; 2 * distance < reach; distance *= growth) beyond.push_back(distance);
  beyond.push_back(reach);

  if (symmetry.level_sign != 0) {
    levels = {middle};
  } else {
    for (size_t k = beyond.size(); k-- > 0;) levels.push_back(own.front() - beyond[k]);
  }
  for (const double level : own) {
    if (symmetry.level_sign == 0 || level > middle + 1e-3 * solid.tolerance()) levels.push_back(level);
  }
  for (const double distance : beyond) levels.push_back(own.back() + distance);

  const auto has_middle =
      std::ranges::any_of(own, [&](double z) { return std::abs(z - middle) <= 1e-3 * solid.tolerance(); });
  for (int layer = 0; layer < layer_count(); ++layer) {
    const bool is_smooth_below = levels[layer] < own.front() || (layer == 0 && !has_middle);
    first_cuts.push_back(levels[layer + 1] > own.back() ? 0.25 : is_smooth_below ? 0.75 : 0.5);
  }
}

void Blocks::fill(int block) {
  const BlockNodes nodes = nodes_of(block);
  const Vector3 middle = BlockPoint(nodes, {0.5, 0.5, 0.5}).at;
  Block& own = all[block];
  own.region = solid.region_at(middle);
  for (int index = 0; index < std::ssize(solid.windings); ++index) {
    const SolidWinding& winding = solid.windings[index];
    // The blocks follow the winding's box or its rounded outline, so that the middle tells whether one lies within.
    if (!winding.own_box().contains(winding.frame.undone(middle))) continue;
    constexpr double skin = 1e-3;  // of the build: a parabola misses its arc by a little
    std::optional<SaddlePatch> patch = SaddlePatch::of(winding, plan, plan_cell_of(block), {nodes[0].z, nodes[9].z});
    if (winding.is_saddle() && !patch) continue;
    const Interval depths = patch ? patch->depths() : depths_in(winding, nodes, middle);
    if (depths.low > 1 - skin) continue;
    own.windings.push_back(index);
    if (patch && depths.high < skin) patch->leave_out_copper();
    if (patch) own.saddles.push_back(*patch);
    if (depths.high < skin) continue;
    own.coppers.push_back(index);
    const Region& region = region_of(block);
    if (!region.magnetic) continue;
    throw InputError(winding.where, fmt::format("{} cuts {} on line {}, near x = {:.4g} m, y = {:.4g} m, z = {:.4g} m",
                                                winding.described(), region.described(), region.where.line, middle.x,
                                                middle.y, middle.z));
  }
}

BlockNodes Blocks::nodes_of(int block) const {
  const PlanMesh::Cell& cell = plan.cells[plan_cell_of(block)];
  BlockNodes nodes;
  for (size_t k = 0; k < nodes.size(); ++k)
    nodes[k] = Vector3::above(cell.nodes[k % 9], levels[layer_of(block) + k / 9]);
  return nodes;
}

int Blocks::vertex_of(int block, int corner) const {
  const int point = plan.cells[plan_cell_of(block)].corners[corner % 4];
  return (layer_of(block) + corner / 4) * static_cast<int>(plan.points.size()) + plan.vertices[point].index;
}

bool Blocks::is_far_vertex(int vertex) const {
  const int level = vertex / static_cast<int>(plan.points.size());
  return plan.is_far[vertex % plan.points.size()] || level == layer_count() || (level == 0 && symmetry.level_sign == 0);
}

bool Blocks::reaches(const Box3& probed) const {
  return far_distance_per_probe * farthest_from(probed, symmetry.centre) <= far_radius;
}

}  // namespace emnet
