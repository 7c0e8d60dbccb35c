#include "base/expression/units.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <charconv>
#include <cmath>
#include <map>
#include <utility>

#include "base/core/constants.hpp"
#include "base/core/error.hpp"
#include "base/core/text.hpp"
#include "base/expression/unit_case.hpp"

namespace emnet {
namespace {

enum Base { metre, kilogram, second, ampere, radian, kelvin, celsius };

using Units = std::map<std::string, Unit, std::less<>>;

Units known_units() {
  const auto si = [](int m, int kg, int s, int a, double size = 1) { return Unit{{{m, kg, s, a}}, size}; };
  const auto of = [](Base base, double size) {
    Unit unit{{}, size};
    unit.dimension.powers[base] = 1;
    return unit;
  };
  constexpr double kilogram_force = 9.80665;
  constexpr double pound = 0.45359237;
  const Unit turn_per_minute{{{0, 0, -1, 0, 1}}, 2 * pi / 60};
  const std::vector<std::pair<std::vector<const char*>, Unit>> plain{
      {{"in", "inch", "inches"}, of(metre, 0.0254)},
      {{"mil"}, of(metre, 25.4e-6)},
      {{"ft"}, of(metre, 0.3048)},
      {{"deg", "degree", "degrees", "°"}, of(radian, degree)},
      {{"rev"}, of(radian, 2 * pi)},
      {{"rpm", "RPM"}, turn_per_minute},
      {{"min"}, of(second, 60)},
      {{"K"}, of(kelvin, 1)},
      {{"degC", "°C", "\u2103"}, of(celsius, 1)},
      {{"lb"}, of(kilogram, pound)},
      {{"kgf"}, si(1, 1, -2, 0, kilogram_force)},
      {{"lbf"}, si(1, 1, -2, 0, pound * kilogram_force)},
      {{"ozf"}, si(1, 1, -2, 0, pound * kilogram_force / 16)},
      {{"daN"}, si(1, 1, -2, 0, 10)},
      {{"G", "Gs", "gauss"}, si(0, 1, -2, -1, 1e-4)},
      {{"kG", "kGs"}, si(0, 1, -2, -1, 0.1)},
      {{"Oe"}, si(-1, 0, 0, 1, 1e-4 / mu0)},
      {{"kOe"}, si(-1, 0, 0, 1, 0.1 / mu0)},
      {{"%"}, {{}, 0.01}}};
  const std::vector<std::pair<std::vector<const char*>, Unit>> prefixed{
      {{"m", "meter", "metre"}, of(metre, 1)},
      {{"g"}, of(kilogram, 1e-3)},
      {{"s", "sec"}, of(second, 1)},
      {{"A", "At"}, of(ampere, 1)},
      {{"rad"}, of(radian, 1)},
      {{"Hz"}, si(0, 0, -1, 0)},
      {{"N", "newton", "Newton"}, si(1, 1, -2, 0)},
      {{"J", "Nm", "NewtonMeter"}, si(2, 1, -2, 0)},
      {{"Ncm"}, si(2, 1, -2, 0, 1e-2)},
      {{"Nmm"}, si(2, 1, -2, 0, 1e-3)},
      {{"W"}, si(2, 1, -3, 0)},
      {{"V"}, si(2, 1, -3, -1)},
      {{"ohm", "Ohm", "\u03a9", "\u2126"}, si(2, 1, -3, -2)},
      {{"F"}, si(-2, -1, 4, 2)},
      {{"Wb", "Vs"}, si(2, 1, -2, -1)},
      {{"T", "tesla", "Tesla"}, si(0, 1, -2, -1)},
      {{"H"}, si(2, 1, -2, -2)}};
  const std::map<std::string, double> prefixes{{"n", 1e-9},      {"u", 1e-6}, {"\u00b5", 1e-6},
                                               {"\u03bc", 1e-6}, {"m", 1e-3}, {"c", 1e-2},
                                               {"", 1},          {"k", 1e3},  {"M", 1e6}};
  Units units;
  for (const auto& [names, unit] : plain) {
    for (const char* name : names) units.emplace(name, unit);
  }
  for (const auto& [names, unit] : prefixed) {
    for (const char* name : names) {
      for (const auto& [prefix, size] : prefixes) units.emplace(prefix + name, Unit{unit.dimension, size * unit.size});
    }
  }
  return units;
}

constexpr auto named_dimensions = std::to_array<std::pair<std::string_view, std::string_view>>({
    {"1", "a plain number"},
    {"m", "a length"},
    {"m^2", "an area"},
    {"rad", "an angle"},
    {"s", "a time"},
    {"Hz", "a frequency"},
    {"kg", "a mass"},
    {"m/s", "a speed"},
    {"rad/s", "a speed of rotation"},
    {"A", "a current"},
    {"V", "a voltage"},
    {"ohm", "a resistance"},
    {"H", "an inductance or permeance"},
    {"F", "a capacitance"},
    {"Wb", "a flux"},
    {"T", "a flux density"},
    {"A/m", "a field strength"},
    {"N", "a force"},
    {"N m", "a torque or energy"},
    {"W", "a power"},
    {"N/m", "in N/m"},
    {"N s/m", "in N s/m"},
    {"N m/rad", "in N m/rad"},
    {"N m s/rad", "in N m s/rad"},
    {"1/K", "in 1/K"},
    {"degC", "in degrees Celsius"},
});

bool is_power_of(Base base, Dimension dimension) {
  dimension.powers[base] = 0;
  return dimension.is_none();
}

/// Takes "^2", "2", "^-1" or "-1" from the front; 1 if none of them is there.
int take_power(std::string_view& rest) {
  const char* const first = rest.data() + (rest.starts_with('^') ? 1 : 0);
  int power = 1;
  const auto [end, error] = std::from_chars(first, rest.data() + rest.size(), power);
  if (error != std::errc() || power < -9 || power > 9) return 1;
  rest.remove_prefix(end - rest.data());
  return power;
}

std::string in_ascii_signs(std::string_view text) {
  std::string plain(trimmed(text));
  for (const auto& [sign, ascii] : {std::pair{"\u00b7", " "},
                                    {"\u22c5", " "},
                                    {"_per_", "/"},
                                    {"oz-in", "ozf in"},
                                    {"lb-in", "lbf in"},
                                    {"lb-ft", "lbf ft"},
                                    {"-turns", ""},
                                    {"\u207b", "-"},
                                    {"\u00b9", "1"},
                                    {"\u00b2", "2"},
                                    {"\u00b3", "3"}}) {
    replace_all(plain, sign, ascii);
  }
  return plain;
}

}  // namespace

Dimension Dimension::times(const Dimension& other, int power) const {
  Dimension product = *this;
  for (size_t base = 0; base < powers.size(); ++base) product.powers[base] += power * other.powers[base];
  return product;
}

std::string Dimension::described() const {
  for (const auto& [unit, name] : named_dimensions) {
    if (parse_unit(unit).dimension == *this) return std::string(name);
  }
  return "in " + plain_unit("m");
}

std::string Dimension::plain_unit(std::string_view length_unit) const {
  const bool is_all_length = is_power_of(metre, *this);
  for (const auto& [unit, name] : named_dimensions) {
    if (!is_all_length && parse_unit(unit).dimension == *this) return unit == "rad" ? "deg" : std::string(unit);
  }
  const std::array<std::string_view, 7> symbols{is_all_length ? length_unit : "m",          "kg", "s",   "A",
                                                is_power_of(radian, *this) ? "deg" : "rad", "K",  "degC"};
  std::vector<std::string> factors;
  for (const Base base : {kilogram, metre, second, ampere, radian, kelvin, celsius}) {
    if (powers[base] != 0)
      factors.push_back(fmt::format("{}{}", symbols[base], powers[base] == 1 ? "" : fmt::format("^{}", powers[base])));
  }
  return joined(factors, " ");
}

double Dimension::plain_size(double metres_per_unit) const {
  if (is_power_of(metre, *this)) return std::pow(metres_per_unit, powers[metre]);
  return is_power_of(radian, *this) ? std::pow(degree, powers[radian]) : 1;
}

std::optional<Unit> find_unit(std::string_view text) {
  static const Units units = known_units();
  constexpr size_t longest = 60;
  if (text.size() > longest) return std::nullopt;
  const std::string plain = in_ascii_signs(text);
  if (plain == "1" || plain == "-") return Unit();
  std::string_view rest = plain;
  if (rest.starts_with("1/")) rest.remove_prefix(1);
  Unit product;
  bool divides_all = false;  // as in N/(m s)
  do {
    int sign = divides_all ? -1 : 1;
    if (rest.starts_with('/') && plain[0] != '/') {
      sign = -1;
      rest = trimmed(rest.substr(1));
      if (rest.starts_with('(') && rest.ends_with(')')) {
        rest = rest.substr(1, rest.size() - 2);
        divides_all = true;
      }
    }
    const std::string_view word = rest.substr(0, rest.find_first_of(" */.-^0123456789"));
    const auto found = units.find(word);
    if (found == units.end()) return std::nullopt;
    rest.remove_prefix(word.size());
    const int power = sign * take_power(rest);
    product = {product.dimension.times(found->second.dimension, power),
               product.size * std::pow(found->second.size, power)};
    if (rest.size() > 1 && std::string_view("*.-").find(rest[0]) != std::string_view::npos) rest.remove_prefix(1);
    rest = trimmed(rest);
  } while (!rest.empty());

  std::array<int, 7>& powers = product.dimension.powers;
  if (powers[celsius] < 0) powers[kelvin] += std::exchange(powers[celsius], 0);  // a step of either is the same
  return std::isnormal(product.size) ? std::optional(product) : std::nullopt;
}

Unit parse_unit(std::string_view text) {
  if (const std::optional<Unit> unit = find_unit(text)) return *unit;
  throw ValueError(fmt::format("unknown unit '{}'", text));
}

double conversion_factor(double from, double to) {
  const double exact = from / to;
  const double round = parse_number(fmt::format("{:.8g}", exact)).value_or(exact);
  return std::abs(round - exact) < 1e-14 * exact ? round : exact;
}

HeadingParts split_heading(std::string_view heading) {
  std::string text(trimmed(heading));
  replace_all(text, "\uff08", "(");
  replace_all(text, "\uff09", ")");
  std::ranges::replace(text, '\n', ' ');
  if (text.ends_with(')') || text.ends_with(']')) {
    if (const size_t open = text.rfind(text.back() == ')' ? '(' : '['); open != std::string::npos) {
      std::string_view name = trimmed(std::string_view(text).substr(0, open));
      if (name.ends_with('/')) name = trimmed(name.substr(0, name.size() - 1));
      const std::string unit(trimmed(text.substr(open + 1, text.size() - open - 2)));
      return {std::string(name), in_proper_case(unit, text)};
    }
  }
  for (const std::string_view joint : {" in ", " IN ", ",", "/"}) {
    const size_t at = text.find(joint);
    if (at == std::string::npos || at == 0 || find_unit(text)) continue;
    std::string unit(trimmed(text.substr(at + joint.size())));
    if (is_in_capitals(text)) unit = in_proper_case(unit, text);
    if (find_unit(unit)) return {std::string(trimmed(text.substr(0, at))), unit};
  }
  return {text, {}};
}

HeadingParts split_heading_loosely(std::string_view heading) {
  HeadingParts parts = split_heading(heading);
  const size_t gap = parts.name.find_last_of(" _");
  if (!parts.unit.empty() || gap == std::string::npos || gap == 0) return parts;
  std::string last = parts.name.substr(gap + 1);
  if (is_in_capitals(heading)) last = in_proper_case(last, heading);
  constexpr std::array words{"in", "min", "rev", "mil", "g", "F", "G", "K", "H", "J", "m", "-"};
  const bool is_word = std::ranges::count(words, last) != 0 || std::ranges::any_of(last, is_digit);
  return !is_word && find_unit(last) ? HeadingParts{parts.name.substr(0, gap), last} : parts;
}

}  // namespace emnet
