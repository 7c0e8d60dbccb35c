#include "base/io/cell_text.hpp"

#include <algorithm>
#include <array>

#include "base/core/text.hpp"

namespace emnet {
namespace {

using Mark = WrittenNumber::Mark;

constexpr std::string_view formula_starts = "=+-@\t\r";

/// Whether the digits stand in threes after a first group of one to three, as in 12,345,678.
bool is_grouped(std::string_view whole, char separator) {
  const size_t first = whole.find(separator);
  if (first == 0 || first > 3 || whole[0] == '0' || (whole.size() - first) % 4 != 0) return false;
  for (size_t at = 0; at < whole.size(); ++at) {
    if (at >= first && (at - first) % 4 == 0 ? whole[at] != separator : !is_digit(whole[at])) return false;
  }
  return true;
}

/// With ASCII's minus, and a blank for each of the signs that can only be for thousands.
std::string in_ascii(std::string_view cell) {
  std::string text(cell);
  if (std::ranges::any_of(text, [](unsigned char byte) { return byte >= 0x80; })) {
    replace_all(text, "\u2212", "-");
    // An input method for Chinese has full-width signs, U+FF0B to U+FF19, in the order of ASCII's.
    for (char sign = '+'; sign <= '9'; ++sign)
      replace_all(text, std::string{'\xEF', '\xBC', static_cast<char>(sign + 0x60)}, {&sign, 1});
    for (const char* blank : {"\u00a0", "\u202f", "\u2009", "\u2019"}) replace_all(text, blank, " ");
  }
  std::ranges::replace(text, '\'', ' ');
  // Fortran writes 1.5D+03.
  if (const size_t letter = text.find_first_of("dD"); letter != std::string::npos && text.find('.') < letter)
    text[letter] = 'e';
  return text;
}

}  // namespace

WrittenNumber::WrittenNumber(std::string_view cell) {
  constexpr size_t longest = 400;
  if (cell.size() > longest ||
      (std::ranges::none_of(cell, is_digit) && cell.find("\xEF\xBC") == std::string_view::npos))
    return;
  text_ = in_ascii(cell);
  const size_t start = text_[0] == '-' || text_[0] == '+' ? 1 : 0;
  const size_t end = std::min(text_.find_first_of("eE"), text_.size());
  if (end <= start) return;
  const std::string_view digits = std::string_view(text_).substr(start, end - start);
  const size_t first = digits.find_first_of("., ");
  const size_t last = digits.find_last_of("., ");
  Mark found = Mark::none;
  if (first != std::string_view::npos) {
    const char leading = digits[first];
    const char closing = digits[last];
    const auto decimal_is = [](bool comma) { return comma ? Mark::comma : Mark::point; };
    if (first == last && closing != ' ') {
      if (closing == ',' && last + 1 == digits.size()) return;  // a list's comma
      found = end == text_.size() && is_grouped(digits, closing) ? Mark::either : decimal_is(closing == ',');
    } else if (is_grouped(leading == closing ? digits : digits.substr(0, last), leading)) {
      found =
          leading != closing ? decimal_is(closing == ',') : (leading == ' ' ? Mark::none : decimal_is(leading == '.'));
      std::erase(text_, leading);
    } else {
      return;
    }
  }
  if (found != Mark::either) std::ranges::replace(text_, ',', '.');
  if (found == Mark::either || parse_number(text_)) mark = found;
}

std::string WrittenNumber::plain(char decimal) const {
  std::string text = text_;
  if (mark == Mark::either) {
    std::erase(text, decimal == '.' ? ',' : '.');
    std::ranges::replace(text, ',', '.');
  }
  return text;
}

bool stands_for_number(std::string_view cell) {
  if (cell.starts_with('#')) {
    const bool in_capitals = std::ranges::none_of(cell, [](char c) { return c >= 'a' && c <= 'z'; });
    return cell == "#N/A" || cell == "#NV" || (in_capitals && (cell.ends_with('!') || cell.ends_with('?')));
  }
  constexpr std::array words{"nan", "-nan", "inf", "-inf", "n/a", "n.a.", "null", "none", "error"};
  return cell.size() <= 5 && std::ranges::count(words, lowercase(cell)) != 0;
}

std::string_view without_blanks(std::string_view cell) {
  for (size_t before = 0; cell.size() != before;) {
    before = cell.size();
    cell = trimmed(cell);
    for (const std::string_view blank : {"\u00a0", "\u3000", "\u200b", "\ufeff"}) {
      if (cell.starts_with(blank)) cell.remove_prefix(blank.size());
      if (cell.ends_with(blank)) cell.remove_suffix(blank.size());
    }
  }
  return cell;
}

std::string csv_cell(std::string_view text) {
  std::string cell = !text.empty() && formula_starts.find(text[0]) != std::string_view::npos ? "'" : "";
  for (const char c : text) cell.append(c == '"' ? 2 : 1, c);
  return cell.find_first_of("\",;\t\n\r") == std::string::npos ? cell : '"' + cell + '"';
}

void unguard(std::string& cell) {
  if (cell.size() > 1 && cell[0] == '\'' && formula_starts.find(cell[1]) != std::string_view::npos) cell.erase(0, 1);
}

}  // namespace emnet
