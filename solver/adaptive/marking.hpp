#pragma once

#include <span>
#include <vector>

namespace emnet {

/// A cell to refine.
struct RefinementMark {
  int cell;
  double shrink;  // the size wanted, as a fraction of the present one
};

/// The cells to refine for a sum of error `indicators` that is `excess` times too large, in the order of their numbers.
/// A cell that shrinks by s is taken to leave s^`rate` of its error. For a smooth solution and elements of degree p the
/// rate is 2 p, in any dimension.
std::vector<RefinementMark> mark_cells(std::span<const double> indicators, double excess, double rate);

}  // namespace emnet
