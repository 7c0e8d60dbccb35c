#include "elements/fem3d/fringes.hpp"

#include "base/core/constants.hpp"

namespace emnet {
namespace {

/// A cell of air, or of a magnet, that touches a sharp edge.
struct CellAtEdge {
  int line, cell;
  int from, to;    // positions along the line
  double length;   // m
  Vector3 widths;  // m, across the line; 0 along any other coordinate
  double least_width, volume;
  std::bitset<3> is_cubic{};
};

bool touches(const CellTree::Cell& cell, const SharpEdge& edge) {
  for (size_t axis = 0; axis < 3; ++axis) {
    const int end = edge.ends[axis];
    if ((end == 0 && cell.low[axis] != 0) || (end == 1 && cell.high[axis] != CellTree::whole)) return false;
  }
  return true;
}

CellAtEdge cell_at_edge(const SolidMesh& mesh, int cell, const SharpEdge& edge) {
  const CellTree::Cell& own = mesh.tree().cells()[cell];
  const std::array<Interval, 3>& ranges = mesh.ranges_of(cell);
  Vector3 middle;
  Vector3 on_edge;
  for (size_t axis = 0; axis < 3; ++axis) {
    const int end = edge.ends[axis];
    middle[axis] = ranges[axis].middle();
    on_edge[axis] = end == SharpEdge::whole_range ? middle[axis] : end;
  }
  const BlockNodes& nodes = mesh.shape().nodes[own.block];
  const Matrix3 tangents = BlockPoint(nodes, on_edge).tangents;
  const auto size_along = [&](size_t axis) { return length(tangents.columns[axis]) * ranges[axis].width(); };
  const int from = edge.is_reversed ? CellTree::whole - own.high[edge.axis] : own.low[edge.axis];
  CellAtEdge found{
      edge.line,
      cell,
      from,
      from + own.extent(edge.axis),
      size_along(edge.axis),
      {},
      std::numeric_limits<double>::infinity(),
      BlockPoint(nodes, middle).tangents.determinant() * ranges[0].width() * ranges[1].width() * ranges[2].width()};
  for (size_t axis = 0; axis < 3; ++axis) {
    if (edge.ends[axis] != SharpEdge::whole_range)
      found.least_width = std::min(found.least_width, found.widths[axis] = size_along(axis));
  }
  found.is_cubic = own.is_cubic;
  return found;
}

// By Roters' half annuli, the air beside a gap g has a permeance of mu0 / pi ln(width / g) for each length of the edge.
// A square of the gap's own section has mu0. A cubic resolves about a quarter of its cell.
void add_fringes(std::span<const CellAtEdge> round, std::vector<Fringe>& fringes) {
  constexpr double resolved_ratio = 4;
  // Between two sharp edges the potential is often odd, and a quadratic cell then shows no surplus either.
  constexpr double missing_in_quadratic = 0.05;
  for (const CellAtEdge& wide : round) {
    for (size_t axis = 0; axis < 3; ++axis) {
      if (!wide.is_cubic[axis] && wide.widths[axis] > 0)
        fringes.push_back({wide.cell, axis, wide.cell, missing_in_quadratic});
      const CellAtEdge* narrowest = nullptr;
      for (const CellAtEdge& other : round) {
        if (other.cell == wide.cell || other.to <= wide.from || other.from >= wide.to) continue;
        if (narrowest == nullptr || other.least_width < narrowest->least_width) narrowest = &other;
      }
      if (narrowest == nullptr || wide.widths[axis] <= resolved_ratio * narrowest->least_width) continue;
      const double square = narrowest->least_width * narrowest->least_width * wide.length;
      const double missing = std::log(wide.widths[axis] / (resolved_ratio * narrowest->least_width)) / pi;
      fringes.push_back(
          {wide.cell, axis, narrowest->cell, missing / 2 * square / narrowest->volume});  // half along each axis
    }
  }
}

}  // namespace

std::vector<Fringe> find_unresolved_fringes(const SolidMesh& mesh) {
  const Blocks& blocks = mesh.domain().blocks;
  std::vector<CellAtEdge> all;
  for (int cell = 0; cell < mesh.cell_count(); ++cell) {
    const Region& region = blocks.region_of(mesh.block_of(cell));
    if (region.is_iron()) continue;
    for (const SharpEdge& edge : blocks.sharp_edges[mesh.block_of(cell)]) {
      if (touches(mesh.tree().cells()[cell], edge)) all.push_back(cell_at_edge(mesh, cell, edge));
    }
  }
  std::ranges::stable_sort(all, {}, &CellAtEdge::line);
  std::vector<Fringe> fringes;
  for (auto first = all.begin(); first != all.end();) {
    const auto last = std::ranges::upper_bound(first, all.end(), first->line, {}, &CellAtEdge::line);
    add_fringes({first, last}, fringes);
    first = last;
  }
  return fringes;
}

}  // namespace emnet
