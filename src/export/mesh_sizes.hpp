#pragma once

#include <vector>

#include "geometry/painting.hpp"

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

}  // namespace emnet
