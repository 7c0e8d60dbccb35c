#pragma once

#include <vector>

#include "geometry/drawing/curve.hpp"

namespace emnet {

/// Curves cut wherever they meet, with the pieces that coincide made one.
struct PlanarGraph {
  struct Source {
    int curve;
    bool reversed;
  };

  struct Edge {
    int from, to;
    Curve curve;
    std::vector<Source> sources;  // the given curves that run along it
  };

  std::vector<Point> vertices;
  std::vector<Edge> edges;
};

/// Points within `tolerance` of each other become one. No arc may span over half a turn.
PlanarGraph make_planar_graph(const std::vector<Curve>& curves, double tolerance);

}  // namespace emnet
