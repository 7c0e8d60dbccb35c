#include "studies/transient/simulation.hpp"

#include "support/checks.hpp"
#include "support/running.hpp"

namespace emnet::test::simulation_test {
namespace {

/// The text follows on from line 10.
SharedModel with(const std::string& text) {
  return model_from(R"(parameters: {i: 1, gap: 1, turn: 0, size: 2*gap, other: 3}
coils: {A: {current: i, resistance: 1}, B: {current: -2*i}}
bodies: {jaw: {translate: [0, gap], rotate: turn}}
network:
  - {type: rectangle, from: a, to: a, length: gap, width: 10, depth: 10, coils: {A: 10, B: 10}}
simulation:
  duration: 1e-3
  )" + text + '\n');
}

std::string refusal_of(const std::string& text) {
  return refusal([&] { read_simulation(with(text), {}); });
}

}  // namespace

TEST_CASE("a wrong simulation is refused, with its line and the cause") {
  const std::vector<std::pair<std::string, std::string>> cases{
      {"motions: {}", "did you mean 'motion'"},
      {"interval: 0", "'interval' must be positive"},
      {"tolerance: 1", "between 1e-10 and 0.1"},
      {"start: {gab: 2}", "did you mean 'gap'"},
      {"motion: {other: {mass: 1}}", "'other' moves no body"},
      {"motion: {turn: {mass: 1}}", "is an angle, and so needs 'inertia'"},
      {"motion: {gap: {inertia: 1}}", "is a length, and so needs 'mass'"},
      {"motion: {gap: {mass: 0}}", "'mass' must be positive"},
      {"motion: {gap: {mass: size}}", "cannot depend on 'gap', which moves"},
      {"motion: {gap: {mass: 1 + time}}", "cannot depend on 'time'"},
      {"motion: {gap: {mass: 1, stops: [2, 3]}}", "starts at 1, outside its stops"},
      {"motion: {gap: {mass: 1, stops: [3, 0]}}", "the first below the second"},
      {"motion: {gap: {speed: 1, load: 2}}", "'load' has no effect at a given 'speed'"},
      {"motion: {gap: {speed: motion.gap.speed}}", "depends on itself"},
      {"sources: [{coil: C, voltage: 1}]", "unknown coil 'C'"},
      {"sources: [{coil: A}]", "exactly one of 'voltage', 'current', 'half_bridge'"},
      {"sources: [{coil: A, voltage: 1}, {delta: {A: 1, B: 2}}]", "'A' has a source already"},
      {"sources: [{star: {A: 1}}]", "two coils or more"},
      {"sources: [{star: {A: 1, B: 2}}]", "their sum is -1 A"},
      {"sources: [{coil: B, half_bridge: {supply: 1}}]", "cannot be negative"},
      {"sources: [{coil: B, diode: series}]", "a diode's current cannot be negative"},
      {"sources: [{coil: A, diode: seires}]", "did you mean 'series'"},
      {"sources: [{coil: A, capacitor: {capacitance: 0}}]", "'capacitance' must be positive"},
      {"sources: [{coil: A, capacitor: {capacitance: 1 mH}}]", "a capacitance"},
      {"sources: [{coil: A, capacitor: {initial_voltage: 1}}]", "'capacitance' is missing"},
      {"sources: [{coil: A, current: 1, capacitor: {capacitance: 1}}]", "a 'capacitor' belongs to one 'coil'"},
      {"sources: [{star: {A: 1, B: 1}, diode: series}]", "a 'diode' belongs to one 'coil'"},
      {"sources: [{star: [A, B]}]", "needs a 'diode_bridge'"},
      {"sources: [{star: {A: 1, B: 1}, diode_bridge: {voltage: 1}}]", "list its coils"},
      {"sources: [{star: [A, A], diode_bridge: {voltage: 1}}]", "'A' has a source already"},
      {"sources: [{star: [A, B], diode_bridge: {voltage: 1}}]", "their sum is -1 A"},
      {"sources: [{delta: [A, B], diode_bridge: {voltage: 1}}]", "and not a 'delta'"},
      {"sources: [{coil: A, diode_bridge: {}}]", "a battery's 'voltage', a load's 'resistance', or both"},
      {"sources: [{coil: A, voltage: 1, diode_bridge: {voltage: 1}}]", "'voltage' has no effect beside"},
      {"sources: [{coil: A, half_bridge: {supply: 1, current: 1}}]", "'band' is missing"},
      {"sources: [{coil: A, half_bridge: {supply: 1, duty: 1, frequency: 1e13}}]", "over a billion periods"},
      {"sources: [{coil: A, voltage: coils.A.curent}]", "did you mean 'coils.A.current'"},
      {"sources: [{coil: A, current: coils.B.current}]", "only through a 'pid'"},
      {"sources: [{coil: A, voltage: {table: [[1, 0], [0, 1]]}}]", "must not fall"},
      {"sources: [{coil: A, voltage: {table: absent.csv}}]", "cannot read"},
      {"signals: {a: signals.b, b: signals.a}", "depends on itself"},
      {"signals: {a: 1, b: a}", "the signal of that name is 'signals.a'"},
      {"signals: {a: {pid: {error: 1}}}", "'frequency' is missing"},
  };
  for (const auto& [text, cause] : cases) {
    const std::string error = refusal_of(text);
    CHECK(error == Containing{cause});
    CHECK(error == Containing{"model.yaml:10"});
  }
}

TEST_CASE("start replaces a parameter unless a setting does, and not where the model is taken as written") {
  const SharedModel model = with("start: {gap: other, i: 0}\n  motion: {gap: {mass: 1}}");
  CHECK(read_simulation(model, {}).motions[0].start == Near{3e-3});
  CHECK(read_simulation(model, settings_for(*model, {{"other", 4}})).motions[0].start == Near{4e-3});
  CHECK(read_simulation(model, settings_for(*model, {{"gap", 5}})).motions[0].start == Near{5e-3});
  CHECK(read_simulation(model, {}).initial_currents[0] == 0);
  CHECK(read_simulation(model, {}, Posture::as_written).initial_currents[0] == 1);
}

TEST_CASE("signals may name each other in any order, and a table may run over any of them") {
  const Trace trace = run(with(R"(interval: 5e-4
  motion: {gap: {speed: signals.half}}
  signals: {half: signals.whole/2, whole: 4, bent: {table: [[1.5, 0], [2.5, 10]], over: gap}}
  sources: [{coil: A, half_bridge: {supply: 1, duty: 0.5, frequency: 1e3}}])"));
  CHECK(trace.at("signals.bent", 0) == 0);
  CHECK(trace.last("signals.bent") == 10);
  CHECK(trace.at("signals.bent", 5e-4) == Near{5});
  CHECK(trace.last("gap") == Near{3});
}

}  // namespace emnet::test::simulation_test
