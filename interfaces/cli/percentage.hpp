#pragma once

#include <fmt/core.h>

#include <string_view>

#include "base/core/error.hpp"
#include "base/core/text.hpp"

namespace emnet {

/// "1%" or "0.01". A bare 0.5 could mean either, and is refused.
inline double parse_percentage(std::string_view option, std::string_view text) {
  const bool has_sign = text.ends_with('%');
  const std::optional<double> number = parse_number(text.substr(0, text.size() - (has_sign ? 1 : 0)));
  if (!number || *number <= 0 || (!has_sign && *number >= 0.1)) {
    throw InputError(fmt::format("{} {}: give a positive percentage with its sign, such as 0.5%", option, text));
  }
  if (!has_sign) fmt::print(stderr, "note: {} {} has no % sign, and is read as {:g}%\n", option, text, 100 * *number);
  return has_sign ? *number / 100 : *number;
}

}  // namespace emnet
