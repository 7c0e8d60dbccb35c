#include <algorithm>
#include <cmath>
#include <complex>

#include "base/core/constants.hpp"
#include "support/checks.hpp"
#include "support/running.hpp"

namespace emnet::test::circuits_test {
namespace {

constexpr const char* current = "coils.main.current";
constexpr const char* voltage = "coils.main.voltage";
constexpr double tau = 5e-3;
constexpr double omega = 2 * pi * 50;

/// 10 mH and 2 ohm, which a magnet gives a flux linkage of `magnet` sin(angle).
std::string coil_with(const std::string& source, const std::string& rest = "") {
  return R"(parameters: {i: 0, r: 2, magnet: 0, angle: 0}
coils: {main: {current: i, resistance: r}}
bodies: {rotor: {rotate: angle}}
network:
  - {type: permeance, value: 1e-6, from: a, to: b, coil: main, turns: 100}
  - {type: mmf_source, value: 1e4*magnet*sin(angle), from: b, to: a}
simulation:
  duration: 0.02
  sources: [{coil: main, )" +
         source + "}]\n  " + rest + '\n';
}

/// Two coils of 10 mH and 2 ohm on one core, and a leakage inductance in the second.
std::string transformer_with(const std::string& source) {
  return R"(parameters: {leakage: 0}
coils: {main: {current: 0, resistance: 2}, shorted: {current: 0, resistance: 2}}
network:
  - {type: permeance, value: 1e-6, from: a, to: a, coils: {main: 100, shorted: 100}}
  - {type: permeance, value: 1e-4*leakage, from: b, to: b, coil: shorted, turns: 100}
simulation:
  duration: 0.02
  sources: [{coil: shorted, voltage: 0}, {coil: main, )" +
         source + "}]\n";
}

/// Three coils of 10 mH and 2 ohm at 50 Hz, whose magnets give `first` sin(angle - k 120) + `third` sin(3 angle).
std::string machine_with(const std::string& sources) {
  return R"(parameters: {angle: 0, first: 0, third: 0, i: 0}
coils:
  A: {current: i*cos(angle), resistance: 2}
  B: {current: i*cos(angle - 120), resistance: 2}
  C: {current: i*cos(angle - 240), resistance: 2}
bodies: {rotor: {rotate: angle}}
network:
  - repeat: {index: k, count: 3}
    branches:
      - {type: permeance, value: 1e-6, from: "a{k}", to: "b{k}", coil: [A, B, C], turns: 100}
      - {type: mmf_source, value: 1e4*(first*sin(angle - 120*k) + third*sin(3*angle)), from: "b{k}", to: "a{k}"}
simulation:
  duration: 0.04
  motion: {angle: {speed: 100*pi}}
  sources: [)" +
         sources + "]\n";
}

/// The coil's current from 0, under the real part of `phasor` exp(j `rate` t).
double response(std::complex<double> phasor, double rate, double time) {
  const std::complex<double> steady = phasor / std::complex(2.0, rate * 0.01);
  return (steady * std::polar(1.0, rate * time)).real() - steady.real() * std::exp(-time / tau);
}

double relax(double from, double towards, double time) { return towards + (from - towards) * std::exp(-time / tau); }

}  // namespace

TEST_CASE("an RL coil follows its closed form, and so do its energies") {
  const Trace trace = run(coil_with("voltage: 12"));
  CHECK(trace["time"].size() == 1001);
  CHECK(trace.error_of(current, [](double t) { return relax(0, 6, t); }) < 1e-5);
  CHECK(trace.error_of("energy.electrical", [](double t) { return 12 * (6 * t - tau * relax(0, 6, t)); }) < 1e-5);
  CHECK(trace.error_of("energy.stored", [](double t) { return 0.005 * std::pow(relax(0, 6, t), 2); }) < 1e-5);
  CHECK(trace.imbalance() < 1e-5);
}

TEST_CASE("the error follows the tolerance where the steps are free to grow") {
  const auto error_at = [](const std::string& tolerance) {
    return run(coil_with("voltage: 12*cos(360*2000*time)", "tolerance: " + tolerance)).error_of(current, [](double t) {
      return response(12, 2 * pi * 2000, t);
    });
  };
  CHECK(error_at("1e-3") < 1e-2);
  CHECK(error_at("1e-6") < 1e-5);
  CHECK(error_at("1e-9") < 1e-8);
}

TEST_CASE("a time constant a billion times shorter than the run costs no accuracy") {
  const Trace trace = run(coil_with("voltage: 1e9*sin(18000*time)"), {{"r", 1e9}});
  CHECK(trace.error_of(current, [](double t) { return std::sin(omega * t); }) < 1e-5);
}

TEST_CASE("a step in a table or in an expression is met where it stands") {
  const auto expected = [](double t) {
    return t < 0.00731 ? relax(3, 0, t) : relax(relax(3, 0, 0.00731), 6, t - 0.00731);
  };
  for (const std::string source : {"{table: [[0.00731, 0], [0.00731, 12]]}", "'12*min(1, floor(time/0.00731))'"}) {
    CHECK(run(coil_with("voltage: " + source), {{"i", 3}}).error_of(current, expected) < 1e-5);
  }
}

TEST_CASE("a source may feed the state back, continuously or by samples") {
  const Trace resisted = run(coil_with("voltage: 12 - 2*coils.main.current"));
  CHECK(resisted.error_of(current, [](double t) { return relax(0, 3, 2 * t); }) < 1e-5);

  const Trace sampled = run(
      coil_with("voltage: signals.u", "signals: {u: {pid: {error: 5 - coils.main.current, kp: 4, frequency: 500}}}"));
  double expected = 0;
  for (int k = 0; k < 10; ++k) {
    CHECK(sampled.at(voltage, 0.002 * k) == Near{4 * (5 - expected), 1e-6});
    CHECK(sampled.at(voltage, 0.002 * k + 0.0019) == Near{4 * (5 - expected), 1e-6});
    expected = relax(expected, 2 * (5 - expected), 0.002);
  }
}

TEST_CASE("without resistance, flux linkage is the integral of the voltage, deep into saturation and back") {
  const Trace trace = run(R"(coils: {main: {current: 0}}
network:
  - {type: rectangle, from: a, to: a, length: 200, width: 10, depth: 10, material: M470-50A, coil: main, turns: 100}
simulation: {duration: 0.02, sources: [{coil: main, voltage: 0.022*100*pi*cos(18000*time)}]}
)");
  CHECK(trace.error_of("coils.main.flux_linkage", [](double t) { return 0.022 * std::sin(omega * t); }) < 1e-5);
  CHECK(trace.at(current, 0.005) > 100 * trace.at(current, 0.001));
  CHECK(trace.imbalance() < 1e-4);
}

TEST_CASE("an imposed current needs its resistance's voltage and its inductance's") {
  const Trace trace = run(coil_with("current: 3*sin(18000*time)"));
  const auto expected = [](double t) { return 6 * std::sin(omega * t) + 0.03 * omega * std::cos(omega * t); };
  CHECK(trace.error_of(voltage, expected) < 1e-4);
  CHECK(trace.imbalance() < 1e-5);
}

TEST_CASE("a shorted coil keeps its flux linkage when its neighbour's current jumps") {
  const Trace trace = run(transformer_with("current: {table: [[0.005, 0], [0.005, 4]]}"), {{"leakage", 0.01}});
  const auto expected = [](double t) { return t < 0.005 - 1e-12 ? 0 : relax(-2, 0, (t - 0.005) / 2); };
  CHECK(trace.error_of("coils.shorted.current", expected) < 1e-5);
  CHECK(trace.imbalance() < 1e-5);
}

TEST_CASE("a transformer without leakage runs, though its inductance matrix is singular") {
  const Trace trace = run(transformer_with("voltage: 12"));
  CHECK(trace.error_of("coils.main.flux_linkage", [](double t) { return 0.01 * relax(0, 6, t / 2); }) < 1e-5);
  CHECK(trace.at("coils.shorted.current", 0.001) == Near{relax(-3, 0, 0.0005), 1e-5});
  CHECK(trace.imbalance() < 1e-5);
}

TEST_CASE("a star passes no common voltage and no third harmonic, which its coils' voltages show") {
  const Trace trace = run(machine_with("{star: {A: 7 + 10*cos(angle), B: 7 + 10*cos(angle - 120), "
                                       "C: 7 + 10*cos(angle - 240)}}"),
                          {{"first", 0.1}, {"third", 0.02}});
  const std::complex<double> drive = 10 - 0.1 * omega;
  CHECK(trace.error_of("coils.A.current", [&](double t) { return response(drive, omega, t); }) < 1e-5);
  CHECK(trace.error_of("coils.C.current",
                       [&](double t) { return response(drive * std::polar(1.0, 2 * pi / 3), omega, t); }) < 1e-5);
  CHECK(trace.error_of("coils.A.voltage", [](double t) {
    return 10 * std::cos(omega * t) + 0.06 * omega * std::cos(3 * omega * t);
  }) < 1e-3);
  CHECK(trace.imbalance() < 1e-5);
}

TEST_CASE("a delta's coils take the voltages between its terminals, and a third harmonic circulates") {
  const Trace trace = run(machine_with("{delta: {A: 12, B: 2, C: 0}}"), {{"third", 0.02}});
  for (const auto& [coil, volts] : {std::pair{"A", 10}, {"B", 2}, {"C", -12}}) {
    const auto expected = [steady = volts / 2.0](double t) {
      return relax(0, steady, t) + response(-0.06 * omega, 3 * omega, t);
    };
    CHECK(trace.error_of(std::string("coils.") + coil + ".current", expected) < 1e-5);
  }
  CHECK(trace.imbalance() < 1e-5);
}

TEST_CASE("a coil without a source keeps its formula, which follows the motion") {
  const Trace trace = run(machine_with(""), {{"first", 0.1}, {"i", 4}});
  CHECK(trace.error_of("coils.B.current", [](double t) { return 4 * std::cos(omega * t - 2 * pi / 3); }) < 1e-9);
  CHECK(trace.error_of("energy.mechanical", [](double t) { return 1.5 * 0.1 * 4 * omega * t; }) < 1e-5);
  CHECK(trace.imbalance() < 1e-5);
}

TEST_CASE("a half-bridge returns the current through its diodes, which then block") {
  const Trace trace = run(coil_with("half_bridge: {supply: 12, enable: 0.00501 - time}"));
  const double peak = relax(0, 6, 0.00501);
  const auto expected = [&](double t) {
    return t < 0.00501 ? relax(0, 6, t) : std::max(0.0, relax(peak, -6, t - 0.00501));
  };
  CHECK(trace.error_of(current, expected) < 1e-5);
  CHECK(trace.at(voltage, 0.006) == -12);
  CHECK(trace.last(voltage) == 0);
  CHECK(trace.last(current) == 0);
  CHECK(trace.imbalance() < 1e-5);
}

TEST_CASE("hysteresis chops between the ends of its band, at the closed form's times") {
  for (const auto& [chopping, floor] : {std::pair{"hard", -6.0}, {"soft", 0.0}}) {
    const double first = tau * std::log(6 / 2.5);
    const double fall = tau * std::log((3.5 - floor) / (2.5 - floor));
    const double rise = tau * std::log(3.5 / 2.5);
    const auto expected = [&, lowest = floor](double t) {
      const double phase = std::fmod(t - first, fall + rise);
      if (t < first) return relax(0, 6, t);
      return phase < fall ? relax(3.5, lowest, phase) : relax(2.5, 6, phase - fall);
    };
    const Trace trace =
        run(coil_with(std::string("half_bridge: {supply: 12, current: 3, band: 1, chopping: ") + chopping + "}"));
    CHECK(trace.error_of(current, expected) < 1e-5);
    CHECK(trace.imbalance() < 1e-5);
  }
}

TEST_CASE("PWM applies each period's duty, with the current continuous or not") {
  for (const double duty : {-0.5, 0.33, 0.77, 1.5}) {
    const auto expected = [on = 1e-3 * std::clamp(duty, 0.0, 1.0)](double t) {
      double value = 0;
      for (; t > 0; t -= 1e-3) {
        value = relax(value, 6, std::min(t, on));
        value = std::max(0.0, relax(value, -6, std::clamp(t - on, 0.0, 1e-3 - on)));
      }
      return value;
    };
    const Trace trace = run(coil_with("half_bridge: {supply: 12, frequency: 1e3, duty: " + std::to_string(duty) + "}"));
    for (const double time : trace["time"]) CHECK(trace.at(current, time) == Near{expected(time), 0, 1e-5});
  }
}

TEST_CASE("an open half-bridge rectifies once the induced voltage exceeds its supply") {
  const Trace trace = run(coil_with("half_bridge: {supply: 12, enable: 0}", "motion: {angle: {speed: 100*pi}}"),
                          {{"magnet", 0.1}, {"r", 0}});
  const double onset = std::acos(-12 / (0.1 * omega)) / omega;
  const auto expected = [&](double t) {
    const double linkage = 0.1 * std::sin(omega * onset) - 12 * (t - onset);
    return t < onset ? 0 : std::max(0.0, (linkage - 0.1 * std::sin(omega * t)) / 0.01);
  };
  CHECK(trace.error_of(current, expected) < 1e-5);
  CHECK(trace.at(voltage, 0.002) == Near{0.1 * omega * std::cos(omega * 0.002), 1e-4});
  CHECK(trace.imbalance() < 1e-5);
}

TEST_CASE("a switch that chatters ends the run, and says so") {
  const Trace trace = try_run(model_from(coil_with("half_bridge: {supply: 12, enable: 3 - coils.main.current}")));
  CHECK(trace.failure == Containing{"at 0.003465"});  // tau ln 2
  CHECK(trace.failure == Containing{"no longer advances"});
}

}  // namespace emnet::test::circuits_test
