#pragma once

#include "networks/description/repeat.hpp"
#include "networks/description/shapes.hpp"

namespace emnet::description {

/// One shape or, with `regions`, a group.
struct Region {
  Value name;
  std::optional<Repeat> repeat;
  std::optional<Rectangle> rectangle;
  std::optional<Polygon> polygon;
  std::optional<Sector> sector;
  std::optional<Tooth> tooth;
  std::optional<Circle> circle;
  std::optional<Winding> winding;
  Pair z;
  Value rotate;    // about the origin
  List translate;  // after the rotation
  ValueOrList material, body, coil, turns;
  ValueOrList magnetization;  // an angle, outward, inward, +z or -z
  ValueOrList allow;          // the kinds of drawing mistake that are intended
  std::optional<std::vector<Region>> regions;
};
template <>
inline constexpr auto keys_of<Region> = key_table(
    "a region", key("name", &Region::name), key("repeat", &Region::repeat), key("rectangle", &Region::rectangle),
    key("polygon", &Region::polygon), key("sector", &Region::sector), key("tooth", &Region::tooth),
    key("circle", &Region::circle), key("winding", &Region::winding), key("z", &Region::z),
    key("rotate", &Region::rotate), key("translate", &Region::translate), key("material", &Region::material),
    key("body", &Region::body), key("coil", &Region::coil), key("turns", &Region::turns),
    key("magnetization", &Region::magnetization), key("allow", &Region::allow), key("regions", &Region::regions));

struct Symmetry {
  Value periodic, antiperiodic;  // the number of sectors or periods
  Pair x, y;                     // a linear period's ends
};
template <>
inline constexpr auto keys_of<Symmetry> = key_table("'symmetry'", key("periodic", &Symmetry::periodic),
                                                    key("antiperiodic", &Symmetry::antiperiodic),
                                                    key("x", &Symmetry::x), key("y", &Symmetry::y));

struct Wall {
  Value at;
  Value kind;  // flux-tight, flux-normal, periodic or antiperiodic
};
template <>
inline constexpr auto keys_of<Wall> = key_table("a wall", key("at", &Wall::at), key("kind", &Wall::kind));

struct Walls {
  std::optional<Wall> left, right, bottom, top;
};
template <>
inline constexpr auto keys_of<Walls> = key_table("'walls'", key("left", &Walls::left), key("right", &Walls::right),
                                                 key("bottom", &Walls::bottom), key("top", &Walls::top));

struct ProbeArc {
  Value r;
  Pair angle;
  List center;
};
template <>
inline constexpr auto keys_of<ProbeArc> = key_table("'arc'", key("r", &ProbeArc::r), key("angle", &ProbeArc::angle),
                                                    key("center", &ProbeArc::center));

/// A flat rectangle: two ranges and one number.
struct Section {
  ValueOrList x, y, z;
};
template <>
inline constexpr auto keys_of<Section> = key_table("'section'", key("x", &Section::x), key("y", &Section::y),
                                                   key("z", &Section::z));

struct Probe {
  List at;
  std::array<List, 2> line;
  std::optional<Section> section;
  std::optional<ProbeArc> arc;
  Value count;
};
template <>
inline constexpr auto keys_of<Probe> = key_table("a probe", key("at", &Probe::at), key("line", &Probe::line),
                                                 key("section", &Probe::section), key("arc", &Probe::arc),
                                                 key("count", &Probe::count));

struct Geometry {
  Value kind;  // planar, rotary, axisymmetric or solid
  Value depth;
  std::optional<Symmetry> symmetry;
  std::optional<Walls> walls;
  List applied_field;  // T
  Value tolerance;
  std::vector<Region> regions;  // painted in order
  Named<Probe> probes;
};
template <>
inline constexpr auto keys_of<Geometry> = key_table(
    "'geometry'", key("kind", &Geometry::kind), key("depth", &Geometry::depth), key("symmetry", &Geometry::symmetry),
    key("walls", &Geometry::walls), key("applied_field", &Geometry::applied_field),
    key("tolerance", &Geometry::tolerance), key("regions", &Geometry::regions), key("probes", &Geometry::probes));

}  // namespace emnet::description
