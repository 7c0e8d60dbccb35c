#pragma once

#include <functional>
#include <set>
#include <utility>
#include <vector>

#include "geometry/drawing/near_misses.hpp"

namespace emnet {

/// What may be joined.
struct SnapRules {
  double round_off = 0;                     // m: points as near as this are the same already
  std::function<double(int, int)> reach;    // m, between the outlines of two regions; negative if they never join
  std::set<std::pair<int, int>> kept_gaps;  // pairs of sides that stay apart, both ways round
};

/// A place where two outlines missed each other, and now meet.
struct Joint {
  int region, other_region;
  double width;  // m
};

/// Moves corners onto the corners and sides within their reach, and gives one curvature to sides that then run
/// together. The more exact outline stays where it is, and equals meet half way, so that a symmetry survives. `sides`
/// are those of the sketches, and `approaches` all of theirs that are within reach.
std::vector<Joint> snap(std::vector<Sketch>& sketches, const Sides& sides, std::vector<Sides::Approach> approaches,
                        const SnapRules& rules);

}  // namespace emnet
