#include "support/running.hpp"

#include <algorithm>
#include <stdexcept>

#include "studies/transient/simulate.hpp"

namespace emnet::test {

double Trace::at(const std::string& name, double time) const {
  const std::vector<double>& times = columns.at("time");
  return columns.at(name).at(std::ranges::lower_bound(times, time * (1 - 1e-12)) - times.begin());
}

double Trace::error_of(const std::string& name, const std::function<double(double time)>& expected) const {
  double worst = 0;
  double largest = 0;
  for (size_t row = 0; row < columns.at(name).size(); ++row) {
    const double value = expected(columns.at("time")[row]);
    if (!std::isfinite(value)) throw std::domain_error("the expected value is not a number");
    worst = std::max(worst, std::abs(columns.at(name)[row] - value));
    largest = std::max(largest, std::abs(value));
  }
  return worst / largest;
}

double Trace::imbalance() const {
  double worst = 0;
  double largest = 0;
  for (size_t row = 0; row < columns.at("time").size(); ++row) {
    const double supplied = columns.at("energy.electrical")[row];
    double remainder = supplied;
    for (const char* part : {"energy.copper_loss", "energy.stored", "energy.mechanical"}) {
      remainder -= columns.at(part)[row];
      largest = std::max({largest, std::abs(supplied), std::abs(columns.at(part)[row])});
    }
    worst = std::max({worst, std::abs(remainder), std::abs(columns.at("energy.imbalance")[row])});
  }
  return worst / largest;
}

Trace try_run(const SharedModel& model, const Values& settings, const SolveOptions& options) {
  Trace trace;
  std::vector<std::vector<double>*> columns;
  RunListener listener;
  listener.start = [&](const std::vector<std::string>& names, size_t /*rows*/) {
    for (const std::string& name : names) columns.push_back(&trace.columns[name]);
  };
  listener.row = [&](std::span<const double> values) {
    for (size_t k = 0; k < values.size(); ++k) columns.at(k)->push_back(values[k]);
  };
  listener.warn = [](const std::string&) {};
  trace.failure = simulate(read_simulation(model, settings_for(*model, settings)), options, listener);
  return trace;
}

Trace run(const SharedModel& model, const Values& settings, const SolveOptions& options) {
  Trace trace = try_run(model, settings, options);
  if (!trace.failure.empty()) throw std::runtime_error(trace.failure);
  return trace;
}

Trace run(const std::string& text, const Values& settings) { return run(model_from(text), settings); }

}  // namespace emnet::test
