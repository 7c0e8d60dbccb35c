#pragma once

#include <vector>

#include "geometry/drawing/layout.hpp"
#include "geometry/drawing/sliding.hpp"

namespace emnet {

/// What a solver may do to have less to solve.
struct DomainChoices {
  /// For each body, whether it will move along x and y and turn; only such a motion gets a sliding interface. If this
  /// is empty, all will that follows a parameter.
  std::vector<std::array<bool, 3>> moves;

  /// Whether to use a symmetry that the model has and does not declare.
  bool seeks_symmetry = false;
  /// Where the field will be asked for, which the far boundary must stay well clear of.
  Box probed;
};

/// The space that is solved, as borders between pieces: a drawing's outlines, its sliding interfaces, and its outer
/// limits.
struct Domain {
  static constexpr int outside = -1;

  struct Side {
    int region = no_region;
    int subdomain = outside;

    bool operator==(const Side&) const = default;
  };

  enum class Role {
    outline,
    sliding_interface,
    rim,     // Dirichlet: the far boundary, the axis, a flux-tight wall, and a mirror that changes the sign
    mirror,  // homogeneous Neumann: flux crosses it at right angles
    far,     // Neumann, with the tangential H of the applied field or 0: a far boundary that flux may cross
    sector_start,
    sector_end,
  };

  struct Border {
    int from, to;
    Curve curve;
    Side left, right;
    Role role;

    /// The far circle, whose shape does not matter.
    bool is_far_arc() const { return curve.is_arc() && (role == Role::rim || role == Role::far); }
  };

  /// Empty, for a caller that lays the borders itself.
  Domain() = default;

  /// Throws an InputError for whatever is wrong with the drawing.
  explicit Domain(Drawing drawn, const DomainChoices& choices = {});

  /// The angle of the sector that is solved; a full turn without symmetry.
  double period() const;

  /// The copy of the solved part that a point lies in.
  int copy_at(Point p) const;
  /// Whether the far boundary is far enough for the field in this box to be right.
  bool reaches(const Box& probed) const;
  /// The index, in the drawing as it was read, of the region that this one is a copy of.
  int original_of(int region) const { return region == no_region || originals.empty() ? region : originals[region]; }
  size_t original_count() const { return originals.empty() ? drawing.regions.size() : originals.back() + 1; }

  /// Whether two borders, `sector_start` and `sector_end`, are one line of the machine: a seam.
  bool has_seam() const { return drawing.symmetry.sectors > 1 || walls.periodic_axis(); }
  double seam_sign() const { return walls.periodic_axis() ? walls.sign_of(1) : drawing.symmetry.sign; }
  /// The same for a point on one side of the seam and its twin on the other.
  double along_seam(Point p) const {
    return walls.periodic_axis() ? coordinate(p, 1 - *walls.periodic_axis()) : length(p);
  }

  Drawing drawing;             // with a linear period, it has each region's copies in place of the region
  std::vector<int> originals;  // for each of those copies
  Walls walls;                 // the drawing's, and the far ones
  Warnings warnings;
  Layout layout;
  Sliding sliding;
  bool has_contact = false;            // between the iron or magnets of a body and of another part
  std::vector<double> turn_densities;  // for each region, 1/m^2
  std::vector<Point> vertices;
  std::vector<Border> borders;
  Point far_centre;
  double far_radius = 0;
  double sector_start = 0;  // rad
  bool is_plan = false;     // of a solid: its borders name no regions
};

}  // namespace emnet
