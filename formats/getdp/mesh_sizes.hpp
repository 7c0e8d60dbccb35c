#pragma once

#include <vector>

#include "geometry/drawing/painting.hpp"

namespace emnet {

/// The length of a finite element at a place on an edge, in metres.
struct SizeMark {
  double t;  // the curve's parameter
  double size;
};

/// For each edge, marks from end to end between which the size is about linear and an arc turns by at most 90 degrees.
/// The sizes suit second-order triangles: small at corners of iron and magnets and where outlines come close, and
/// all in proportion to `factor`. Throws an InputError if the mesh would be too large to solve.
std::vector<std::vector<SizeMark>> mesh_sizes(const Drawing& drawing, const Painting& painting, double factor);

/// A bound on the elements' size, which holds within `reach` of some places and grows with the distance beyond.
struct SizeBound {
  std::vector<Point> places;
  double size, reach;  // m
};

/// The least of these is the size within the faces.
std::vector<SizeBound> size_bounds(const Drawing& drawing, const Painting& painting,
                                   const std::vector<std::vector<SizeMark>>& marks, double factor);

/// How much a bound grows for each unit of distance. A coarser mesh grows faster, up to a limit.
double size_growth(double factor);

}  // namespace emnet
