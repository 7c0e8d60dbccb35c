#pragma once

#include "networks/description/keys.hpp"
#include "networks/description/value.hpp"

namespace emnet::description {

struct Rectangle {
  Pair x, y;
};
template <>
inline constexpr auto keys_of<Rectangle> = key_table("'rectangle'", key("x", &Rectangle::x), key("y", &Rectangle::y));

struct Circle {
  Value r;
  Pair center;
};
template <>
inline constexpr auto keys_of<Circle> = key_table("'circle'", key("r", &Circle::r), key("center", &Circle::center));

/// Without `angle`, a ring.
struct Sector {
  Pair r, angle;
};
template <>
inline constexpr auto keys_of<Sector> = key_table("'sector'", key("r", &Sector::r), key("angle", &Sector::angle));

/// Parallel-sided along +x, and ended by two arcs.
struct Tooth {
  Pair r;
  Value width;
};
template <>
inline constexpr auto keys_of<Tooth> = key_table("'tooth'", key("r", &Tooth::r), key("width", &Tooth::width));

/// Bends the side that starts at the corner before it, by one of its keys.
struct Bend {
  Value arc;  // degrees, anticlockwise
  Pair through;
};
template <>
inline constexpr auto keys_of<Bend> = key_table("an arc", key("arc", &Bend::arc), key("through", &Bend::through));

using Polygon = std::vector<std::variant<Pair, Bend>>;

/// The copper round an opening, which is a box with rounded edges along `axis`, or else follows `path`.
struct Winding {
  Value axis;  // x, y or z
  Pair x, y, z;
  Value radius, build;
  std::optional<Polygon> path;
  Value width;  // across an open path
};
template <>
inline constexpr auto keys_of<Winding> = key_table("'winding'", key("axis", &Winding::axis),
                                                   key("path", &Winding::path), key("width", &Winding::width),
                                                   key("x", &Winding::x), key("y", &Winding::y), key("z", &Winding::z),
                                                   key("radius", &Winding::radius), key("build", &Winding::build));

}  // namespace emnet::description
