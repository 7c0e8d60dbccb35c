#pragma once

#include <vector>

#include "geometry/sliding.hpp"

namespace emnet {

/// What a solver may do to have less to solve.
struct DomainChoices {
  /// For each body, whether it will move along x and y and turn; a cut is made only for what will. If this is empty,
  /// all will that follows a parameter.
  std::vector<std::array<bool, 3>> moves;

  /// Whether to use a symmetry that the model has and does not declare.
  bool seeks_symmetry = false;
};

/// The space that is solved, as borders between pieces: a drawing's outlines, its sliding cuts, and its outer limits.
struct Domain {
  static constexpr int outside = -1;

  struct Side {
    int region = no_region;
    int zone = outside;

    bool operator==(const Side&) const = default;
  };

  enum class Role {
    outline,
    cut,
    rim,     // no flux crosses it: the far boundary, the axis, and a mirror that changes the sign
    mirror,  // flux crosses it at right angles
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
  explicit Domain(Drawing drawn, const DomainChoices& choices = {});

  /// The angle of the sector that is solved; a full turn without symmetry.
  double period() const;

  /// The copy of the solved part that a point lies in.
  int copy_at(Point p) const;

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
