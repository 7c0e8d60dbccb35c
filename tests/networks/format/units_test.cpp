#include <locale>

#include "base/core/constants.hpp"
#include "studies/transient/simulation.hpp"
#include "support/checks.hpp"
#include "support/probe.hpp"

namespace emnet::test::units_test {
namespace {

const std::string loop = "\nnetwork: [{type: permeance, from: a, to: a, value: 1}]";

/// In a model in millimetres.
double value_of(const std::string& expression) {
  const SharedModel model = model_from("parameters: {gap: 2 mm, plain: 3, N: 4, x: \"" + expression + "\"}" + loop);
  std::vector<Dual> values;
  model->parameters().evaluate({}, {}, values);
  return values.back().value;
}

std::string refused(const std::string& text) {
  return refusal([&] { solve(text); });
}

}  // namespace

TEST_CASE("a value with a unit becomes what the model would write without") {
  for (const auto& [expression, expected] :
       std::vector<std::pair<std::string, double>>{{"10 mm", 10},
                                                   {"1.5cm", 15},
                                                   {"0.002 m", 2},
                                                   {"2 in", 50.8},
                                                   {"(1/2) in", 12.7},
                                                   {"250 µm", 0.25},
                                                   {"1 cm^2", 100},
                                                   {"3 cm²", 300},
                                                   {"0.5 rad", 90 / pi},
                                                   {"45°", 45},
                                                   {"pi rad", 180},
                                                   {"3000 rpm", 100 * pi},
                                                   {"60 rev/min", 2 * pi},
                                                   {"10 kHz", 1e4},
                                                   {"20 ms", 0.02},
                                                   {"500 mA", 0.5},
                                                   {"12 kG", 1.2},
                                                   {"900 kA/m", 9e5},
                                                   {"1 Oe", 250 / pi},
                                                   {"2 kN m", 2000},
                                                   {"2 N·mm", 0.002},
                                                   {"9.81 m/s^2", 9.81},
                                                   {"26 g", 0.026},
                                                   {"3 kΩ", 3000},
                                                   {"95%", 0.95},
                                                   {"-0.1 %/K", -0.001},
                                                   {"80 °C", 80},
                                                   {"\u22121\u00a0mm", -1},
                                                   {"gap + 1 cm - 1", 11},
                                                   {"plain*gap/2", 3},
                                                   {"max(gap, 0.1 in)", 2.54},
                                                   {"sqrt(gap^2 + (1.5 mm)^2)", 2.5},
                                                   {"gap/(1 m)", 0.002},
                                                   {"10 mm/N", 2.5},
                                                   {"2 m/s*5 ms", 10},
                                                   {"3000 rpm*1 ms", 18},
                                                   {"sin(0.5 rad)", std::sin(0.5)},
                                                   {"1.2 T*gap*1 cm", 2.4e-5},
                                                   {"gap*90 deg/(1 rad)", pi}}) {
    const std::string& text = expression;
    CAPTURE(text);
    CHECK(value_of(text) == Near{expected, 1e-14});
  }
}

TEST_CASE("dimensions that do not agree are refused") {
  for (const auto& [expression, cause] : std::vector<std::pair<std::string, std::string>>{
           {"gap + 1 A", "joins a value that is a length to one that is a current"},
           {"min(1 s, gap)", "joins a value that is a time"},
           {"sin(gap)", "takes an angle is given a value that is a length"},
           {"ln(gap)", "takes a plain number"},
           {"sqrt(gap)", "cannot have this power or root"},
           {"2^gap", "its exponent is a length"},
           {"(gap) mm", "a unit follows a value that has one"},
           {"10 MM", "'MM', which is no unit"},
           {"1,5 mm", "a decimal needs a point"},
           {"2*(1,5)", "a decimal needs a point"},
           {"max(0,5, gap)", "a decimal needs a point"}}) {
    const std::string& text = expression;
    CHECK(refusal([&] { value_of(text); }) == Containing{cause});
  }
  CHECK(value_of("max(0,5)") == 5);
  CHECK(refused("parameters: {x: max(0,5, 2)}" + loop) == Containing{"a decimal needs a point"});
  CHECK(refused("parameters: {x: 1,5 mm}" + loop) == Containing{"a decimal needs a point"});
}

TEST_CASE("each key holds its value to its own dimension") {
  const std::string tube = "network: [{type: sector, from: a, to: a, r: [1, 2], depth: 1, ";
  for (const auto& [text, cause] : std::vector<std::pair<std::string, std::string>>{
           {tube + "angle: 5 mm}]", "model.yaml:3: 'angle' must be an angle, but is a length"},
           {"parameters: {a: 1 A, b: 2*a}\n" + tube + "angle: b}]",
            "model.yaml:4: 'angle' must be an angle, but is a current"},
           {"network: [{type: mmf_source, from: a, to: a, value: 1 Wb}]", "'value' must be a current, but is a flux"},
           {"coils: {A: {current: 1 V}}" + loop, "'current' must be a current, but is a voltage"},
           {"bodies: {b: {rotate: 50 Hz}}" + loop, "'rotate' must be an angle, but is a frequency"},
           {"materials: {m: {mu_r: 1 H}}" + loop, "'mu_r' must be a plain number"},
           {"materials: {m: {bh: [[1 T, 100 A/m]]}}" + loop, "'H' must be a field strength, but is a flux density"},
           {"materials: {m: {base: NdFeB, temperature: 353 K}}" + loop, "must be in degrees Celsius, but is in K"},
           {"outputs: {p: coenergy + 1 mm*2 N + 1 mm}" + loop, "joins a value that is a torque or energy"},
           {"geometry: {kind: planar, depth: 1, regions: [{circle: {r: 1 deg}}]}",
            "'r' must be a length, but is an angle"}}) {
    CHECK(refused(text) == Containing{cause});
  }
  CHECK(permeance_of("type: rectangle, length: 1 cm, width: 2 in, depth: 0.5 m") == Near{mu0 * 2.54});
  CHECK(permeance_of("type: permeance, value: 4e-7*pi H/m*1 cm^2/(1 mm)") == Near{mu0 * 0.1});
}

TEST_CASE("a simulation's values take units") {
  const auto read = [](const std::string& keys) {
    return read_simulation(
        model_from("parameters: {a: 0}\nbodies: {b: {rotate: a}}\nsimulation: {duration: 20 ms, motion: {a: {" + keys +
                   "}}}" + loop),
        {});
  };
  const Simulation simulation =
      read("inertia: 2 kg cm^2, initial_speed: 3000 rpm, spring: {stiffness: 1 N m/deg, rest: 0.5 rad}");
  CHECK(simulation.duration == 0.02);
  CHECK(simulation.motions[0].mass == Near{2e-4});
  CHECK(simulation.motions[0].initial_speed == Near{100 * pi});
  CHECK(simulation.motions[0].stiffness == Near{180 / pi});
  CHECK(simulation.motions[0].rest == Near{0.5});
  CHECK(refusal([&] { read("speed: 50 Hz"); }) ==
        Containing{"'speed' must be a speed of rotation, but is a frequency"});
  CHECK(refusal([&] { read("speed: 10 rpm*sin(360*5 Hz*time + 30 deg)*time/(1 s)"); }) == "accepted");
}

TEST_CASE("the C++ locale changes nothing") {
  struct Commas : std::numpunct<char> {
    char do_decimal_point() const override { return ','; }
    char do_thousands_sep() const override { return '.'; }
    std::string do_grouping() const override { return "\3"; }
  };
  const std::locale before = std::locale::global(std::locale(std::locale(), new Commas));
  const double value = value_of("1.250 m");
  std::locale::global(before);
  CHECK(value == 1250);
}

}  // namespace emnet::test::units_test
