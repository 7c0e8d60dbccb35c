#include "io/units.hpp"

#include <fmt/core.h>

#include <map>
#include <string>

#include "base/constants.hpp"
#include "base/error.hpp"

namespace emnet {
namespace {

using Units = std::map<std::string, Unit, std::less<>>;

Units known_units() {
  constexpr double inch = 0.0254;
  constexpr double kilogram_force = 9.80665;
  Units units{{"in", {"m", inch}},
              {"deg", {"deg", 1}},
              {"°", {"deg", 1}},
              {"degC", {"degC", 1}},
              {"°C", {"degC", 1}},
              {"kg", {"kg", 1}},
              {"kgf", {"N", kilogram_force}},
              {"lbf", {"N", 0.45359237 * kilogram_force}},
              {"G", {"T", 1e-4}},
              {"kG", {"T", 0.1}},
              {"Oe", {"A/m", 1e-4 / mu0}}};
  const std::map<std::string, double> prefixes{{"n", 1e-9},      {"u", 1e-6}, {"\u00b5", 1e-6},
                                               {"\u03bc", 1e-6}, {"m", 1e-3}, {"c", 1e-2},
                                               {"", 1},          {"k", 1e3},  {"M", 1e6}};
  for (const auto& [prefix, size] : prefixes) {
    for (const char* base : {"m", "A", "Wb", "T", "A/m", "H", "N", "J", "W", "V", "ohm", "s", "Hz"}) {
      units[prefix + base] = {base, size};
    }
    units[prefix + "rad"] = {"deg", size / degree};
    for (const char* times : {"", " ", "*", ".", "-", "\u00b7", "\u22c5"}) {
      const std::string force = prefix + "N" + times;
      units[force + "m"] = {"N m", size};
      units[force + "cm"] = {"N m", size * 1e-2};
      units[force + "mm"] = {"N m", size * 1e-3};
    }
  }
  return units;
}

}  // namespace

Unit parse_unit(std::string_view text) {
  static const Units units = known_units();
  const auto found = units.find(text);
  if (found == units.end()) throw ValueError(fmt::format("unknown unit '{}'", text));
  return found->second;
}

}  // namespace emnet
