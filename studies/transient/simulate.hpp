#pragma once

#include <functional>
#include <span>
#include <string>
#include <vector>

#include "networks/format/model_solver.hpp"
#include "studies/transient/simulation.hpp"

namespace emnet {

/// What a run reports, as it goes.
struct RunListener {
  std::function<void(const std::vector<std::string>& columns, size_t rows)> start;
  std::function<void(std::span<const double> values)> row;
  std::function<void(const std::string&)> warn;  // once for each distinct warning
};

/// Runs from time 0 to the end, and reports the columns that `options.only` selects, after `time`. Returns when and why
/// it has stopped early or missed its accuracy, or else nothing. Throws an InputError, before any report, if the model
/// is wrong at the start.
std::string simulate(const Simulation& simulation, const SolveOptions& options, const RunListener& listener);

}  // namespace emnet
