#include <algorithm>
#include <cmath>
#include <stdexcept>

#include "benchmarks.hpp"
#include "shipped_model.hpp"
#include "studies/transient/simulate.hpp"
#include "timing.hpp"

namespace emnet::benchmarks {

void time_dynamics(Report& report) {
  const Simulation simulation = read_simulation(shipped_model("u-magnet-lumped"), {});
  size_t gap_column = 0;
  double gap = 0;
  RunListener listener;
  listener.start = [&](const std::vector<std::string>& columns, size_t) {
    gap_column = std::ranges::find(columns, "gap") - columns.begin();
  };
  listener.row = [&](std::span<const double> values) { gap = values[gap_column]; };
  listener.warn = [](const std::string&) {};
  BestTime best;
  for (int repeat = 0; repeat < 5; ++repeat) {
    std::string failure;
    best.add(seconds_of([&] { failure = simulate(simulation, {}, listener); }));
    if (!failure.empty()) throw std::runtime_error(failure);
    if (std::abs(gap - 10) > 0.01) throw std::runtime_error("the magnet has not settled at 10 mm");
  }
  report.heading("A simulation: simulated time / computing time");
  report.add_ratio("the levitation magnet under 10 kHz control", simulation.duration, best.seconds, at_least(1));
}

}  // namespace emnet::benchmarks
