#include <cmath>

#include "base/core/constants.hpp"
#include "support/calculus.hpp"
#include "support/checks.hpp"
#include "support/json.hpp"
#include "support/scratch.hpp"

namespace emnet::test::ac_test {
namespace {

constexpr double omega = 2 * pi * 50;

/// 10 mH and 2 ohm, with an open secondary of half the turns.
const std::string transformer = R"(emnet: 1
parameters: {i: 0, r: 2}
coils: {main: {current: i, resistance: r}, open: {current: 0}}
network:
  - {type: permeance, value: 1e-6, from: a, to: a, coils: {main: 100, open: 50}}
)";

/// A flux linkage of 0.1 sin(angle) + 0.01 i.
const std::string machine = R"(emnet: 1
parameters: {i: 0, angle: 0}
coils: {main: {current: i, resistance: 2}}
network:
  - {type: permeance, value: 1e-6, from: a, to: b, coil: main, turns: 100}
  - {type: mmf_source, value: 1000*sin(angle), from: b, to: a}
)";

Outcome run_ac(const std::string& model, std::vector<std::string> options) {
  const Scratch scratch;
  options.insert(options.begin(), {"ac", scratch.write("model.yaml", model)});
  return scratch.emnet(options);
}

std::map<std::string, double> at_50_hertz(const std::string& model, std::vector<std::string> options) {
  options.insert(options.end(), {"--frequency", "50", "--json"});
  const Outcome outcome = run_ac(model, options);
  CHECK(outcome.err == "");
  REQUIRE(outcome.status == 0);
  return json_numbers(outcome.out);
}

}  // namespace

TEST_CASE("ac gives a linear coil's phasor values") {
  const auto results = at_50_hertz(transformer, {"--current", "i=3@40"});
  const double impedance = std::hypot(2, omega * 0.01);
  CHECK(results.at("coils.main.current_rms") == Near{3});
  CHECK(results.at("coils.main.voltage_rms") == Near{3 * impedance});
  CHECK(results.at("coils.main.power_factor") == Near{2 / impedance});
  CHECK(results.at("coils.open.voltage_rms") == Near{3 * omega * 0.005});
  CHECK(results.at("coils.open.power_factor") == 0);
  CHECK(results.at("power") == Near{18});
  CHECK(results.at("apparent_power") == Near{9 * impedance});
  CHECK(results.at("power_factor") == Near{2 / impedance});
  CHECK(run_ac(transformer, {"--frequency", "50", "--current", "i=3"}).out == Containing{"voltage_rms (V)"});
}

TEST_CASE("ac counts the harmonics of saturation, and warns if the samples are too few for them") {
  // The incremental inductance falls from 10 mH to 2 mH at 1 A.
  const std::string choke = R"(emnet: 1
parameters: {i: 0}
materials: {steel: {bh: [[0, 0], [100, 1], [200, 1.2], [600, 2], [1e6, 3.256]], interpolation: linear}}
coils: {main: {current: i}}
network:
  - {type: rectangle, length: 1, width: 0.01, depth: 0.01, material: steel, from: a, to: a, coil: main, turns: 100}
)";
  const double peak = 2 * std::sqrt(2);
  const auto square = [&](double angle) {
    return std::pow((peak * std::sin(angle) < 1 ? 0.01 : 0.002) * omega * peak * std::cos(angle), 2);
  };
  const auto results = at_50_hertz(choke, {"--current", "i=2", "--samples", "1024"});
  CHECK(results.at("coils.main.voltage_rms") == Near{std::sqrt(integral(square, 0, pi / 2) / (pi / 2)), 0.002});
  CHECK(results.at("power_factor") == Near{0, 0, 1e-9});
  CHECK(run_ac(choke, {"--frequency", "50", "--current", "i=2", "--samples", "8"}).err ==
        Containing{"raise --samples"});
}

TEST_CASE("ac with a travel gives the back EMF and the mechanical power") {
  const double emf = 0.1 * omega / std::sqrt(2);
  CHECK(at_50_hertz(machine, {"--travel", "angle=360"}).at("coils.main.voltage_rms") == Near{emf});
  const auto motor = at_50_hertz(machine, {"--set", "angle=30", "--travel", "angle=360", "--current", "i=3@30"});
  CHECK(motor.at("power") == Near{18 + 3 * emf});
  CHECK(motor.at("coils.main.voltage_rms") == Near{std::hypot(6 + emf, 3 * omega * 0.01)});
  CHECK(run_ac(machine, {"--frequency", "50", "--travel", "angle=90"}).err == Containing{"a whole period?"});
}

TEST_CASE("ac takes a drawn model") {
  const std::string wires = R"(emnet: 1
units: {length: mm}
parameters: {i: 0}
coils: {pair: {current: i}}
geometry:
  kind: planar
  depth: 1000
  regions:
    - {circle: {center: [-5, 0], r: 1}, coil: pair, turns: 1}
    - {circle: {center: [5, 0], r: 1}, coil: pair, turns: -1}
)";
  CHECK(at_50_hertz(wires, {"--current", "i=10", "--samples", "4"}).at("coils.pair.voltage_rms") ==
        Near{10 * omega * mu0 / pi * (0.25 + std::log(10)), 0.01});
}

TEST_CASE("ac refuses bad input with its cause") {
  const std::vector<std::pair<std::vector<std::string>, std::string>> cases{
      {{"50"}, "give --current or --travel"},
      {{"0", "--current", "i=1"}, "a positive number of hertz"},
      {{"nan", "--current", "i=1"}, "a positive number of hertz"},
      {{"1e300", "--current", "i=1"}, "range of the arithmetic"},
      {{"50", "--current", "i"}, "write NAME=RMS"},
      {{"50", "--current", "main=1"}, "unknown parameter 'main'"},
      {{"50", "--current", "i=1@east"}, "'east' is not a number"},
      {{"50", "--current", "i=-1"}, "cannot be negative"},
      {{"50", "--current", "i=1", "--travel", "i=2"}, "given twice"},
      {{"50", "--current", "i=1", "--set", "i=2"}, "--set gives this parameter too"},
      {{"50", "--current", "i=1", "--set", "r=-1"}, "model.yaml:3"},
      {{"50", "--current", "i=1", "--samples", "2"}, "--samples"}};
  for (auto [options, cause] : cases) {
    options.insert(options.begin(), "--frequency");
    const Outcome outcome = run_ac(transformer, options);
    CHECK(outcome.status == 2);
    CHECK(outcome.err == Containing{cause});
  }
}

}  // namespace emnet::test::ac_test
