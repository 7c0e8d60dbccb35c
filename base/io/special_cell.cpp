#include "base/io/special_cell.hpp"

#include <algorithm>
#include <array>

#include "base/core/text.hpp"

namespace emnet {
namespace {

constexpr std::array<std::string_view, 3> openings{"#NOT-CALCULATED:", "#DATE:", "#TOTAL:"};

}  // namespace

std::string SpecialCell::text() const { return std::string(openings[static_cast<size_t>(kind)]) + reference + '!'; }

std::optional<SpecialCell> SpecialCell::in(std::string_view text) {
  for (size_t k = 0; k < openings.size() && text.ends_with('!'); ++k) {
    if (!text.starts_with(openings[k])) continue;
    text.remove_suffix(1);
    return SpecialCell{static_cast<Kind>(k), std::string(text.substr(openings[k].size()))};
  }
  return std::nullopt;
}

// ECMA-376, part 1, sections 18.8.30 and 18.8.31. The formats from 27 to 36 and from 50 on are East Asian and Thai.
bool is_date_format(size_t id, std::string_view code) {
  if (code.empty()) {
    return (id >= 14 && id <= 22) || (id >= 27 && id <= 36) || (id >= 45 && id <= 47) || (id >= 50 && id <= 58) ||
           (id >= 71 && id <= 81);
  }
  const std::string lower = lowercase(code.substr(0, code.find(';')));
  bool has_date_part = false;
  bool has_digit_place = false;  // so that a unit without its quotes, as in 0.0 mm, makes no date
  for (size_t at = 0; at < lower.size(); ++at) {
    const char c = lower[at];
    if (c == '\\' || c == '_' || c == '*') {
      ++at;
    } else if (c == '"' || c == '[') {
      const size_t close = std::min(lower.find(c == '"' ? '"' : ']', at + 1), lower.size());
      const bool is_elapsed_time = c == '[' && close > at + 1 && lower.find_first_not_of("hms", at + 1) == close;
      has_date_part = has_date_part || is_elapsed_time;
      at = close;
    } else if (c == '0' || c == '#' || c == '?') {
      has_digit_place = has_digit_place || !has_date_part;  // but ss.000 is a time
    } else {
      has_date_part = has_date_part || std::string_view("ymdhs").find(c) != std::string_view::npos;
    }
  }
  return has_date_part && !has_digit_place && !lower.starts_with("standard") && !lower.starts_with("general");
}

bool is_total_formula(std::string_view formula, std::string_view column) {
  constexpr size_t longest = 300;
  if (formula.size() > longest || !formula.ends_with(')')) return false;
  std::string text = lowercase(formula.substr(0, formula.size() - 1));
  std::erase_if(text, [](char c) { return c == '$' || c == ' ' || c == '='; });
  replace_all(text, "_xlfn.", "");
  const size_t open = text.find('(');
  constexpr std::array functions{"sum",   "subtotal", "aggregate", "average", "median",  "min",    "max",
                                 "count", "counta",   "stdev",     "stdevp",  "stdev.s", "stdev.p"};
  const std::string function = text.substr(0, open);
  if (open == std::string::npos || std::ranges::count(functions, function) == 0) return false;
  const std::string range = text.substr(std::max(open, text.rfind(',') == std::string::npos ? 0 : text.rfind(',')) + 1);
  // The totals row of an Excel table names the column by its heading.
  if (function == "subtotal" && range.ends_with(']')) return true;
  std::string letters = range;
  std::erase_if(letters, is_digit);
  return letters == lowercase(column) + ':' + lowercase(column);
}

}  // namespace emnet
