#pragma once

#include <functional>
#include <string>

#include "networks/format/model_solver.hpp"
#include "studies/sweep/points.hpp"

namespace emnet {

/// What a sweep reports. The calls come one at a time and in the order of the points, though not on one thread.
struct SweepListener {
  std::function<void(std::string_view header)> start;
  std::function<void(std::string_view rows)> write;
  std::function<void(const std::string&)> warn;                      // once for each distinct warning
  std::function<void(size_t point, const std::string& cause)> fail;  // before its row is written
  std::function<void(size_t points_done)> progress;
  std::function<void(const std::string&)> note{};  // optional; at the end, if any result was weak
};

/// Solves every point past the first `done` and writes a CSV; a point that fails gets a row without results. `threads`
/// is 0 for all cores. Returns the number of such points. Throws an InputError, before any output, if the model is
/// wrong at every point.
size_t sweep(const std::shared_ptr<const Model>& model, SolveOptions options, const Points& points, int threads,
             const SweepListener& listener, size_t done = 0);

}  // namespace emnet
