#include "geometry/solid/cell_tree.hpp"

#include <numeric>

namespace emnet {

CellTree::CellTree(const Blocks& blocks) : blocks_(&blocks) {
  for (int block = 0; block < blocks.size(); ++block) {
    nodes_.push_back({.cell = block});
    cells_.push_back({block, {0, 0, 0}, {whole, whole, whole}});
    leaves_.push_back(block);
    sizes_.push_back(sizes_of(cells_.back()));
  }
}

double CellTree::coordinate_of(int block, size_t axis, int position) const {
  constexpr double grading = 0.25;
  if (position == 0 || position == whole) return position == 0 ? 0 : 1;
  Interval range{0, 1};
  double at = axis == 2 ? blocks_->first_cuts[blocks_->layer_of(block)] : 0.5;
  for (int middle = whole / 2, step = whole / 4; middle != position; step /= 2) {
    (position < middle ? range.high : range.low) = at;
    middle += position < middle ? -step : step;
    at = range.low + range.width() * (range.low == 0 ? grading : range.high == 1 ? 1 - grading : 0.5);
  }
  return at;
}

std::array<Interval, 3> CellTree::ranges_of(const Cell& cell) const {
  std::array<Interval, 3> ranges;
  for (size_t axis = 0; axis < 3; ++axis)
    ranges[axis] = {coordinate_of(cell.block, axis, cell.low[axis]), coordinate_of(cell.block, axis, cell.high[axis])};
  return ranges;
}

/// The lower part keeps the cell's number. Returns that of the upper part.
int CellTree::cut(int cell, size_t axis) {
  const auto upper = static_cast<int>(cells_.size());
  const auto first_child = static_cast<int>(nodes_.size());
  const int at = (cells_[cell].low[axis] + cells_[cell].high[axis]) / 2;
  nodes_[leaves_[cell]] = {first_child, PlanMesh::none, axis, at};
  nodes_.insert(nodes_.end(), {{.cell = cell}, {.cell = upper}});
  cells_.push_back(cells_[cell]);
  cells_[cell].high[axis] = cells_[upper].low[axis] = at;
  leaves_[cell] = first_child;
  leaves_.push_back(first_child + 1);
  origins_.push_back(origins_[cell]);
  sizes_[cell] = sizes_of(cells_[cell]);
  sizes_.push_back(sizes_of(cells_[upper]));
  return upper;
}

std::vector<int> CellTree::refine(std::span<const Cut> cuts) {
  origins_.resize(cells_.size());
  std::iota(origins_.begin(), origins_.end(), 0);
  std::vector<std::vector<int>> parts(cells_.size());
  constexpr double smallest = 1e-7;  // of a block
  for (const Cut& wanted : cuts) {
    if (!cells_[wanted.cell].is_cubic[wanted.axis] && wanted.again == 0) continue;
    std::vector<int>& own = parts[wanted.cell];
    if (own.empty()) own.push_back(wanted.cell);
    if (cells_[wanted.cell].extent(wanted.axis) < 4 || ranges_of(cells_[wanted.cell])[wanted.axis].width() < smallest)
      continue;
    for (size_t k = 0, count = own.size(); k < count; ++k) {
      own.push_back(cut(own[k], wanted.axis));
      if (wanted.again != 0 && cells_[wanted.cell].is_cubic[wanted.axis])
        own.push_back(cut(wanted.again < 0 ? own[k] : own.back(), wanted.axis));
    }
  }
  for (const Cut& wanted : cuts) {
    cells_[wanted.cell].is_cubic[wanted.axis] = true;
    for (const int part : parts[wanted.cell]) cells_[part].is_cubic[wanted.axis] = true;
  }
  std::vector<int> changed;
  for (const std::vector<int>& own : parts) changed.insert(changed.end(), own.begin(), own.end());
  nest_faces(std::move(changed));
  return std::move(origins_);
}

Vector3 CellTree::sizes_of(const Cell& cell) const {
  const std::array<Interval, 3> ranges = ranges_of(cell);
  const Matrix3 tangents =
      BlockPoint(blocks_->nodes_of(cell.block), {ranges[0].middle(), ranges[1].middle(), ranges[2].middle()}).tangents;
  Vector3 sizes;
  for (size_t axis = 0; axis < 3; ++axis) sizes[axis] = length(tangents.columns[axis]) * ranges[axis].width();
  return sizes;
}

std::optional<CellTree::Cut> CellTree::cut_between(int cell, int face, const Passage& through, int other) const {
  constexpr double thin = 0.5;
  std::array<double, 2> ratios{};
  for (size_t k = 0; k < 2; ++k)
    ratios[k] = static_cast<double>(cells_[cell].extent(through.own[k])) / cells_[other].extent(through.other[k]);
  // Two faces cross where each is the longer one in one direction. The one that needs fewer cuts gets one.
  if ((ratios[0] - 1) * (ratios[1] - 1) < 0) {
    const size_t longer = ratios[0] > 1 ? 0 : 1;
    return ratios[0] * ratios[1] <= 1 ? Cut{cell, through.own[longer]} : Cut{other, through.other[1 - longer]};
  }
  // A thin cell ties its finer neighbours to its own coarse potential, and has too little energy to show that as an
  // error of its own.
  for (size_t k = 0; k < 2; ++k) {
    if (ratios[k] > 1 && sizes_[cell][face / 2] < thin * sizes_[other][through.other[k]])
      return Cut{cell, through.own[k]};
    if (ratios[k] < 1 && sizes_[other][through.face / 2] < thin * sizes_[cell][through.own[k]])
      return Cut{other, through.other[k]};
  }
  return std::nullopt;
}

void CellTree::nest_faces(std::vector<int> suspects) {
  std::vector<int> neighbours;
  while (!suspects.empty()) {
    const int index = suspects.back();
    suspects.pop_back();
    const Cell cell = cells_[index];
    for (int face = 0; face < 6 && cell.high == cells_[index].high; ++face) {
      const Passage through = passage(cell, face);
      find_neighbours(cell, face, through, neighbours);
      for (const int other : neighbours) {
        const std::optional<Cut> needed = cut_between(index, face, through, other);
        if (!needed) continue;
        suspects.insert(suspects.end(), {cut(needed->cell, needed->axis), needed->cell});
        if (needed->cell == index) break;
      }
    }
  }
}

CellTree::Passage CellTree::passage(const Cell& cell, int face) const {
  const auto axis = static_cast<size_t>(face / 2);
  const bool is_upper = face % 2 == 1;
  const std::array<size_t, 2> own{axis == 0 ? 1U : 0U, axis == 2 ? 1U : 2U};
  Passage through{cell.block, face ^ 1, own, own};
  if (is_upper ? cell.high[axis] < whole : cell.low[axis] > 0) return through;

  const int plan_cell = blocks_->plan_cell_of(cell.block);
  const int layer = blocks_->layer_of(cell.block);
  if (axis == 2) {
    const int next = layer + (is_upper ? 1 : -1);
    through.block = next >= 0 && next < blocks_->layer_count() ? blocks_->index_of(plan_cell, next) : PlanMesh::none;
    return through;
  }
  const PlanMesh::Side& side = blocks_->plan.cells[plan_cell].sides[face];
  if (side.neighbour == PlanMesh::none) return {};
  const PlanMesh::Side& twin = blocks_->plan.cells[side.neighbour].sides[side.neighbours_side];
  return {blocks_->index_of(side.neighbour, layer),
          side.neighbours_side,
          own,
          {side.neighbours_side < 2 ? 1U : 0U, 2},
          side.is_reversed != twin.is_reversed,
          side.edge.sign * twin.edge.sign};
}

void CellTree::find_neighbours(const Cell& cell, int face, const Passage& through, std::vector<int>& found) const {
  found.clear();
  if (through.block == PlanMesh::none) return;
  Cell box{through.block, {}, {}};
  for (size_t k = 0; k < 2; ++k) {
    const bool flips = k == 0 && through.is_reversed;
    box.low[through.other[k]] = flips ? whole - cell.high[through.own[k]] : cell.low[through.own[k]];
    box.high[through.other[k]] = box.low[through.other[k]] + cell.extent(through.own[k]);
  }
  const int own_end = face % 2 == 1 ? cell.high[face / 2] : cell.low[face / 2];
  const bool is_upper = through.face % 2 == 1;
  const int end = own_end % whole != 0 ? own_end : is_upper ? whole : 0;
  box.low[through.face / 2] = is_upper ? end - 1 : end;
  box.high[through.face / 2] = box.low[through.face / 2] + 1;
  collect(through.block, box, found);
}

void CellTree::collect(int node, const Cell& box, std::vector<int>& found) const {
  const Node& own = nodes_[node];
  if (own.first_child == PlanMesh::none) return found.push_back(own.cell);
  if (box.low[own.axis] < own.at) collect(own.first_child, box, found);
  if (box.high[own.axis] > own.at) collect(own.first_child + 1, box, found);
}

int CellTree::cell_at(int block, const Vector3& coordinates) const {
  const Node* node = &nodes_[block];
  while (node->first_child != PlanMesh::none)
    node = &nodes_[node->first_child + (coordinates[node->axis] < coordinate_of(block, node->axis, node->at) ? 0 : 1)];
  return node->cell;
}

}  // namespace emnet
