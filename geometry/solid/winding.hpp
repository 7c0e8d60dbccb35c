#pragma once

#include <memory>

#include "geometry/drawing/drawing.hpp"
#include "geometry/solid/path_winding.hpp"

namespace emnet {

/// A coil's copper, `build` thick all round an opening: a box whose four edges along `axis` are rounded by `radius`.
/// With a `path`, that gives the shape, the axis is z, and `opening` has only its range along z.
struct SolidWinding {
  std::string name;  // empty if it has none
  Location where;
  int coil = no_coil;
  int body = no_body;
  double turns = 0;  // positive ones drive flux along the axis

  // In its own frame, in metres.
  size_t axis = 2;
  Box3 opening;
  double radius = 0, build = 0;
  std::shared_ptr<const PathWinding> path;

  Isometry frame;  // a turn about z, and a shift

  bool is_saddle() const { return path && path->is_saddle(); }
  /// The copper's length along the flux.
  double width() const { return path ? path->width() : opening.along[axis].width(); }

  /// How far into the copper a point lies, as a share of the build: under 0 in the opening, and over 1 outside the
  /// winding or beyond its ends.
  double depth_at(const Vector3& p) const;
  bool has_copper_at(const Vector3& p) const;

  /// The source field T for one ampere, in 1/m: along the flux, and with the current density as its curl.
  Vector3 source_at(const Vector3& p) const;
  /// A saddle has no such constant; a mesh holds its field in `SaddlePatch`es.
  Vector3 source_in_opening() const { return turns / width() * frame.turn.columns[axis]; }
  /// For one ampere, in 1/m^2.
  Vector3 current_density_at(const Vector3& p) const;

  /// The opening with the copper, in the winding's own frame.
  Box3 own_box() const;
  Box3 box() const { return own_box().moved(frame); }
  double copper_area() const { return build * width(); }

  /// Seen along z: the curves above which the source field jumps or bends. Rounded edges that do not run along z are
  /// not among them; the field is continuous there.
  std::vector<Curve> plan_curves() const;
  /// The heights at which it does.
  std::vector<double> levels() const;

  std::string described() const { return name.empty() ? "the winding" : "the winding '" + name + "'"; }
};

}  // namespace emnet
