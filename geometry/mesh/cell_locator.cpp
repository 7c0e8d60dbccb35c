#include "geometry/mesh/cell_locator.hpp"

namespace emnet {
namespace {

constexpr size_t leaf_size = 8;

}  // namespace

CellLocator::CellLocator(const Mesh& mesh) : mesh_(mesh), nodes_(4 * mesh.cells.size() / leaf_size + 2) {
  for (int c = 0; c < std::ssize(mesh.cells); ++c) {
    const Cell& cell = mesh.cells[c];
    const double margin =
        length(cell.bulges[0]) + length(cell.bulges[1]) + length(cell.bulges[2]) + 1e-3 * cell.longest_side();
    Box box;
    for (const Point corner : cell.corners)
      box.include(Box{{corner.x - margin, corner.x + margin}, {corner.y - margin, corner.y + margin}});
    entries_.push_back({box, c});
  }
  build(1, 0, entries_.size());
}

void CellLocator::build(size_t node, size_t first, size_t end) {
  Box centres;
  for (size_t k = first; k < end; ++k) {
    nodes_[node].include(entries_[k].box);
    centres.include(entries_[k].box.centre());
  }
  if (end - first <= leaf_size) return;
  const size_t middle = (first + end) / 2;
  const bool wide = centres.x.width() > centres.y.width();
  std::ranges::nth_element(entries_.data() + first, entries_.data() + middle, entries_.data() + end, {},
                           [wide](const Entry& entry) { return (wide ? entry.box.x : entry.box.y).middle(); });
  build(2 * node, first, middle);
  build(2 * node + 1, middle, end);
}

void CellLocator::search(size_t node, size_t first, size_t end, Point p, int subdomain, CellPoint& best) const {
  if (!nodes_[node].contains(p) || (best.cell >= 0 && std::ranges::min(best.barycentric) > -1e-9)) return;
  if (end - first > leaf_size) {
    search(2 * node, first, (first + end) / 2, p, subdomain, best);
    search(2 * node + 1, (first + end) / 2, end, p, subdomain, best);
    return;
  }
  for (size_t k = first; k < end; ++k) {
    const Cell& cell = mesh_.cells[entries_[k].cell];
    if (!entries_[k].box.contains(p) || cell.subdomain != subdomain) continue;
    const Barycentric barycentric = cell.barycentric_of(p);
    if (best.cell < 0 || std::ranges::min(barycentric) > std::ranges::min(best.barycentric))
      best = {entries_[k].cell, barycentric};
  }
}

CellPoint CellLocator::find(Point p, int subdomain, int likely) const {
  if (likely >= 0 && mesh_.cells[likely].subdomain == subdomain) {
    const Barycentric barycentric = mesh_.cells[likely].barycentric_of(p);
    if (std::ranges::min(barycentric) > -1e-9) return {likely, barycentric};
  }
  CellPoint best;
  search(1, 0, entries_.size(), p, subdomain, best);
  return best;
}

}  // namespace emnet
