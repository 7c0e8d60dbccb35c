#include "formats/tables/identifiers.hpp"

#include <algorithm>
#include <array>
#include <set>

namespace emnet {
namespace {

constexpr size_t longest = 63;

constexpr auto keywords = std::to_array<std::string_view>(
    {"break",  "case", "catch",     "classdef", "continue",   "else",   "elseif", "end",    "for", "function",
     "global", "if",   "otherwise", "parfor",   "persistent", "return", "spmd",   "switch", "try", "while"});

bool is_letter(char c) { return (c >= 'a' && c <= 'z') || (c >= 'A' && c <= 'Z'); }

}  // namespace

std::string identifier(std::string_view text) {
  std::string name(text);
  std::ranges::replace_if(
      name, [](char c) { return !is_letter(c) && (c < '0' || c > '9'); }, '_');
  if (name.empty() || !is_letter(name[0])) name.insert(0, 1, 'x');
  if (std::ranges::count(keywords, name) > 0) name += '_';
  return name.substr(0, longest);
}

std::vector<std::string> distinct_identifiers(const std::vector<std::string>& texts,
                                              const std::vector<std::string>& taken) {
  std::set<std::string> used(taken.begin(), taken.end());
  std::vector<std::string> names(texts.size());
  for (size_t k = 0; k < texts.size(); ++k) {
    if (identifier(texts[k]) == texts[k] && used.insert(texts[k]).second) names[k] = texts[k];
  }
  for (size_t k = 0; k < texts.size(); ++k) {
    for (int number = 1; names[k].empty(); ++number) {
      const std::string suffix = number == 1 ? "" : '_' + std::to_string(number);
      const std::string name = identifier(texts[k]).substr(0, longest - suffix.size()) + suffix;
      if (used.insert(name).second) names[k] = name;
    }
  }
  return names;
}

}  // namespace emnet
