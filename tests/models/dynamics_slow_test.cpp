#include <algorithm>
#include <filesystem>

#include "studies/transient/simulation.hpp"
#include "support/checks.hpp"
#include "support/project.hpp"
#include "support/running.hpp"

namespace emnet::test::dynamics_test {
namespace {

/// Each model runs once for all its tests.
const Trace& trace_of(const std::string& name) {
  static std::map<std::string, Trace> traces;
  if (!traces.contains(name))
    traces[name] = run(shipped_model(name), {}, {.only = {"coils.*.current", "energy", "motion"}});
  return traces[name];
}

double largest_from(const Trace& trace, const std::string& name, double time, double centre = 0) {
  double largest = 0;
  for (size_t row = 0; row < trace[name].size(); ++row) {
    if (trace["time"][row] >= time) largest = std::max(largest, std::abs(trace[name][row] - centre));
  }
  return largest;
}

}  // namespace

TEST_CASE("every shipped simulation's energy balance closes to 0.1%") {
  int count = 0;
  for (const auto& file : std::filesystem::directory_iterator(source_path("models"))) {
    const std::string name = file.path().stem();
    if (file.path().extension() != ".yaml" || !has_simulation(*shipped_model(name))) continue;
    INFO(name);
    CHECK(trace_of(name).imbalance() < 1e-3);
    ++count;
  }
  CHECK(count >= 4);
}

TEST_CASE("the solenoid pulls in as Modelica's does, within 3%") {
  const Trace& trace = trace_of("solenoid-pull-in");
  const std::vector<double>& gap = trace["gap"];
  const std::vector<double>& current = trace["coils.main.current"];
  const auto impact = std::ranges::find_if(gap, [](double value) { return value < 0.25 + 1e-9; }) - gap.begin();
  CHECK(trace["time"].at(impact) == Near{12.6e-3, 0.03});
  CHECK(*std::max_element(current.begin(), current.begin() + impact) == Near{0.938, 0.03});
  CHECK(trace.last("gap") == Near{0.25});
}

TEST_CASE("the 750 kg magnet lifts off from 14 mm, and settles at 10 mm with the current that carries it") {
  const Trace& trace = trace_of("u-magnet-lumped");
  CHECK(trace.at("gap", 0.02) == Near{14});
  CHECK(std::ranges::min(trace["gap"]) > 9.5);
  CHECK(largest_from(trace, "gap", 0.8, 10) < 0.01);
  const Solution held = solve(shipped_model("u-magnet-lumped"), {{"i", trace.last("coils.main.current")}, {"gap", 10}});
  CHECK(held["bodies.magnet.force_y"] == Near{750 * 9.81, 1e-3});
}

TEST_CASE("the bearingless motor runs up on its half-bridges while its rotor recentres from 0.2 mm") {
  const Trace& trace = trace_of("bsrm-lumped");
  CHECK(trace.at("ex", 0) == Near{0.2});
  for (const char* axis : {"ex", "ey"}) CHECK(largest_from(trace, axis, 0.01) < 0.01);
  for (const char* phase : {"coils.A.current", "coils.B.current", "coils.C.current"}) {
    CHECK(std::ranges::min(trace[phase]) > -1e-4);
    CHECK(std::ranges::max(trace[phase]) == Near{5.25, 0.01});
  }
  // One phase at a time gives about its static torque, which is nearly flat over its stroke.
  const double torque =
      solve(shipped_model("bsrm-lumped"), {{"theta", -6}, {"ia", 5}, {"ix", 0}})["bodies.rotor.torque"];
  const double gain = trace.last("motion.theta.speed") - trace.at("motion.theta.speed", 0.01);
  CHECK(2e-3 * gain / 0.04 == Near{torque, 0.15});
}

}  // namespace emnet::test::dynamics_test
