#pragma once

#include <span>

#include "geometry/solid/winding.hpp"

namespace emnet {

/// What makes a prism of a region's outline.
struct Extrusion {
  Interval z;
  double axial_magnetization = 0;  // 1 along +z, -1 along -z, or 0
};

/// Where a body of a solid stands.
struct SolidPlace {
  Isometry pose;     // from where the body is drawn
  Isometry upright;  // the same without the tilt
  Vector3 pivot;     // where that has been moved to
};

/// A model's `geometry` of the kind solid at one point, with every body upright, so that all parts are prisms along z.
/// A mesh is made for this shape, and is then morphed to tilt the bodies.
struct Solid {
  Drawing plan;                       // the regions, seen along z. Those at different heights may overlap
  std::vector<Extrusion> extrusions;  // one for each region
  std::vector<SolidWinding> windings;
  std::vector<SolidPlace> places;        // one for each body
  std::optional<Vector3> applied_field;  // T

  Box3 box() const;
  /// Round the body's parts other than air.
  Box3 box_of(int body) const;

  /// Heights that differ by less are one.
  double tolerance() const { return Drawing::usual_tolerance * box().half_diagonal(); }

  int region_at(const Vector3& p) const;
  /// A unit vector in a magnet.
  Vector3 magnetization_at(int region, const Vector3& p) const;

  /// The heights at which anything begins or ends, in rising order.
  std::vector<double> levels() const;
  /// The regions that reach this height, with empty outlines in place of the others.
  Drawing section_at(double z) const;

  /// Moves each tilted body so that its middle is where the tilt takes it. The morph then has the least to do.
  void centre_tilted_bodies();

  /// For each body, what takes it from where it stands here to where `places` have it.
  std::vector<Isometry> moves_to(std::span<const SolidPlace> wanted) const;
};

}  // namespace emnet
