#pragma once

#include <span>
#include <utility>
#include <vector>

#include "geometry/drawing/point.hpp"

namespace emnet {

/// Places a graph's nodes so that their distances are nearly the numbers of edges between them: classical scaling,
/// then stress majorization (Gansner, Koren and North, 2004). Time and memory grow with the square of `node_count`.
std::vector<Point> lay_out_graph(int node_count, std::span<const std::pair<int, int>> edges);

}  // namespace emnet
