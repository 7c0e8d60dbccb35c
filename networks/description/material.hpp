#pragma once

#include "networks/description/table.hpp"

namespace emnet::description {

/// Linear (`mu_r`), saturating (`bh`), a magnet (`br`), a changed built-in one (`base`), or an embedder's (`law`).
struct Material {
  Value base, law;
  Value br;          // T
  Value hc;          // A/m
  ValueOrList mu_r;  // or along x and y
  Table bh;          // H in A/m, and B in T
  Named<Value> law_inputs;
  Value interpolation;  // cubic or linear
  Value stacking_factor;
  Value temperature;              // degrees Celsius
  Value temperature_coefficient;  // 1/K
};
template <>
inline constexpr auto keys_of<Material> = key_table(
    "a material", key("base", &Material::base), key("law", &Material::law), key("br", &Material::br),
    key("hc", &Material::hc), key("mu_r", &Material::mu_r), key("bh", &Material::bh), other_keys(&Material::law_inputs),
    key("interpolation", &Material::interpolation), key("stacking_factor", &Material::stacking_factor),
    key("temperature", &Material::temperature), key("temperature_coefficient", &Material::temperature_coefficient));

}  // namespace emnet::description
