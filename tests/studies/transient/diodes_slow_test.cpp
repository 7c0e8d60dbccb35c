#include <algorithm>
#include <cmath>

#include "base/core/constants.hpp"
#include "support/checks.hpp"
#include "support/project.hpp"
#include "support/running.hpp"

namespace emnet::test::diodes_test {
namespace {

constexpr const char* current = "coils.main.current";
constexpr const char* voltage = "coils.main.voltage";
constexpr const char* charge = "sources.main.capacitor.voltage";
constexpr double tau = 5e-3;
constexpr double omega = 2 * pi * 50;

/// 10 mH and 2 ohm, which a magnet gives a flux linkage of `magnet` sin(omega t).
std::string coil_with(const std::string& source) {
  return R"(parameters: {i: 0, r: 2, magnet: 0, angle: 0}
coils: {main: {current: i, resistance: r}}
bodies: {rotor: {rotate: angle}}
network:
  - {type: permeance, value: 1e-6, from: a, to: b, coil: main, turns: 100}
  - {type: mmf_source, value: 1e4*magnet*sin(angle), from: b, to: a}
simulation:
  duration: 0.04
  motion: {angle: {speed: 100*pi}}
  sources: [{coil: main, )" +
         source + "}]\n";
}

/// Three coils of 10 mH in a star, whose magnets give flux linkages of 0.1 sin(omega t - k 120) and a third harmonic.
std::string generator_with(const std::string& bridge) {
  return R"(parameters: {angle: 0, duration: 0.04}
coils: {A: {current: 0}, B: {current: 0}, C: {current: 0}}
bodies: {rotor: {rotate: angle}}
network:
  - repeat: {index: k, count: 3}
    branches:
      - {type: permeance, value: 1e-6, from: "a{k}", to: "b{k}", coil: [A, B, C], turns: 100}
      - {type: mmf_source, value: 1e3*sin(angle - 120*k) + 1e2*sin(3*angle), from: "b{k}", to: "a{k}"}
simulation:
  duration: duration
  motion: {angle: {speed: 100*pi}}
  sources: [{star: [A, B, C], diode_bridge: {)" +
         bridge + "}}]\n";
}

const double line_peak = std::sqrt(3) * 0.1 * omega;

/// The generator's electrical angle from the nearest crest of a voltage between its lines.
double from_crest(double time) { return std::remainder(omega * time - pi / 6, pi / 3); }

// The coil's ringing on 100 uF that start at 100 V.
const double ring = std::sqrt(1e6 - 1e4);
double ringing_current(double t) { return 1e4 / ring * std::exp(-100 * t) * std::sin(ring * t); }
double ringing_voltage(double t) {
  return 100 * std::exp(-100 * t) * (std::cos(ring * t) + 100 / ring * std::sin(ring * t));
}
const std::string charged = "capacitor: {capacitance: 100 uF, initial_voltage: 100}";

/// The coil's current from 0 at time 0, under 12 sin(omega t).
double driven_current(double t) {
  const double lag = std::atan(omega * tau);
  return 6 * std::cos(lag) * (std::sin(omega * t - lag) + std::sin(lag) * std::exp(-t / tau));
}

}  // namespace

TEST_CASE("a charged capacitor rings with its coil, and gives what it loses of C v^2 / 2") {
  const Trace trace = run(Model::from_file(source_path("tests/faults/no-capacitor.yaml")));
  CHECK(trace.error_of(current, ringing_current) < 1e-5);
  CHECK(trace.error_of(charge, ringing_voltage) < 1e-5);
  CHECK(trace.error_of(voltage, ringing_voltage) < 1e-5);
  CHECK(trace.error_of("energy.electrical", [](double t) { return 0.5 - 5e-5 * std::pow(ringing_voltage(t), 2); }) <
        1e-5);
  CHECK(trace.imbalance() < 1e-5);
}

TEST_CASE("a voltage charges an empty capacitor through the coil") {
  const Trace trace = run(coil_with("voltage: 100, capacitor: {capacitance: 1e-4}"));
  CHECK(trace.error_of(current, ringing_current) < 1e-5);
  CHECK(trace.error_of(charge, [](double t) { return ringing_voltage(t) - 100; }) < 1e-5);
}

TEST_CASE("a series diode ends the ringing after one half wave, and leaves the capacitor reversed") {
  const Trace trace = run(coil_with(charged + ", diode: series"));
  const double end = pi / ring;
  CHECK(trace.error_of(current, [&](double t) { return ringing_current(std::min(t, end)); }) < 1e-5);
  CHECK(trace.error_of(charge, [&](double t) { return ringing_voltage(std::min(t, end)); }) < 1e-5);
  CHECK(trace.error_of(voltage, [&](double t) { return t < end ? ringing_voltage(t) : 0; }) < 1e-5);
  CHECK(trace.imbalance() < 1e-5);
}

TEST_CASE("a crowbar takes the current over once the capacitor is empty") {
  const Trace trace = run(coil_with(charged + ", diode: freewheeling"));
  const double empty = (pi - std::atan(ring / 100)) / ring;
  const auto expected = [&](double t) {
    return t < empty ? ringing_current(t) : ringing_current(empty) * std::exp((empty - t) / tau);
  };
  CHECK(trace.error_of(current, expected) < 1e-5);
  CHECK(trace.error_of(charge, [&](double t) { return ringing_voltage(std::min(t, empty)); }) < 1e-5);
  CHECK(trace.imbalance() < 1e-5);
}

TEST_CASE("a capacitor follows a source that rises while the coil freewheels, until it needs the whole current") {
  const Trace trace =
      run(coil_with("voltage: 1e4*time, capacitor: {capacitance: 1e-4}, diode: freewheeling"), {{"i", 5}});
  const double handover = tau * std::log(5);  // C dV/dt is 1 A
  for (const double time : {0.002, 0.004, 0.008}) {
    CHECK(trace.at(current, time) == Near{5 * std::exp(-time / tau), 1e-5});
    CHECK(trace.at(charge, time) == Near{-1e4 * time, 1e-5});
  }
  const double since = 0.01 - handover;
  CHECK(trace.at(current, 0.01) == Near{1 - 200 / ring * std::exp(-100 * since) * std::sin(ring * since), 1e-4});
  CHECK(trace.imbalance() < 1e-5);
}

TEST_CASE("a half-wave rectifier conducts past the voltage's zero, until its current ends") {
  const Trace trace = run(coil_with("voltage: 12*sin(18000*time), diode: series"));
  CHECK(trace.error_of(current, [](double t) { return std::max(0.0, driven_current(std::fmod(t, 0.02))); }) < 1e-5);
  CHECK(trace.at(voltage, 0.012) == Near{12 * std::sin(omega * 0.012)});
  CHECK(trace.at(voltage, 0.016) == 0);
  CHECK(trace.imbalance() < 1e-5);
}

TEST_CASE("a freewheeling diode gives the coil only the positive half waves") {
  const Trace trace = run(coil_with("voltage: 12*sin(18000*time), diode: freewheeling"));
  const auto one_wave = [](double t) {
    return t < 0 ? 0 : t < 0.01 ? driven_current(t) : driven_current(0.01) * std::exp((0.01 - t) / tau);
  };
  CHECK(trace.error_of(current, [&](double t) { return one_wave(t) + one_wave(t - 0.02); }) < 1e-5);
  CHECK(trace.error_of(voltage, [](double t) { return std::max(0.0, 12 * std::sin(omega * t)); }) < 1e-9);
  CHECK(trace.imbalance() < 1e-5);
}

TEST_CASE("a flyback's diode blocks as its primary's current jumps up, and takes the flux over as it jumps down") {
  const Trace trace = run(R"(coils: {primary: {current: 0}, main: {current: 0}}
network: [{type: permeance, value: 1e-6, from: a, to: a, coils: {primary: 50, main: 100}}]
simulation:
  duration: 0.01
  sources:
    - {coil: primary, current: {table: [[0.001, 0], [0.001, 4], [0.002, 4], [0.002, 0]]}}
    - {coil: main, voltage: -5, diode: series}
)");
  CHECK(trace.error_of(current, [](double t) { return t < 0.002 - 1e-12 ? 0 : std::max(0.0, 3 - 500 * t); }) < 1e-5);
  CHECK(trace.at("coils.primary.voltage", 0.004) == Near{-2.5, 1e-5});
  CHECK(trace.imbalance() < 1e-5);
}

TEST_CASE("a bridge on one coil and a plain load changes nothing but the sign") {
  const Trace trace = run(coil_with("diode_bridge: {resistance: 3}"), {{"magnet", 0.1}});
  const Trace plain = run(coil_with("voltage: -3*coils.main.current"), {{"magnet", 0.1}});
  CHECK(trace.error_of(current, [&](double t) { return plain.at(current, t); }) < 1e-4);
  CHECK(trace.error_of("sources.main.dc.voltage", [&](double t) { return 3 * std::abs(plain.at(current, t)); }) < 1e-4);
  CHECK(trace.imbalance() < 1e-5);
}

TEST_CASE("a generator charges a battery in pulses, at the crests of its line voltages") {
  const Trace trace = run(generator_with("voltage: 53"));
  const double onset = std::acos(53 / line_peak);
  const auto expected = [&](double t) {
    const double angle = from_crest(t);
    const double linkage = line_peak * (std::sin(angle) + std::sin(onset)) - 53 * (angle + onset);
    return angle < -onset ? 0 : std::max(0.0, linkage / omega / 0.02);
  };
  CHECK(trace.error_of("sources.A.dc.current", expected) < 1e-4);
  CHECK(trace.error_of("sources.A.dc.voltage", [](double) { return 53; }) == 0);
  CHECK(trace.last("energy.electrical") < 0);
  CHECK(trace.imbalance() < 1e-4);
}

TEST_CASE("a battery above the line voltage's peak takes nothing") {
  const Trace trace = run(generator_with("voltage: 54.5"));
  CHECK(std::ranges::max(trace["sources.A.dc.current"]) == 0);
}

TEST_CASE("a light load on a bridge sees the highest line voltage, whatever its resistance") {
  for (const std::string resistance : {"1e6", "1e9"}) {
    const Trace trace = run(generator_with("resistance: " + resistance));
    for (size_t row = 1; row < trace["time"].size(); ++row) {
      const double expected = line_peak * std::cos(from_crest(trace["time"][row]));
      CHECK(trace["sources.A.dc.voltage"][row] == Near{expected, 2e-3});
    }
  }
}

TEST_CASE("a heavy load makes three diodes conduct at a time, and the phases see the six-step voltage") {
  // In the steady state a phase's current is zero as its voltage steps, which fixes the angle by which the EMF leads.
  // The EMF's integral over that half period then gives the mean current (continuous conduction, without resistance).
  const Trace trace = run(generator_with("voltage: 20"), {{"duration", 0.2}});
  const double emf = 0.1 * omega;
  const double expected = 3 / pi * std::sqrt(emf * emf - std::pow(2 * pi * 20 / 9, 2)) / (omega * 0.01);
  const double energy = trace.at("energy.electrical", 0.18) - trace.last("energy.electrical");
  CHECK(energy / 20 / 0.02 == Near{expected, 1e-4});
  CHECK(trace.imbalance() < 1e-5);
}

TEST_CASE("a battery that turns negative ends the run at its line") {
  const Trace trace = try_run(model_from(generator_with("voltage: 60 - 6000*time")));
  CHECK(trace.failure == Containing{"at 0.01 s: model.yaml:14: a diode bridge's 'voltage' must not be negative"});
}

}  // namespace emnet::test::diodes_test
