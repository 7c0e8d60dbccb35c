#pragma once

#include <array>
#include <optional>
#include <string>
#include <string_view>

namespace emnet {

/// The powers of metre, kilogram, second, ampere, radian, kelvin and degree Celsius. An angle counts as a dimension so
/// that rpm is never taken for Hz, and degrees Celsius as one so that 353 K is never taken for 353 of them.
struct Dimension {
  std::array<int, 7> powers{};

  bool is_none() const { return *this == Dimension(); }
  bool operator==(const Dimension&) const = default;
  Dimension times(const Dimension& other, int power = 1) const;

  /// "a length", "a speed", or "in m^2 A" where it has no name.
  std::string described() const;

  /// The name of the unit of `plain_size`, such as "mm", "deg" or "N m".
  std::string plain_unit(std::string_view length_unit) const;

  /// The size in SI of what a model writes without a unit: its own unit for lengths, areas and volumes, degrees for
  /// angles, and otherwise SI.
  double plain_size(double metres_per_unit) const;
};

struct Unit {
  Dimension dimension;
  double size = 1;  // in SI, with radians
};

/// A unit such as "mWb", "N.mm" or "m/s^2"; "1" and "-" are none. Case counts.
std::optional<Unit> find_unit(std::string_view text);

/// The same, but throws a ValueError for one that is not known.
Unit parse_unit(std::string_view text);

/// `from` over `to`, without the binary noise that would make 1 cm more than 10 mm.
double conversion_factor(double from, double to);

/// A column's heading, in its parts.
struct HeadingParts {
  std::string name, unit;
};

/// "NAME", "NAME (UNIT)" or "NAME [UNIT]"; also "NAME / UNIT", "NAME, UNIT" and "NAME in UNIT" for a known unit.
HeadingParts split_heading(std::string_view heading);

/// Also "NAME_UNIT" and "NAME UNIT", unless the unit could as well be a word, as in r_in.
HeadingParts split_heading_loosely(std::string_view heading);

}  // namespace emnet
