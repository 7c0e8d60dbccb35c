#include "base/io/yaml_scalar.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <array>

#include "base/core/error.hpp"
#include "base/core/text.hpp"
#include "base/io/encoding.hpp"

namespace emnet {
namespace {

/// What YAML forbids or takes for a line end, and the blank and the byte-order mark that a reader would not see.
bool needs_escape(char32_t code) {
  return code < ' ' || (code >= 0x7F && code <= 0xA0) || code == 0x2028 || code == 0x2029 || code == 0xFEFF ||
         code == 0xFFFE || code == 0xFFFF;
}

/// With an escape for each such character, and a backslash before each of `signs`.
std::string with_escapes(std::string_view text, std::string_view signs) {
  std::string escaped;
  while (!text.empty()) {
    const size_t size = utf8_character_size(text);
    if (size == 0) throw ValueError("this text is not UTF-8, so it cannot be written as YAML");
    char32_t code = static_cast<unsigned char>(text[0]) & (size == 1 ? 0x7FU : 0x7FU >> size);
    for (const unsigned char byte : text.substr(1, size - 1)) code = code << 6U | (byte & 0x3FU);
    if (code == '\n') {
      escaped += "\\n";
    } else if (needs_escape(code)) {
      escaped += fmt::format("\\u{:04x}", static_cast<unsigned>(code));
    } else {
      if (signs.find(text[0]) != std::string_view::npos) escaped += '\\';
      escaped += text.substr(0, size);
    }
    text.remove_prefix(size);
  }
  return escaped;
}

/// Whether some version of YAML reads it as another thing than its text or its decimal value: as null, a truth, a date,
/// or a number such as 010, 0x1F or 1_000.
bool has_other_meaning(std::string_view text) {
  constexpr std::array words{"null", "true", "false", "yes", "no", "on", "off", ".inf", "-.inf", "+.inf", ".nan"};
  const std::string lower = lowercase(text);
  if (std::ranges::count(words, lower) != 0) return true;
  if (text.starts_with('-') || text.starts_with('+')) text.remove_prefix(1);
  if (text.empty() || !(is_digit(text[0]) || text[0] == '.')) return false;
  if (parse_number(text)) return text.size() > 1 && text[0] == '0' && is_digit(text[1]);
  return lower.find_first_not_of("0123456789abcdefox_.+-") == std::string::npos;
}

bool can_stand_plain(std::string_view text, bool in_brackets) {
  const std::string_view signs = in_brackets ? " _+-*/^().%" : " _+-*/^().%,";
  const auto is_harmless = [&](char c) {
    return is_digit(c) || (c >= 'a' && c <= 'z') || (c >= 'A' && c <= 'Z') || static_cast<unsigned char>(c) >= 0x80 ||
           signs.find(c) != std::string_view::npos;
  };
  if (text.empty() || text == "-" || text.ends_with(' ') || !std::ranges::all_of(text, is_harmless)) return false;
  for (const std::string_view start : {" ", "*", "%", ",", "- ", "---", "..."}) {
    if (text.starts_with(start)) return false;
  }
  // YamlDocument joins a value that leaves a parenthesis open to the next one.
  return std::ranges::count(text, '(') <= std::ranges::count(text, ')') && !has_other_meaning(text);
}

}  // namespace

std::string yaml_scalar(std::string_view text, bool in_brackets) {
  std::string escaped = with_escapes(text, "\"\\");
  if (can_stand_plain(escaped, in_brackets)) return escaped;
  return '"' + escaped + '"';
}

std::string yaml_comment(std::string_view text) {
  if (text.ends_with('\n')) text.remove_suffix(1);
  if (text.empty()) return {};
  std::string comment;
  for (const std::string& line : split(text, '\n'))
    comment += (line.empty() ? "#" : "# ") + with_escapes(line, "") + '\n';
  return comment;
}

}  // namespace emnet
