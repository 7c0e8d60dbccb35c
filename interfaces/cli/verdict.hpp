#pragma once

#include <fmt/core.h>

#include "interfaces/cli/arguments.hpp"
#include "studies/sweep/compare.hpp"

namespace emnet {

inline std::string percent(double fraction) { return fmt::format("{:.2f}%", 100 * fraction); }

/// The last line of `compare` and `verify`, and their exit status.
struct Verdict {
  Verdict(const Comparison& comparison, double limit) {
    const size_t points = comparison.row_errors.size();
    const bool within = comparison.worst() <= limit;
    line = fmt::format("{} point{}, worst error {}: {}\n", points, points == 1 ? "" : "s", percent(comparison.worst()),
                       comparison.failures.empty()
                           ? fmt::format("{} the limit of {:g}%", within ? "within" : "over", 100 * limit)
                           : fmt::format("{} of them failed", comparison.failures.size()));
    status = within && comparison.failures.empty() ? done : not_done;
  }

  std::string line;
  ExitStatus status;
};

}  // namespace emnet
