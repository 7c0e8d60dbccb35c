#pragma once

#include <array>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "base/core/error.hpp"
#include "geometry/drawing/curve.hpp"
#include "geometry/drawing/walls.hpp"
#include "materials/laws/material.hpp"

namespace emnet {

inline constexpr int no_region = -1;
inline constexpr int no_body = -1;
inline constexpr int no_coil = -1;

struct Magnetization {
  Point parallel;     // a unit vector, or 0
  Point origin;       // of a radial one
  double radial = 0;  // 1 outward, -1 inward, or 0

  Point at(Point p) const { return radial == 0 || p == origin ? parallel : radial * unit(p - origin); }
};

/// What is warned of as a likely mistake, unless a region allows it.
struct Slip {
  enum Kind { loose_pieces, overlap, break_through };
};
inline constexpr std::array<std::string_view, 3> slip_names{"loose_pieces", "overlap", "break_through"};
using AllowedSlips = std::array<bool, slip_names.size()>;

/// One shape with what fills it, where it stands now. Lengths are in metres.
struct Region {
  std::string name;  // empty if it has none
  Location where;
  Outline outline;
  int material = 0;
  int body = no_body;
  int coil = no_coil;
  double turns = 0;
  Magnetization magnetization;
  bool magnetic = false;  // of any material but one that behaves as air
  bool magnet = false;
  Point own_x{1, 0};  // the x axis of its own frame, if its material is anisotropic
  AllowedSlips allows{};

  bool is_source() const { return magnet || coil != no_coil; }
  bool is_iron() const { return magnetic && !is_source(); }
  bool is_solid() const { return magnetic || coil != no_coil; }

  /// "the region 'name'", or "the region".
  std::string described() const { return name.empty() ? "the region" : "the region '" + name + "'"; }
};

struct BodyPlace {
  std::string name;
  Location where;
  double angle = 0;  // rad
  Point pivot, shift;
  std::array<bool, 3> free{};  // whether x, y and the angle follow a parameter

  Point moved_pivot() const { return pivot + shift; }
  Pose pose() const { return Pose{{1, 0}, shift}.after(Pose::about(pivot, angle)); }
};

/// A line in which a drawing is its own image. The half that `normal` points to is solved.
struct Mirror {
  Point normal;  // along x or y
  double at = 0;

  double height_of(Point p) const { return dot(p, normal) - at; }
  Point flipped(Point vector) const { return vector - 2 * dot(vector, normal) * normal; }
  Point operator()(Point p) const { return p - 2 * height_of(p) * normal; }
};

/// The loop flux repeats `sectors` times round the origin, or else in a mirror; it changes sign each time if `sign`
/// is -1.
struct Symmetry {
  int sectors = 1;
  double sign = 1;
  Location where{};
  std::optional<Mirror> mirror;

  bool is_declared() const { return where.file != nullptr; }
  int copies() const { return mirror ? 2 : sectors; }
  double sign_of(int copy) const { return copy % 2 == 0 ? 1 : sign; }

  /// Where a copy has the point that the solved part, which is copy 0, has at `p`.
  Point image(Point p, int copy) const {
    if (copy == 0) return p;
    return mirror ? (*mirror)(p) : turned(p, direction(2 * pi * copy / sectors));
  }

  /// The same for the flux density or the magnetization there.
  Point field_image(Point b, int copy) const {
    return sign_of(copy) * (mirror && copy != 0 ? -mirror->flipped(b) : image(b, copy));
  }
};

/// A model's `geometry` at one point. Later regions are painted over earlier ones.
struct Drawing {
  bool axisymmetric = false;
  double depth = 0;  // m
  Location where;
  std::vector<Region> regions;
  std::vector<Material> materials;
  std::vector<BodyPlace> bodies;
  int coil_count = 0;
  Symmetry symmetry;
  Box box;
  Walls walls;
  std::optional<Point> applied_field;  // uniform, far from the drawing; T

  /// How many times the machine holds the part that is solved.
  double multiplicity() const { return symmetry.copies() * walls.periods; }

  // In metres, from `join_outlines`.
  double rounding = 0;  // the coarsest of any region's corners
  double widest_joint = 0;
  double fine_tolerance = std::numeric_limits<double>::infinity();  // what the thinnest gap or region needs

  static constexpr double usual_tolerance = 1e-6;  // in radii

  double radius() const { return box.half_diagonal(); }

  /// Outlines that come nearer than this are taken to touch.
  double tolerance() const { return std::min(usual_tolerance * radius(), fine_tolerance); }

  /// An empty region of air for `no_region`.
  const Region& region(int index) const {
    static const Region air;
    return index == no_region ? air : regions[index];
  }

  int region_at(Point p) const {
    auto index = static_cast<int>(regions.size()) - 1;
    while (index >= 0 && !regions[index].outline.contains(p)) --index;
    return index;
  }
};

}  // namespace emnet
