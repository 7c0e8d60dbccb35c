#pragma once

#include <algorithm>
#include <filesystem>
#include <vector>

#include "support/checks.hpp"
#include "support/project.hpp"

namespace emnet::test {

/// The shipped models, and those that have shown a fault.
inline std::vector<std::filesystem::path> model_files() {
  std::vector<std::filesystem::path> paths;
  for (const char* folder : {"models", "tests/faults"}) {
    for (const auto& entry : std::filesystem::directory_iterator(source_path(folder))) {
      if (entry.path().extension() == ".yaml") paths.push_back(entry.path());
    }
  }
  REQUIRE(paths.size() > 40);
  std::ranges::sort(paths);
  return paths;
}

}  // namespace emnet::test
