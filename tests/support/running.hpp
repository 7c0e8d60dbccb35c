#pragma once

#include <functional>

#include "support/solving.hpp"

namespace emnet::test {

/// The rows of a simulation.
struct Trace {
  std::map<std::string, std::vector<double>> columns;
  std::string failure;

  /// These throw if there is no such column, or no row at or after that time.
  const std::vector<double>& operator[](const std::string& name) const { return columns.at(name); }
  double at(const std::string& name, double time) const;
  double last(const std::string& name) const { return columns.at(name).back(); }

  /// The worst difference from a function of time, against that function's largest value.
  double error_of(const std::string& name, const std::function<double(double time)>& expected) const;

  /// The worst remainder of the energy balance, against its largest term.
  double imbalance() const;
};

/// Runs the model's `simulation`, which may fail.
Trace try_run(const SharedModel& model, const Values& settings = {}, const SolveOptions& options = {});

/// Throws unless it runs to its end.
Trace run(const SharedModel& model, const Values& settings = {}, const SolveOptions& options = {});
Trace run(const std::string& text, const Values& settings = {});

}  // namespace emnet::test
