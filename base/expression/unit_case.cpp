#include "base/expression/unit_case.hpp"

#include <algorithm>

#include "base/core/text.hpp"
#include "base/expression/units.hpp"

namespace emnet {
namespace {

bool is_small(char c) { return c >= 'a' && c <= 'z'; }
bool is_capital(char c) { return c >= 'A' && c <= 'Z'; }
bool is_letter(char c) { return is_small(c) || is_capital(c); }

/// A unit has capitals only in its prefix, after that, or at its end, as in MHz, kOe and daN.
std::vector<std::string> spellings_of(std::string_view word) {
  std::vector<std::string> spellings{lowercase(word)};
  for (const size_t at : {size_t{0}, size_t{1}, word.size() - 1}) {
    if (at >= word.size()) continue;
    for (size_t k = 0, count = spellings.size(); k < count; ++k) {
      std::string raised = spellings[k];
      if (!is_small(raised[at]) || (at == 0 && raised[0] == 'm' && !raised.ends_with("hz"))) continue;
      raised[at] = static_cast<char>(raised[at] - 'a' + 'A');
      spellings.push_back(raised);
    }
  }
  return spellings;
}

}  // namespace

bool is_in_capitals(std::string_view text) {
  return std::ranges::any_of(text, is_capital) && std::ranges::none_of(text, is_small);
}

std::vector<std::string> units_in_any_case(std::string_view unit) {
  constexpr size_t most_spellings = 512;  // enough for three words
  if (unit.starts_with("M ")) return {};  // "M A" is a prefix set apart, and no metre times an ampere
  std::vector<std::string> texts{""};
  while (!unit.empty()) {
    const auto size = static_cast<size_t>(std::ranges::find_if_not(unit, is_letter) - unit.begin());
    const std::vector<std::string> endings =
        size > 0 ? spellings_of(unit.substr(0, size)) : std::vector{std::string(1, unit[0])};
    if (texts.size() * endings.size() > most_spellings || texts[0].size() > 20) return {};
    std::vector<std::string> longer;
    for (const std::string& text : texts) {
      for (const std::string& ending : endings) longer.push_back(text + ending);
    }
    texts = std::move(longer);
    unit.remove_prefix(std::max<size_t>(size, 1));
  }
  std::vector<std::string> names;
  std::vector<Unit> units;
  for (const std::string& text : texts) {
    const std::optional<Unit> found = find_unit(text);
    const auto is_same = [&](const Unit& other) {
      return other.dimension == found->dimension && other.size == found->size;
    };
    if (!found || std::ranges::any_of(units, is_same)) continue;
    units.push_back(*found);
    names.push_back(text);
  }
  return names;
}

bool is_doubtful_mega(std::string_view unit, std::string_view heading) {
  return unit.starts_with('M') && (is_in_capitals(heading) || unit == "Mm" || unit == "Ms") && find_unit(unit);
}

std::string in_proper_case(const std::string& unit, std::string_view heading) {
  if (is_doubtful_mega(unit, heading)) return 'm' + unit.substr(1);
  const bool is_another_word = unit == "h" || unit == "k" || unit == "t";  // hours, thousands, tonnes or turns
  if (unit.empty() || is_another_word || find_unit(unit)) return unit;
  const std::vector<std::string> names = units_in_any_case(unit);
  return names.size() == 1 ? names[0] : unit;
}

}  // namespace emnet
