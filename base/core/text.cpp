#include "base/core/text.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <charconv>
#include <cmath>
#include <numeric>

namespace emnet {
namespace {

/// Edits from one word to another, a swap of neighbours counting as one (optimal string alignment).
size_t edit_distance(const std::string& a, const std::string& b) {
  std::vector<size_t> older(b.size() + 1);
  std::vector<size_t> old(b.size() + 1);
  std::vector<size_t> row(b.size() + 1);
  std::iota(row.begin(), row.end(), 0);
  for (size_t i = 1; i <= a.size(); ++i) {
    older.swap(old);
    old.swap(row);
    row[0] = i;
    for (size_t j = 1; j <= b.size(); ++j) {
      row[j] = std::min({old[j] + 1, row[j - 1] + 1, old[j - 1] + (a[i - 1] == b[j - 1] ? 0 : 1)});
      if (i > 1 && j > 1 && a[i - 1] == b[j - 2] && a[i - 2] == b[j - 1]) row[j] = std::min(row[j], older[j - 2] + 1);
    }
  }
  return row.back();
}

}  // namespace

std::string_view trimmed(std::string_view text) {
  constexpr std::string_view blanks = " \t\r\n";
  const size_t first = text.find_first_not_of(blanks);
  if (first == std::string_view::npos) return {};
  return text.substr(first, text.find_last_not_of(blanks) - first + 1);
}

std::string lowercase(std::string_view text) {
  std::string result(text);
  for (char& letter : result) {
    if (letter >= 'A' && letter <= 'Z') letter = static_cast<char>(letter - 'A' + 'a');
  }
  return result;
}

std::vector<std::string> split(std::string_view text, char separator) {
  std::vector<std::string> parts;
  while (true) {
    const size_t end = text.find(separator);
    parts.emplace_back(text.substr(0, end));
    if (end == std::string_view::npos) return parts;
    text.remove_prefix(end + 1);
  }
}

std::string joined(const std::vector<std::string>& words, std::string_view separator) {
  std::string result;
  for (size_t k = 0; k < words.size(); ++k) result.append(k == 0 ? "" : separator).append(words[k]);
  return result;
}

bool replace_all(std::string& text, std::string_view old, std::string_view replacement) {
  std::string result;
  size_t copied = 0;
  for (size_t at = text.find(old); at != std::string::npos; at = text.find(old, copied)) {
    result.append(text, copied, at - copied).append(replacement);
    copied = at + old.size();
  }
  if (copied > 0) text = result.append(text, copied);
  return copied > 0;
}

std::optional<double> parse_number(std::string_view text) {
  text = trimmed(text);
  if (text.starts_with('+') && !text.starts_with("+-")) text.remove_prefix(1);
  double value = 0;
  const auto [end, error] = std::from_chars(text.data(), text.data() + text.size(), value);
  if (error != std::errc() || end != text.data() + text.size() || !std::isfinite(value)) return std::nullopt;
  return value;
}

std::string did_you_mean(std::string_view wrong, const std::vector<std::string>& known) {
  constexpr size_t longest_compared = 200;
  if (wrong.size() > longest_compared) return {};
  const std::string word = lowercase(wrong);
  const std::string* nearest = nullptr;
  size_t least = word.size() / 3 + 2;
  for (const std::string& name : known) {
    if (name.size() > longest_compared) continue;
    const size_t distance = edit_distance(word, lowercase(name));
    if (distance < least && distance < std::max(word.size(), name.size())) {
      least = distance;
      nearest = &name;
    }
  }
  return nearest == nullptr ? "" : fmt::format("; did you mean '{}'?", *nearest);
}

std::string unknown_name(std::string_view kind, std::string_view wrong, const std::vector<std::string>& known) {
  constexpr size_t longest_listed = 40;
  std::string hint = did_you_mean(wrong, known);
  if (hint.empty() && !known.empty() && known.size() <= longest_listed) hint = "; known here: " + joined(known);
  return fmt::format("unknown {} '{}'{}", kind, wrong, hint);
}

bool matches(std::string_view pattern, std::string_view text) {
  const std::vector<std::string> parts = split(pattern, '*');
  if (parts.size() == 1) return text == pattern;
  if (!text.starts_with(parts.front())) return false;
  text.remove_prefix(parts.front().size());
  for (size_t k = 1; k + 1 < parts.size(); ++k) {
    const size_t found = text.find(parts[k]);
    if (found == std::string_view::npos) return false;
    text.remove_prefix(found + parts[k].size());
  }
  return text.ends_with(parts.back());
}

}  // namespace emnet
