#include <algorithm>
#include <array>
#include <stdexcept>

#include "benchmarks.hpp"
#include "formats/tables/sweep_csv.hpp"
#include "shipped_model.hpp"
#include "timing.hpp"

namespace emnet::benchmarks {
namespace {

/// Wall time. The CSV is formatted, and then dropped.
double time_sweep(const std::shared_ptr<const Model>& model, const SolveOptions& options, const Points& points,
                  int threads) {
  SweepListener listener;
  listener.start = listener.write = [](std::string_view) {};
  listener.warn = [](const std::string&) {};
  listener.fail = [](size_t, const std::string& cause) { throw std::runtime_error(cause); };
  listener.progress = [](size_t) {};
  return seconds_of([&] { sweep(model, options, points, threads, listener); }, CLOCK_MONOTONIC);
}

}  // namespace

void time_threads(Report& report) {
  const std::shared_ptr<const Model> model = shipped_model("bsrm-paper");
  Points points(model->parameters());
  points.vary("theta=0:0.025:22.5");
  points.vary("ia=1:1:10");
  // A virtual core's speed drifts from second to second, so each ratio is of two runs back to back.
  const auto compare = [&](const std::string& what, const SolveOptions& options) {
    std::vector<std::array<double, 2>> pairs(15);
    for (auto& pair : pairs) pair = {time_sweep(model, options, points, 1), time_sweep(model, options, points, 2)};
    std::ranges::sort(pairs, {}, [](const auto& pair) { return pair[0] / pair[1]; });
    const auto [one, two] = pairs[pairs.size() / 2];
    report.add_ratio(what, one, two, at_least(1.7));
  };
  report.heading("A sweep of 9,010 points: one thread / two");
  compare("flux linkages and forces", map_options());
  compare("all results", {});
}

}  // namespace emnet::benchmarks
