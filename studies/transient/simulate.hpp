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

/// One run in time: whole, or else from pause to pause. The simulation and the listener must outlive it.
///
/// The functions that return a text return when and why the run has failed, or else nothing. A failed run cannot go on.
class Run {
 public:
  Run(const Simulation& simulation, const SolveOptions& options, const RunListener& listener);
  ~Run();
  Run(const Run&) = delete;
  Run& operator=(const Run&) = delete;

  /// Reports a row at each multiple of the interval.
  std::string to_the_end();

  /// Reports the columns, and a row for time 0. Call this once, before `advance_to`.
  std::string report_start();

  /// Reports one row, at `time`. Between two calls, the simulation's sources may be held at other values.
  std::string advance_to(double time);

  double time() const;

  /// When a drawing first missed its accuracy; empty if it never has.
  const std::string& shortfall() const;

 private:
  class Steps;
  std::unique_ptr<Steps> steps_;
};

/// Runs from time 0 to the end, and reports the columns that `options.only` selects, after `time`. Returns when and why
/// it has stopped early or missed its accuracy, or else nothing. Throws an InputError, before any report, if the model
/// is wrong at the start.
std::string simulate(const Simulation& simulation, const SolveOptions& options, const RunListener& listener);

}  // namespace emnet
