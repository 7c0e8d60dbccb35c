#pragma once

#include "networks/description/geometry.hpp"
#include "networks/description/material.hpp"
#include "networks/description/network.hpp"
#include "networks/description/simulation.hpp"

namespace emnet::description {

inline constexpr int format_version = 1;

struct Units {
  Value length;  // m, cm, mm or in
};
template <>
inline constexpr auto keys_of<Units> = key_table("'units'", key("length", &Units::length));

struct Coil {
  Value current;     // A
  Value resistance;  // ohm
};
template <>
inline constexpr auto keys_of<Coil> = key_table("a coil", key("current", &Coil::current),
                                                key("resistance", &Coil::resistance));

/// From one end of the stack to the other, by one of `angle` and `shift`.
struct Skew {
  Value angle;
  Pair shift;
  Value slices;
};
template <>
inline constexpr auto keys_of<Skew> = key_table("'skew'", key("angle", &Skew::angle), key("shift", &Skew::shift),
                                                key("slices", &Skew::slices));

struct Body {
  Value rotate;
  Pair tilt;  // about x and y
  List pivot, translate;
  std::optional<Skew> skew;
};
template <>
inline constexpr auto keys_of<Body> = key_table("a body", key("rotate", &Body::rotate), key("tilt", &Body::tilt),
                                                key("pivot", &Body::pivot), key("translate", &Body::translate),
                                                key("skew", &Body::skew));

/// All that a model file says, as plain values that may be copied and edited. The members are the keys of
/// docs/model-format.md, with lengths in `units` and angles in degrees. Nothing is checked until
/// `emnet::Model::from_description` loads it; model_yaml.hpp reads and writes it.
struct Model {
  Value version = format_version;
  Value name;
  std::optional<Units> units;
  ValueOrList include;  // the files' names; their contents are not taken in
  Named<Value> parameters;
  Named<Material> materials;
  Named<Coil> coils;
  Named<Body> bodies;
  std::vector<Branch> network;
  std::optional<Geometry> geometry;
  Named<Value> outputs;
  std::optional<Simulation> simulation;
};
template <>
inline constexpr auto keys_of<Model> = key_table("a model", key("emnet", &Model::version), key("name", &Model::name),
                                                 key("units", &Model::units), key("include", &Model::include),
                                                 key("parameters", &Model::parameters),
                                                 key("materials", &Model::materials), key("coils", &Model::coils),
                                                 key("bodies", &Model::bodies), key("network", &Model::network),
                                                 key("geometry", &Model::geometry), key("outputs", &Model::outputs),
                                                 key("simulation", &Model::simulation));

}  // namespace emnet::description
