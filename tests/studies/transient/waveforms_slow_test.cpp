#include <algorithm>
#include <array>
#include <cmath>

#include "base/core/constants.hpp"
#include "support/checks.hpp"
#include "support/project.hpp"
#include "support/running.hpp"

namespace emnet::test::waveforms_test {
namespace {

constexpr double omega = 2 * pi * 50;

SharedModel fault(const std::string& name) { return Model::from_file(source_path("tests/faults/" + name + ".yaml")); }

/// The current transformer's secondary current at each 0.1 ms, by Euler's method on its flux density.
std::vector<double> secondary_currents() {
  constexpr int steps_per_row = 2000;
  constexpr double step = 1e-4 / steps_per_row;
  constexpr std::array<double, 5> h{0, 100, 200, 1000, 11000};
  constexpr std::array<double, 5> b{0, 0.35, 0.40, 0.45, 0.4626};
  std::vector<double> currents;
  double density = 0;
  for (int k = 0; k <= 1000 * steps_per_row; ++k) {
    size_t j = 1;
    while (j + 1 < b.size() && b[j] < std::abs(density)) ++j;
    const double strength = h[j - 1] + (h[j] - h[j - 1]) * (std::abs(density) - b[j - 1]) / (b[j] - b[j - 1]);
    const double primary = 300 * std::sqrt(2) * std::sin(omega * k * step);
    const double current = (std::copysign(strength, density) * 0.062 - primary) / 2000;
    if (k % steps_per_row == 0) currents.push_back(current);
    density -= step * 175 * current / (2000 * 32e-6);
  }
  return currents;
}

/// A coil in the gap of a loudspeaker's magnet.
SharedModel voice_coil(const std::string& simulation) {
  return model_from(R"(parameters: {z: 0, i: 0}
materials: {steel: {mu_r: 1000}, ferrite: {br: 0.39, mu_r: 1.1}}
coils: {voice: {current: i, resistance: 6}}
bodies: {coil: {translate: [0, z]}}
geometry:
  kind: axisymmetric
  regions:
    - {material: steel, polygon: [[5, -24], [38, -24], [38, -18], [12.5, -18], [12.5, 5], [5, 5]]}
    - {rectangle: {x: [19, 41], y: [-18, -3]}, material: ferrite, magnetization: 90}
    - {rectangle: {x: [14, 38], y: [-3, 3]}, material: steel}
    - {rectangle: {x: [12.9, 13.6], y: [-6, 6]}, coil: voice, turns: 90, body: coil}
outputs: {power: 6*coils.voice.current^2}
simulation: )" + simulation +
                    '\n');
}

}  // namespace

TEST_CASE("a drawn transformer's secondary follows its primary, under any light load and while its mesh changes") {
  for (const double load : {1e4, 1e6, 1e9}) {
    const Trace trace = run(fault("light-load-voltage-spikes"), {{"load", load}}, {.only = {"coils", "accuracy"}});
    CHECK(trace.last("accuracy.loops") != trace["accuracy.loops"].front());
    CHECK(std::ranges::max(trace["accuracy.estimate"]) <= 0.01);
    CHECK(std::ranges::max(trace["coils.secondary.voltage"]) < 50.5);
    CHECK(std::ranges::min(trace["coils.secondary.voltage"]) > -50.5);
    // Outside saturation the leakage is under a hundredth of the inductance. The load's current starts at 0.
    for (size_t row = 1; row < trace["time"].size(); ++row) {
      const double current = trace["coils.primary.current"][row];
      if (std::abs(current) > 0.1) continue;
      CHECK(trace["coils.secondary.voltage"][row] == Near{trace["coils.primary.voltage"][row] - 2 * current, 0, 0.5});
    }
  }
}

TEST_CASE("an overdriven current transformer is right in every row, also at a drawing's tolerance") {
  const std::vector<double> expected = secondary_currents();
  const Trace trace = run(fault("current-transformer"));
  CHECK(trace.error_of("coils.s.current", [&](double t) { return expected.at(std::lround(t / 1e-4)); }) < 5e-3);
}

TEST_CASE("a diode bridge that is written as a formula has the currents that SciPy finds") {
  const Trace trace = run(fault("rectifier-drawn"), {}, {.only = {"coils"}});
  CHECK(trace.at("coils.A.current", 6e-4) == Near{2.177, 5e-3});
  CHECK(trace.at("coils.B.current", 6e-4) == Near{0, 0, 0.01});
  CHECK(trace.at("coils.C.current", 6e-4) == Near{-2.177, 5e-3});
  for (size_t row = 0; row < trace["time"].size(); ++row) {
    const auto [low, high] =
        std::minmax({trace["coils.A.voltage"][row], trace["coils.B.voltage"][row], trace["coils.C.voltage"][row]});
    CHECK(high - low <= 44);
  }
}

