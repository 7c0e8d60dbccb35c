#pragma once

#include <algorithm>
#include <string>

#include "base/core/error.hpp"

namespace emnet {

/// For a cause that each repetition of a region, or each point of a study, meets again.
inline void warn_once(Warnings& warnings, const std::string& warning) {
  if (std::ranges::find(warnings, warning) == warnings.end()) warnings.push_back(warning);
}

}  // namespace emnet
