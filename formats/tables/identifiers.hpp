#pragma once

#include <string>
#include <string_view>
#include <vector>

namespace emnet {

/// The text as a name in MATLAB and C: a letter, then letters, digits and `_`, 63 at most, and no keyword of MATLAB.
std::string identifier(std::string_view text);

/// The same for several, no two alike: a later one gains `_2`, `_3` and so on. A text that is such a name already keeps
/// it, unless that is `taken`.
std::vector<std::string> distinct_identifiers(const std::vector<std::string>& texts,
                                              const std::vector<std::string>& taken);

}  // namespace emnet
