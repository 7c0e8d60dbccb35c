#pragma once

#include <vector>

#include "geometry/sliding.hpp"

namespace emnet {

/// The space that is solved, as borders between pieces: a drawing's outlines, its sliding cuts, and its outer limits.
struct Domain {
  static constexpr int outside = -1;

  struct Side {
    int region = no_region;
    int zone = outside;
  };

  enum class Role {
    outline,
    cut,
    rim,  // no flux crosses it: the far boundary and the axis
    sector_start,
    sector_end,
  };

  struct Border {
    int from, to;
    Curve curve;
    Side left, right;
    Role role;
  };

  /// Throws an InputError for whatever is wrong with the drawing.
  explicit Domain(Drawing drawn);

  /// The angle of the sector that is solved; a full turn without symmetry.
  double period() const;

  Drawing drawing;
  Warnings warnings;
  Sliding sliding;
  std::vector<double> turn_densities;  // for each region, 1/m^2
  std::vector<Point> vertices;
  std::vector<Border> borders;
  Point far_centre;
  double far_radius = 0;
  double sector_start = 0;  // rad
};

}  // namespace emnet
