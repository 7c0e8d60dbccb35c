#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace emnet {

inline bool is_digit(char c) { return c >= '0' && c <= '9'; }

std::string_view trimmed(std::string_view text);
std::string lowercase(std::string_view text);
std::vector<std::string> split(std::string_view text, char separator);
std::string joined(const std::vector<std::string>& words, std::string_view separator = ", ");

/// Returns whether `old` was there.
bool replace_all(std::string& text, std::string_view old, std::string_view replacement);

/// The whole text as one finite number, whatever the locale.
std::optional<double> parse_number(std::string_view text);

/// "; did you mean 'x'?" for the known name nearest to a wrong one, or nothing if none is near.
std::string did_you_mean(std::string_view wrong, const std::vector<std::string>& known);

/// "unknown KIND 'x'", with the likely name, or else the known ones.
std::string unknown_name(std::string_view kind, std::string_view wrong, const std::vector<std::string>& known);

/// Whether `text` fits `pattern`, in which `*` stands for any run of characters.
bool matches(std::string_view pattern, std::string_view text);

}  // namespace emnet
