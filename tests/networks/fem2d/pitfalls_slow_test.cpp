// What users of such tools report going wrong, for drawn models. "The same" means within the accuracy.

#include <fmt/core.h>

#include <numeric>

#include "base/core/constants.hpp"
#include "base/io/files.hpp"
#include "support/checks.hpp"
#include "support/drawings.hpp"
#include "support/project.hpp"

namespace emnet::test::pitfalls_test {
namespace {

constexpr double accuracy = 0.01;
const std::string torque = "bodies.rotor.torque";

}  // namespace

TEST_CASE("a 6/4 motor, and a six-phase 18/12 with an outer rotor, have no torque aligned or unaligned") {
  for (const auto& [name, unaligned] : {std::pair{"srm-6-4", 45.0}, {"srm-18-12", 15.0}}) {
    const std::string motor = name;
    CAPTURE(motor);
    Session session(shipped_model(motor));
    const double between = session.solve({{"theta", unaligned / 2}})[torque];
    CHECK(between < 0);
    for (const double theta : {0.0, unaligned})
      CHECK(session.solve({{"theta", theta}})[torque] == Near{0, 0, -between * accuracy / 5});
  }
}

TEST_CASE("a probe in iron on the axis, where its tiny cells hold no energy, is converged too") {
  // By the mirror in y = 0, the field along the axis is 0 there; the speck of named air keeps that from being used.
  const Solution solution = solve(R"(geometry:
  kind: axisymmetric
  regions:
    - {rectangle: {x: [0, 15], y: [-16, 16]}, material: M350-50A}
    - {rectangle: {x: [0, 13], y: [-14, 14]}}
    - {rectangle: {x: [5.5, 13], y: [-3, 3]}, material: NdFeB, magnetization: 180}
    - {name: rod, rectangle: {x: [0, 5], y: [-11, 11]}, material: M350-50A}
    - {name: speck, rectangle: {x: [9, 10], y: [9, 10]}}
  probes: {middle: {at: [0, 0]}, end: {at: [0, 6]}}
)");
  CHECK(solution["probes.middle.b"] < 0.1 * solution["probes.end.b"]);
}

TEST_CASE("a machine gives the same with and without its symmetry, across the seam too") {
  struct Machine {
    std::string name, symmetry, probe;
    Values point;
  };
  for (Machine machine : {Machine{"ipm", "antiperiodic: 4", "[-30, -50]", {{"theta", 5}}},
                          Machine{"srm-18-12", "periodic: 3", "[-10, -39]", {{"theta", 5}}},
                          Machine{"spm", "antiperiodic: 2", "[3, -20]", {{"theta", 4}, {"i", 20}}}}) {
    CAPTURE(machine.name);
    const std::string probes = "probes: {iron: {at: " + machine.probe + "}}";
    Session whole(shipped_with(machine.name, probes + "\n  symmetry: {periodic: 1}"));
    Session sector(shipped_with(machine.name, probes + "\n  symmetry: {" + machine.symmetry + "}"));
    for (const double turn : {0.0, 131.0}) {
      machine.point["theta"] += turn;
      const Solution expected = whole.solve(machine.point);
      Solution actual = sector.solve(machine.point);
      CHECK(actual["accuracy.loops"] < 0.7 * expected["accuracy.loops"]);
      for (const auto& result : expected.values) {
        const std::string& path = result.first;
        const double value = result.second;
        CAPTURE(path);
        if (path.ends_with(".b_mean") || path.starts_with("magnets.") || path == "coenergy" ||
            path == "inductance.incremental.A.A") {
          CHECK(actual[path] == Near{value, 2 * accuracy});
        }
        if (path.starts_with("probes."))
          CHECK(actual[path] == Near{value, 0, 2 * accuracy * expected["probes.iron.b"]});
      }
      CHECK(actual[torque] == Near{expected[torque], accuracy});
      CHECK(actual["coils.A.flux_linkage"] == Near{expected["coils.A.flux_linkage"], accuracy});
    }
  }
}

TEST_CASE(
    "a sweep that starts at 17 degrees, runs backwards or passes 360 gives what single solves do, on any threads") {
  const SharedModel model = shipped_with("srm-6-4", "symmetry: {antiperiodic: 2}");
  for (const auto& [range, threads] : {std::pair{"theta=17:-94:-400", 1}, {"theta=340:15:385", 2}}) {
    for (const Values& row : sweep_rows(model, {range}, threads)) {
      CAPTURE(row.at("theta"));
      CHECK(worst_main_difference(row, solve(model, {{"theta", row.at("theta")}}).values) < accuracy);
    }
  }
}

TEST_CASE("a cogging period in steps of 0.1 degrees is smooth, has zero mean, and is within 10% of its peak of FEM") {
  const std::vector<Values> rows = sweep_rows(shipped_model("spm"), {"theta=0:0.1:5.9"}, 2);
  std::vector<double> torques;
  torques.reserve(rows.size());
  for (const Values& row : rows) torques.push_back(row.at(torque));
  const double peak = 0.030147;  // benchmarks/fem/spm.csv, at 1.5 degrees
  CHECK(torques[15] == Near{-peak, 0.1});
  CHECK((torques[7] + torques[8]) / 2 == Near{-0.022542, 0, 0.1 * peak});
  CHECK((torques[22] + torques[23]) / 2 == Near{-0.019937, 0, 0.1 * peak});
  CHECK(std::accumulate(torques.begin(), torques.end(), 0.0) / 60 == Near{0, 0, 0.02 * peak});
  const double bend = peak * std::pow(2 * pi / 60, 2);  // the second difference of a sine of that period
  for (size_t k = 1; k + 1 < torques.size(); ++k)
    CHECK(std::abs(torques[k - 1] - 2 * torques[k] + torques[k + 1]) < 2 * bend);
  CHECK(rows.back().at("accuracy.loops") == rows.front().at("accuracy.loops"));
}

TEST_CASE("the forces on all parts of a saturated actuator sum to zero, and match the co-energy's slope") {
  SourceFile source = read_text_file(source_path("models/plunger.yaml"));
  const auto add_after = [&](const std::string& mark, const std::string& text) {
    source.text.insert(source.text.find(mark) + mark.size(), text);
  };
  add_after("bodies:\n", "  pot: {}\n  winding: {}\n");
  add_after("- name: pot\n", "      body: pot\n");
  add_after("coil: main, ", "body: winding, ");
  const SharedModel model = std::make_shared<Model>(source, source_path("models"));
  const auto at = [&](double stroke, double wanted) {
    return solve(model, {{"i", 4}, {"stroke", stroke}}, {.accuracy = wanted});
  };
  const Solution solution = at(3, accuracy);
  const double pull = solution["bodies.plunger.force_y"];
  CHECK(solution["bodies.pot.force_y"] + solution["bodies.winding.force_y"] == Near{-pull, accuracy});
  CHECK((at(3.2, 3e-4)["coenergy"] - at(2.8, 3e-4)["coenergy"]) / 0.4e-3 == Near{pull, accuracy});
}

TEST_CASE("a rotor's torque and an eccentric rotor's pull are the co-energy's slopes") {
  Session motor(shipped_model("srm-6-4"));
  const double turning = motor.solve({{"theta", 15}})[torque];
  CHECK((motor.solve({{"theta", 16}})["coenergy"] - motor.solve({{"theta", 14}})["coenergy"]) / (2 * degree) ==
        Near{turning, accuracy});

  const SharedModel bearing = shipped_model("magnetic-bearing");
  const auto coenergy = [&](double ex) { return solve(bearing, {{"ex", ex}}, {.accuracy = 0.002})["coenergy"]; };
  CHECK((coenergy(0.12) - coenergy(0.08)) / 0.04e-3 ==
        Near{solve(bearing, {{"ex", 0.1}})["bodies.rotor.force_x"], accuracy});
}

TEST_CASE("a parameter that changes the shape makes no jump larger than the accuracy") {
  const std::vector<Values> rows = sweep_rows(shipped_model("plunger"), {"cone=4:0.02:4.4"});
  for (const std::string path : {"bodies.plunger.force_y", "coils.main.flux_linkage"}) {
    const double trend = (rows.back().at(path) - rows.front().at(path)) / 20;
    for (size_t k = 1; k < rows.size(); ++k) CHECK(rows[k].at(path) == Near{rows[k - 1].at(path) + trend, accuracy});
  }
}

TEST_CASE("a long travel on a very thin gap does not pile up cells") {
  const SharedModel model = model_from(R"(parameters: {x: 0}
bodies: {mover: {translate: [x, 0.05]}}
geometry:
  kind: planar
  depth: 30
  regions:
    - {rectangle: {x: [-100, 100], y: [-15, -5]}, material: M470-50A}
    - {rectangle: {x: [-95 + 20*k, -85 + 20*k], y: [-5, 0]}, material: M470-50A, repeat: {index: k, count: 10}}
    - {rectangle: {x: [-6, 6], y: [0, 3]}, material: NdFeB, magnetization: 90, body: mover}
)");
  for (const Values& row : sweep_rows(model, {"x=-150:97:150"})) {
    const Solution alone = solve(model, {{"x", row.at("x")}});
    CHECK(row.at("accuracy.loops") < 10 * alone["accuracy.loops"]);
    CHECK(row.at("coenergy") == Near{alone["coenergy"], accuracy});
  }
}

TEST_CASE("a cold start at 100 times the rated current converges") {
  CHECK(solve(shipped_model("u-magnet"), {{"i", 2200}}).failure.empty());
  CHECK(solve(shipped_model("srm-6-4"), {{"ia", 500}, {"theta", 20}}).failure.empty());
}

TEST_CASE("an iteration limit of 1 says so, and a good solve after a failed one is right") {
  const SharedModel model = shipped_model("solenoid");
  CHECK(solve(model, {{"i", 4}}, {.max_iterations = 1}).failure == Containing{"raise --max-iterations"});
  Session session(model, {.max_iterations = 3});
  CHECK(!session.solve({{"i", 4}}).convergence.converged);
  CHECK(refusal([&] { session.solve({{"gap", -0.1}}); }) == Containing{"overlaps"});
  CHECK(session.solve({{"i", 0.3}})["bodies.armature.force_y"] ==
        Near{-1.7878, accuracy});  // benchmarks/fem/solenoid.csv
}

TEST_CASE("a drawn magnet and gap lie on the recoil line and the load line") {
  // The ring leaves the flux no other way, so the closed form has no leakage to miss.
  const Solution solution = solve(R"(materials: {iron: {mu_r: 1e7}, magnet: {br: 1.2, mu_r: 1.05}}
geometry:
  kind: rotary
  depth: 10
  regions:
    - {sector: {r: [10, 20]}, material: iron}
    - {sector: {r: [0, 9]}, material: iron}
    - {name: north, sector: {r: [9, 9.8], angle: [0, 180]}, material: magnet, magnetization: outward}
    - {sector: {r: [9, 9.8], angle: [180, 360]}, material: magnet, magnetization: inward}
)");
  const double flux_per_radian = 1.2 * 0.8 / 1.05 / (std::log(9.8 / 9) / 1.05 + std::log(10 / 9.8));
  const double b = solution["magnets.north.b"];
  CHECK(b == Near{flux_per_radian / 9.4, accuracy});
  CHECK(solution["magnets.north.h"] == Near{(b - 1.2) / (mu0 * 1.05)});
}

TEST_CASE("a sliver of air that rounding leaves between two parts changes nothing") {
  const SharedModel model = model_from(R"(parameters: {sliver: 0}
coils: {main: {current: 2}}
geometry:
  kind: planar
  depth: 10
  regions:
    - {polygon: [[0, 0], [40, 0], [40, 30], [32, 30], [32, 8], [8, 8], [8, 28], [0, 28]], material: M470-50A}
    - {rectangle: {x: [-3, 37], y: [30 + sliver, 38]}, material: M470-50A}
    - {rectangle: {x: [10, 30], y: [8 + sliver, 14]}, coil: main, turns: 200}
    - {rectangle: {x: [10, 30], y: [-6, -sliver]}, coil: main, turns: -200}
)");
  const Solution closed = solve(model);
  for (const double sliver : {1e-9, 3e-5, 1e-4, 1e-3}) {
    const Solution open = solve(model, {{"sliver", sliver}});
    CHECK(open["coils.main.flux_linkage"] == Near{closed["coils.main.flux_linkage"], accuracy});
    CHECK(open["accuracy.loops"] < 10'000);  // cells as fine as the sliver is wide would take millions
  }
}

TEST_CASE("over-relaxation solves a drawn model too") {
  const SharedModel model = shipped_model("solenoid");
  CHECK(worst_main_difference(solve(model, {}, {.method = Method::sor}).values, solve(model).values) < accuracy);
}

}  // namespace emnet::test::pitfalls_test
