#include "base/core/error.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <string_view>

namespace emnet {
namespace {

std::string_view line_of(std::string_view text, int line) {
  for (int passed = 1; passed < line; ++passed) {
    const size_t end = text.find('\n');
    if (end == std::string_view::npos) return {};
    text.remove_prefix(end + 1);
  }
  return text.substr(0, text.find('\n'));
}

bool continues_character(char byte) { return (static_cast<unsigned char>(byte) & 0xC0U) == 0x80U; }

std::string excerpt(const Location& where) {
  if (where.file == nullptr || where.line == 0) return {};
  const std::string_view line = line_of(where.file->text, where.line);
  if (line.empty()) return {};

  constexpr size_t reach = 100;  // bytes shown on each side of the caret
  const size_t caret = std::min<size_t>(std::max(where.column, 1) - 1, line.size());
  size_t first = caret > reach ? caret - reach : 0;
  size_t last = std::min(line.size(), caret + reach);
  while (first > 0 && continues_character(line[first])) --first;
  while (last < line.size() && continues_character(line[last])) ++last;

  std::string shown(line.substr(first, last - first));
  std::replace_if(
      shown.begin(), shown.end(), [](unsigned char byte) { return byte < ' '; }, ' ');
  if (where.column == 0) return "\n    " + shown;
  const std::string_view before = line.substr(first, caret - first);
  const size_t indent = before.size() - std::count_if(before.begin(), before.end(), continues_character);
  return fmt::format("\n    {}\n    {}^", shown, std::string(indent, ' '));
}

}  // namespace

std::string located(const Location& where, const std::string& message) {
  if (where.file == nullptr) return message;
  if (where.line == 0) return fmt::format("{}: {}", where.file->name, message);
  return fmt::format("{}:{}: {}", where.file->name, where.line, message);
}

InputError::InputError(const Location& where, const std::string& message)
    : std::runtime_error(located(where, message) + excerpt(where)),
      file_(where.file != nullptr ? where.file->name : ""),
      cause_(message),
      line_(where.line),
      column_(where.column) {}

}  // namespace emnet
