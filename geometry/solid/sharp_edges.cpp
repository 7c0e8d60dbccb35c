#include "geometry/solid/sharp_edges.hpp"

#include "geometry/solid/blocks.hpp"

namespace emnet {
namespace {

/// Equal for blocks that the field cannot tell apart, and 0 for air.
int filling_of(const Blocks& blocks, int plan_cell, int layer) {
  const int block = blocks.index_of(plan_cell, std::clamp(layer, 0, blocks.layer_count() - 1));
  const Region& region = blocks.region_of(block);
  return region.magnet ? -1 - blocks.all[block].region : region.magnetic ? region.material : 0;
}

double angle_at(const PlanMesh::Cell& cell, int corner) {
  if (cell.is_triangle() && corner >= 2)
    return std::abs(angle_between(cell.nodes[3] - cell.nodes[6], cell.nodes[5] - cell.nodes[6]));
  const int node = 2 * (corner % 2) + 6 * (corner / 2);
  return std::abs(angle_between(cell.nodes[node + (corner % 2 == 0 ? 1 : -1)] - cell.nodes[node],
                                cell.nodes[node + (corner < 2 ? 3 : -3)] - cell.nodes[node]));
}

/// An upright edge is flat if one filling takes all of the angle round it, or about half.
void mark_upright_edges(const Blocks& blocks, int layer, std::vector<std::vector<SharpEdge>>& sharp) {
  struct Round {
    int filling = 0;
    double of_filling = 0, whole = 0;  // rad
  };
  const PlanMesh& plan = blocks.plan;
  std::vector<Round> rounds(plan.points.size());
  for (int index = 0; index < std::ssize(plan.cells); ++index) {
    const PlanMesh::Cell& cell = plan.cells[index];
    for (int corner = 0; corner < (cell.is_triangle() ? 3 : 4); ++corner) {
      Round& round = rounds[plan.vertices[cell.corners[corner]].index];
      if (round.whole == 0) round.filling = filling_of(blocks, index, layer);
      round.whole += angle_at(cell, corner);
      if (round.filling == filling_of(blocks, index, layer)) round.of_filling += angle_at(cell, corner);
    }
  }
  for (int index = 0; index < std::ssize(plan.cells); ++index) {
    const PlanMesh::Cell& cell = plan.cells[index];
    for (int corner = 0; corner < (cell.is_triangle() ? 3 : 4); ++corner) {
      const Round& round = rounds[plan.vertices[cell.corners[corner]].index];
      if (round.of_filling == round.whole || std::abs(round.of_filling / round.whole - 0.5) < 0.09) continue;
      const int block = blocks.index_of(index, layer);
      const int u = cell.is_triangle() && corner == 2 ? SharpEdge::whole_range : corner % 2;
      sharp[block].push_back({blocks.vertex_of(block, corner), 2, false, {u, corner / 2, SharpEdge::whole_range}});
    }
  }
}

}  // namespace

std::vector<std::vector<SharpEdge>> find_sharp_edges(const Blocks& blocks) {
  std::vector<std::vector<SharpEdge>> sharp(blocks.size());
  for (int layer = 0; layer < blocks.layer_count(); ++layer) mark_upright_edges(blocks, layer, sharp);
  for (int block = 0; block < blocks.size(); ++block) {
    const int own = blocks.plan_cell_of(block);
    const int layer = blocks.layer_of(block);
    for (int side = 0; side < 4; ++side) {
      const int other = blocks.plan.cells[own].sides[side].neighbour;
      for (int end = 0; end < 2 && other != PlanMesh::none; ++end) {
        const std::array here{filling_of(blocks, own, layer), filling_of(blocks, other, layer)};
        const std::array there{filling_of(blocks, own, layer + 2 * end - 1),
                               filling_of(blocks, other, layer + 2 * end - 1)};
        if (here == there || (here[0] == here[1] && there[0] == there[1])) continue;
        const PlanMesh::Side& edge = blocks.plan.cells[own].sides[side];
        const int line = blocks.vertex_count() + (layer + end) * static_cast<int>(blocks.plan.is_fixed_edge.size()) +
                         edge.edge.index;
        sharp[block].push_back(
            {line, side < 2 ? 1U : 0U, edge.is_reversed, {SharpEdge::whole_range, SharpEdge::whole_range, end}});
        sharp[block].back().ends[side / 2] = side % 2;
      }
    }
  }
  return sharp;
}

}  // namespace emnet
