#pragma once

#include <vector>

#include "geometry/mesh/mesh.hpp"

namespace emnet {

struct CellPoint {
  int cell = -1;  // -1 if the point is in none
  Barycentric barycentric{};
};

/// Finds the cell that holds a point, in a tree of bounding boxes.
class CellLocator {
 public:
  explicit CellLocator(const Mesh& mesh);

  /// `p` is where the point lay when the mesh was made. The `likely` cell is tried first.
  CellPoint find(Point p, int subdomain, int likely = -1) const;

 private:
  void build(size_t node, size_t first, size_t end);
  void search(size_t node, size_t first, size_t end, Point p, int subdomain, CellPoint& best) const;

  struct Entry {
    Box box;
    int cell;
  };

  const Mesh& mesh_;
  std::vector<Entry> entries_;
  std::vector<Box> nodes_;  // node n has the children 2n and 2n + 1, which halve its entries
};

}  // namespace emnet
