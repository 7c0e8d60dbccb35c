#include <algorithm>
#include <cmath>

#include "base/core/constants.hpp"
#include "support/checks.hpp"
#include "support/running.hpp"

namespace emnet::test::motion_test {
namespace {

/// The force along the gap is -pull i^2 / gap^2.
constexpr double pull = mu0 * 1e-4 * 1000 * 1000 / 2;

std::string actuator_with(const std::string& motion, const std::string& rest = "") {
  return R"(parameters: {i: 0, gap: 5}
coils: {main: {current: i}}
bodies: {jaw: {translate: [0, -2*gap]}}
network:
  - {type: rectangle, from: a, to: a, length: gap, width: 10, depth: 10, coil: main, turns: 1000}
simulation:
  duration: 0.1
  motion: {gap: {)" +
         motion + "}}\n  " + rest + '\n';
}

}  // namespace

TEST_CASE("a mass on a spring and a damper rings down to where gravity and the load put it") {
  const Trace trace = run(actuator_with(
      "mass: 0.5, spring: {stiffness: 2e4, rest: 6}, damping: 20, gravity: 8, load: 24, initial_speed: 0.3"));
  const double rate = std::sqrt(200 * 200 - 20 * 20);
  const auto expected = [&](double t) { return 5 + 300 / rate * std::exp(-20 * t) * std::sin(rate * t); };
  CHECK(trace.error_of("gap", expected) < 1e-5);
  CHECK(std::abs(trace.last("energy.mechanical")) < 1e-5 * 0.5 * 0.3 * 0.3 / 2);  // the field does no work
}

TEST_CASE("a body falls on to its stop, stays there, and leaves as soon as the load lifts it") {
  const Trace trace = run(actuator_with("mass: 2, gravity: 10, stops: [1, 7], load: 400*time - 400*min(time, 0.03)"));
  const auto expected = [](double t) {
    return t < 0.08 ? std::min(7.0, 5 + 5e3 * t * t) : 7 - 1e3 * 200 * std::pow(t - 0.08, 3) / 6;
  };
  CHECK(trace.error_of("gap", expected) < 1e-6);
  CHECK(trace.at("motion.gap.speed", 0.05) == 0);
  CHECK(std::abs(trace.last("energy.mechanical")) < 1e-5 * 2 * 10 * 0.002);
}

TEST_CASE("at a constant current the source gives twice the work, and the impact takes all of that") {
  const Trace trace = run(actuator_with("mass: 0.1, stops: [1, 5]"), {{"i", 1}});
  const double work = pull * (1 / 1e-3 - 1 / 5e-3);
  CHECK(trace.last("gap") == Near{1});
  CHECK(trace.last("energy.mechanical") == Near{work, 1e-5});
  CHECK(trace.last("energy.electrical") == Near{2 * work, 1e-5});
  CHECK(trace.imbalance() < 1e-5);
}

TEST_CASE("a body reaches a stop beyond which the model does not hold") {
  const Trace trace = run(actuator_with("mass: 2, gravity: -10, stops: [1, 7], load: 0*sqrt(gap - 1)"));
  CHECK(trace.error_of("gap", [](double t) { return std::max(1.0, 5 - 5e3 * t * t); }) < 1e-6);
}

TEST_CASE("a shorted coil keeps its flux, and so pulls with a constant force") {
  const Trace trace = run(actuator_with("mass: 4", "sources: [{coil: main, voltage: 0}]"), {{"i", 1}});
  const auto gap = [](double t) { return 5 - 1e3 * pull / 25e-6 / 4 * t * t / 2; };
  CHECK(trace.error_of("gap", gap) < 1e-6);
  CHECK(trace.error_of("coils.main.current", [&](double t) { return gap(t) / 5; }) < 1e-6);
  CHECK(trace.imbalance() < 1e-5);
}

TEST_CASE("a given speed may be a table, and takes the field's work") {
  const Trace trace = run(actuator_with("speed: {table: [[0, 0], [0.05, 0.1], [0.05, 0]]}"), {{"i", 1}});
  CHECK(trace.error_of("gap", [](double t) { return 5 + 1e3 * std::pow(std::min(t, 0.05), 2); }) < 1e-9);
  CHECK(trace.last("energy.mechanical") == Near{pull * (1 / 7.5e-3 - 1 / 5e-3), 1e-5});
}

TEST_CASE("a run that leaves the model keeps its rows, and says when and why") {
  const Trace trace = try_run(model_from(actuator_with("speed: -0.0999")));
  CHECK(trace.failure == Containing{"at 0.05005"});
  CHECK(trace.failure == Containing{"model.yaml:7: 'length' must not be negative"});
  CHECK(trace.last("time") == Near{0.05});
}

}  // namespace emnet::test::motion_test
