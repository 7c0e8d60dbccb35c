#pragma once

#include <span>
#include <vector>

#include "geometry/drawing/point.hpp"

namespace emnet {

/// Finds the few among many boxes that may meet another, by a grid over `extent`.
class BoxIndex {
 public:
  BoxIndex(std::span<const Box> boxes, const Box& extent);

  /// The indices, rising, of all boxes within `margin` of `box`, and of some others.
  void find_near(const Box& box, double margin, std::vector<int>& found) const;

 private:
  struct Squares {
    int first_x, last_x, first_y, last_y;
  };

  Squares squares_of(const Box& box, double margin) const;

  Box extent_;
  int side_;                 // in squares
  std::vector<int> spread_;  // the boxes that would be in too many squares
  std::vector<std::vector<int>> squares_;
};

}  // namespace emnet
