#pragma once

#include <string>
#include <string_view>

namespace emnet {

/// The text as one line of YAML, in quotes only if it needs them. `in_brackets` is for a place inside [] or {}. Throws
/// a ValueError unless the text is UTF-8.
std::string yaml_scalar(std::string_view text, bool in_brackets);

/// Any text as lines of comment. Throws a ValueError unless it is UTF-8.
std::string yaml_comment(std::string_view text);

}  // namespace emnet