TEST_CASE("a row on a source's step has the voltages of that instant, however fast the transient that follows") {
  // The secondary's current is still 0, and so is its voltage. The two equal leakages then share the primary's.
  for (const double load : {1.0, 1e6, 1e12}) {
    const Trace trace = run(R"(parameters: {load: 1}
coils: {p: {current: 0}, s: {current: 0}, open: {current: 0}}
network:
  - {type: permeance, value: 1e-5, from: a, to: a, coils: {p: 100, s: 100, open: 100}}
  - {type: permeance, value: 1e-9, from: b, to: b, coil: p, turns: 100}
  - {type: permeance, value: 1e-9, from: c, to: c, coil: s, turns: 100}
simulation:
  duration: 0.01
  sources: [{coil: p, voltage: {table: [[0.005, 0], [0.005, 10]]}}, {coil: s, voltage: -load*coils.s.current}]
)",
                            {{"load", load}});
    CHECK(trace.at("coils.s.voltage", 0.005) == 0);
    CHECK(trace.at("coils.open.voltage", 0.005) == Near{10 * 1e-5 / (2e-5 + 1e-9), 1e-4});
    CHECK(trace.last("coils.open.voltage") == Near{10, 1e-3});
  }
}

TEST_CASE("a voice coil's voltage is its force constant times its speed, through every change of mesh") {
  const SharedModel model = voice_coil("{duration: 0.004, interval: 1e-4, start: {z: -2}, motion: {z: {speed: 1}}}");
  const Trace trace = run(model, {}, {.only = {"coils", "accuracy.loops"}});
  CHECK(trace.last("accuracy.loops") != trace["accuracy.loops"].front());
  Session statics(model, {.accuracy = 2e-3, .only = {"bodies"}});
  const auto force_constant = [&](double t) {
    return statics.solve({{"z", 1e3 * t - 2}, {"i", 1e-3}})["bodies.coil.force_y"] / 1e-3;
  };
  CHECK(trace.error_of("coils.voice.voltage", force_constant) < 0.01);
}

TEST_CASE("a swinging voice coil stores L i^2 / 2, though its magnet holds ten thousand times that") {
  const Trace trace =
      run(voice_coil(R"({duration: 0.01, interval: 2e-4, sources: [{coil: voice, voltage: 6*sin(36000*time)}],
  motion: {z: {mass: 0.008, spring: {stiffness: 2000, rest: 0}, damping: 0.5}}})"));
  CHECK(std::ranges::max(trace["z"]) > 1.5);
  CHECK(trace.imbalance() < 2e-3);
  CHECK(trace.error_of("energy.stored", [&](double t) {
    return trace.at("inductance.incremental.voice.voice", t) * std::pow(trace.at("coils.voice.current", t), 2) / 2;
  }) < 0.02);
}

TEST_CASE("a drawn armature closes its gap to contact, and its spring lifts it off again") {
  const Trace trace = run(model_from(R"(parameters: {gap: 0.5}
materials: {steel: {mu_r: 500}}
coils: {main: {current: 0, resistance: 10}}
bodies: {lid: {translate: [0, gap]}}
geometry:
  kind: axisymmetric
  regions:
    - {material: steel, polygon: [[0, -12], [12, -12], [12, 0], [10, 0], [10, -9], [5, -9], [5, 0], [0, 0]]}
    - {rectangle: {x: [5.5, 9.5], y: [-8.5, -1]}, coil: main, turns: 200}
    - {rectangle: {x: [0, 12], y: [0, 3]}, material: steel, body: lid}
simulation:
  duration: 0.02
  interval: 5e-4
  sources: [{coil: main, voltage: {table: [[0.01, 12], [0.01, -12]]}, diode: series}]
  motion: {gap: {mass: 0.005, spring: {stiffness: 1000, rest: 1}, stops: [0, 0.5]}}
)"),
                          {}, {.only = {"coils", "energy"}});
  CHECK(trace.at("gap", 0.009) == 0);
  CHECK(trace.last("gap") == Near{0.5});
  CHECK(trace.imbalance() < 1e-3);
}

TEST_CASE("a run that cannot reach its accuracy goes on to its end, and says so") {
  const Trace trace = try_run(voice_coil("{duration: 1e-4, interval: 5e-5, motion: {z: {speed: 1}}}"), {},
                              {.accuracy = 3e-5, .max_loops = 1500, .only = {"coils"}});
  CHECK(trace.failure == Containing{"at 0 s: the accuracy of 0.001% is not reached"});
  CHECK(trace.last("time") == 1e-4);
}

}  // namespace emnet::test::waveforms_test
