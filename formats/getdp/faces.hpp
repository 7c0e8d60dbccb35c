#pragma once

#include <vector>

#include "geometry/drawing/painting.hpp"

namespace emnet {

/// A connected piece of the plane that a painting's edges enclose.
struct Face {
  struct Step {
    int edge;
    bool reversed;
  };
  using Loop = std::vector<Step>;

  int region;
  std::vector<Loop> loops;  // the outer one and then the holes, each with the face to its left
};

std::vector<Face> faces_of(const Painting& painting);

}  // namespace emnet
