// What users of other magnetic tools have reported going wrong.

#include <fmt/core.h>

#include <future>

#include "support/calculus.hpp"
#include "support/checks.hpp"
#include "support/probe.hpp"

namespace emnet::test::pitfalls_test {
namespace {

constexpr double same = 1e-6;

/// A six-phase 18/12 with an outer rotor: phase p is the teeth p, p + 6 and p + 12.
SharedModel outer_rotor_motor() {
  return model_from(R"(
parameters: {theta: 0, i: 8}
coils: {A: {current: i}, B: {current: 0}, C: {current: 0}, D: {current: 0}, E: {current: 0}, F: {current: 0}}
bodies: {rotor: {rotate: theta}}
network:
  - repeat: {index: k, count: 18}
    material: M350-50A
    branches:
      - {type: rectangle, from: "root{k}", to: "s{k}", length: 25, width: 14, depth: 50, coil: [A, B, C, D, E, F], turns: 90}
      - {type: sector, from: "root{k}", to: "root{mod(k + 1, 18)}", r: [50, 65], angle: 20, depth: 50}
  - {type: tooth_gap, from: {node: "s{j}", count: 18, arc: 9}, to: {node: "r{j}", count: 12, arc: 10, height: 10},
     radius: 90, gap: 0.4, depth: 50, angle: theta, eccentricity: [0, 0], rotor: outside}
  - repeat: {index: k, count: 12}
    material: M350-50A
    branches:
      - {type: taper, from: "r{k}", to: "back{k}", length: 10, width: [15, 19], depth: 50}
      - {type: sector, from: "back{k}", to: "back{mod(k + 1, 12)}", r: [100, 112], angle: 30, depth: 50})");
}

/// A linear motor with magnets, closed on itself after `periods` of three teeth and two magnets.
SharedModel magnet_motor() {
  return model_from(R"(
parameters: {periods: 1, x: 0, i: 0, iron: 7, teeth: 3*periods, magnets: 2*periods}
coils: {A: {current: i}, B: {current: -i/3}, C: {current: 0}}
bodies: {mover: {translate: [x, 0]}}
network:
  - repeat: {index: k, count: teeth}
    material: M470-50A
    branches:
      - {name: "tooth{k}", type: rectangle, from: "root{k}", to: "s{k}", length: 20, width: iron, depth: 40,
         coil: [A, B, C], turns: 100}
      - {type: rectangle, from: "root{k}", to: "root{mod(k + 1, teeth)}", length: 20, width: iron, depth: 40}
  - {type: tooth_gap, motion: linear, ends: periodic, position: x, gap: 0.8, depth: 40,
     from: {node: "s{j}", count: teeth, width: 14, pitch: 20}, to: {node: "r{j}", count: magnets, width: 24, pitch: 30}}
  - repeat: {index: k, count: periods}
    material: NdFeB
    branches:
      - {type: magnet, from: back, to: "r{2*k}", length: 4, width: 24, depth: 40}
      - {type: magnet, from: "r{2*k + 1}", to: back, length: 4, width: 24, depth: 40})");
}

SharedModel steel_bar(const std::string& table) {
  return probe("type: rectangle, length: 1000, width: 10, depth: 10, material: mild",
               "materials:\n  mild:\n    bh:" + table);
}

/// A yoke and an armature, each with a position of its own.
SharedModel actuator() {
  return model_from(R"(
parameters: {i: 12, yoke_y: 0, armature_y: 0.4, yoke_x: 0, armature_x: 2, gap: armature_y - yoke_y,
             overlap: 10 - abs(armature_x - yoke_x)}
coils: {main: {current: i}}
bodies: {yoke: {translate: [yoke_x, yoke_y]}, armature: {translate: [armature_x, armature_y]}}
network:
  - {name: core, type: rectangle, from: a, to: b, length: 120, width: 10, depth: 10, material: Steel-1008, coil: main, turns: 400}
  - {name: gap, type: rectangle, from: b, to: c, length: gap, width: overlap, depth: 10}
  - {type: rectangle, from: c, to: a, length: 40, width: 10, depth: 10, material: Steel-1008}
  - {type: permeance, from: b, to: a, value: 2e-8})");
}

}  // namespace

TEST_CASE("a plain 6/4 and an outer-rotor 18/12 solve, with no torque aligned or unaligned") {
  for (const auto& [model, unaligned] :
       {std::pair{shipped_model("srm-6-4-lumped"), 45.0}, std::pair{outer_rotor_motor(), 15.0}}) {
    const auto torque = [session = std::make_shared<Session>(model)](double theta) {
      return session->solve({{"theta", theta}})["bodies.rotor.torque"];
    };
    const double pull = torque(-unaligned / 3);
    CHECK(pull > 1);
    CHECK(torque(unaligned / 3) == Near{-pull, same});
    for (const int multiple : {0, 1, 2, -1, 7}) CHECK(torque(multiple * unaligned) == Near{0, 0, same * pull});
  }
}

TEST_CASE("a machine gives the same with and without its symmetry, across the seam too") {
  Session part(magnet_motor());
  Session whole(magnet_motor());
  for (const double x : {3.7, 29.0, 58.1, -11.0, 200.5}) {
    CAPTURE(x);
    const Solution one = part.solve({{"x", x}, {"i", 9}});
    const Solution four = whole.solve({{"x", x}, {"i", 9}, {"periods", 4}});
    for (const std::string path :
         {"coenergy", "coils.A.flux_linkage", "bodies.mover.force_x", "inductance.incremental.A.B"}) {
      CHECK(four[path] == Near{4 * one[path], same});
    }
    CHECK(four["branches.tooth11.b"] == Near{one["branches.tooth2.b"], same});
  }
}

TEST_CASE("a sweep that starts at 17 degrees, runs backwards or passes 360 gives what single solves do") {
  const SharedModel model = shipped_model("bsrm-paper");
  for (const std::string range : {"theta=17:1.5:23", "theta=4:-2:-4", "theta=356:2:364"}) {
    const std::vector<Values> rows = sweep_rows(model, {range, "ia=8"});
    REQUIRE(rows.size() == 5);
    for (const Values& row : rows) {
      CAPTURE(row.at("theta"));
      check_same(row, solve(model, {{"theta", std::fmod(row.at("theta") + 360, 360)}, {"ia", 8}}).values, same);
    }
  }
}

TEST_CASE("cogging over a period in fine steps is smooth, with zero mean") {
  // The teeth are of full width. Where the boundary between two magnets' pitches passes from one tooth to the next, the
  // segmented gap's force jumps in proportion to the MMF between those teeth, which only saturation makes large.
  const std::vector<Values> rows = sweep_rows(magnet_motor(), {"iron=14", "x=0.01:0.02:10.01"});  // 60 mm / lcm(3, 2)
  REQUIRE(rows.size() == 501);
  const auto force = [&](size_t k) { return rows[k % 500].at("bodies.mover.force_x"); };
  double peak = 0;
  double mean = 0;
  double sharpest_bend = 0;  // a jump shows in the second difference at its full size
  for (size_t k = 1; k <= 500; ++k) {
    peak = std::max(peak, std::abs(force(k)));
    mean += force(k) / 500;
    sharpest_bend = std::max(sharpest_bend, std::abs(force(k + 1) - 2 * force(k) + force(k - 1)));
  }
  CHECK(peak > 1);
  CHECK(mean == Near{0, 0, same * peak});
  CHECK(sharpest_bend < 0.01 * peak);
  CHECK(rows[500].at("bodies.mover.force_x") == Near{force(0), 0, same * peak});
}

TEST_CASE("a table that ends at 1.6 T and is driven to 2.5 T goes on with mu0, and a warning names the material") {
  Session session(steel_bar(" [[0, 0], [200, 1], [4000, 1.6]]"));
  const Solution driven = session.solve({{"mmf", 4000 + 0.9 / mu0}});
  CHECK(driven["branches.it.b"] == Near{2.5});
  CHECK(driven.warnings ==
        Containing{"model.yaml:4: the material 'mild' is driven past the end of its B-H table at 1.6 T"});
  CHECK(session.solve({{"mmf", 3000}}).warnings.empty());
}

TEST_CASE("a table with noise, a repeated row, no origin and a flat end gives a rising law, and warns of each change") {
  const SharedModel model = steel_bar(R"(
      - [100, 0.8]
      - [100, 0.8]
      - [1000, 1.5]
      - [1100, 1.498]
      - [10000, 1.8]
      - [90000, 1.81])");
  REQUIRE(model->warnings().size() == 2);
  CHECK(model->warnings()[0] == Containing{"model.yaml:9: the row H = 1100"});
  CHECK(model->warnings()[1] == Containing{"model.yaml:11: the row H = 90000"});
  Session session(model);
  double last = 0;
  for (int k = 0; k < 130; ++k) {
    const double b = session.solve({{"mmf", std::pow(1.1, k)}})["branches.it.b"];
    CHECK(b > last);
    last = b;
  }
}

TEST_CASE("a table whose B really falls is refused with its row") {
  CHECK(refusal([] { steel_bar("\n      - [100, 1.2]\n      - [200, 0.9]"); }) == Containing{"model.yaml:7: B falls"});
}

TEST_CASE("four sectors of 90 degrees give what one ring does, saturated") {
  Session session(model_from(R"(
parameters: {n: 1}
coils: {A: {current: 20}}
network:
  - {repeat: {index: k, count: n}, name: "arc{k}", type: sector, from: "n{k}", to: "n{mod(k + 1, n)}", r: [20, 35],
     angle: 360/n, depth: 10, material: M470-50A, coil: A, turns: [200, 0, 0, 0]})"));
  const Solution ring = session.solve();
  const Solution sectors = session.solve({{"n", 4}});
  CHECK(ring["branches.arc0.b"] > 1.8);
  CHECK(sectors["branches.arc3.flux"] == Near{ring["branches.arc0.flux"], same});
  CHECK(sectors["branches.arc3.b"] == Near{ring["branches.arc0.b"], same});
}

TEST_CASE("a zero permeance carries nothing, even where it is all that closes the circuit") {
  const Solution solution = solve(R"(
coils: {A: {current: 5}}
network:
  - {name: core, type: rectangle, from: a, to: b, length: 90, width: 9, depth: 9, material: M470-50A, coil: A, turns: 99}
  - {name: open, type: permeance, from: b, to: a, value: 0})");
  CHECK(solution["branches.open.flux"] == 0);
  CHECK(solution["branches.core.b"] == Near{0, 0, 1e-12});
  CHECK(solution["inductance.incremental.A.A"] == Near{0, 0, 1e-12});
  CHECK(solution["nodes.b.potential"] == Near{495});
}

TEST_CASE("teeth with no overlap leave the leakage alone, and no force") {
  Session session(shipped_model("linear-srm-lumped"));
  const Solution far = session.solve({{"x", 5000}});
  CHECK(far["bodies.mover.force_x"] == 0);
  CHECK(far["coils.A.flux_linkage"] > 0);
  // At 295 mm the pitch of the mover's first tooth just leaves that of the rail's last.
  for (const double x : {295 - 1e-6, 295 - 1e-11, 295.0, 295 + 1e-6, -125.0}) {
    CAPTURE(x);
    CHECK(session.solve({{"x", x}})["coils.A.flux_linkage"] == Near{far["coils.A.flux_linkage"], same});
  }
  CHECK(solve(actuator(), {{"armature_x", 10}})["branches.gap.flux"] == 0);
}

TEST_CASE("a gap of zero has the limit's flux and force, or a located error") {
  const Solution closed = solve(shipped_model("c-core"), {{"gap", 0}});
  const double b = 1000 * mu0 * 750 / 0.359;
  CHECK(closed["branches.gap.b"] == Near{b});
  CHECK(closed["bodies.jaw.force_y"] == Near{-b * b * 1e-4 / (2 * mu0)});
  check_same(solve(actuator(), {{"armature_y", 1e-9}}).values, solve(actuator(), {{"armature_y", 0}}).values, same);
  CHECK(refusal([] { solve(shipped_model("srm-6-4-lumped"), {{"gap", 0}}); }) == Containing{"srm-6-4-lumped.yaml:"});
}

TEST_CASE("zero current everywhere gives zero force and the unsaturated inductance") {
  Session session(shipped_model("srm-6-4-lumped"));
  const double small_signal = session.solve({{"ia", 1e-7}})["coils.A.flux_linkage"] / 1e-7;
  REQUIRE(session.solve().convergence.converged);
  const Solution solution = session.solve({{"ia", 0}});
  CHECK(solution["bodies.rotor.torque"] == 0);
  CHECK(solution["coenergy"] == 0);
  CHECK(solution["inductance.incremental.A.A"] == Near{small_signal, same});
  CHECK(solution["inductance.apparent.A.A"] == Near{small_signal, same});
}

TEST_CASE("a cold start at 100 times the rated current converges") {
  for (const std::string name : {"bsrm-paper", "srm-6-4-lumped", "linear-srm-lumped"}) {
    CAPTURE(name);
    CHECK(solve(shipped_model(name), {{"ia", 600}, {"ib", -200}}).convergence.converged);
  }
}

TEST_CASE("an iteration limit of 1 is 'not converged', with the residual and the option to change") {
  for (const Method method : {Method::newton, Method::sor}) {
    const Solution solution = solve(actuator(), {}, {.method = method, .max_iterations = 1});
    CHECK(!solution.convergence.converged);
    CHECK(solution.failure == Containing{"not converged after 1 iteration: the residual is " +
                                         fmt::format("{:.3g}", solution.convergence.residual)});
    CHECK(solution.failure == Containing{"--max-iterations"});
  }
}

TEST_CASE("a good solve after a failed one gives what a cold one does") {
  const SharedModel model = actuator();
  const Values cold = solve(model).values;
  Session session(model);
  CHECK(!session.solve({{"i", 1e300}}).convergence.converged);
  check_same(session.solve().values, cold, same);
  CHECK(refusal([&] { session.solve({{"armature_y", -1}}); }) == Containing{"must not be negative"});
  check_same(session.solve().values, cold, same);
  REQUIRE(session.solve({{"i", 1e9}}).convergence.converged);
  check_same(session.solve().values, cold, same);
  check_same(session.solve({{"i", 1e-9}}).values, solve(model, {{"i", 1e-9}}).values, same);
}

TEST_CASE("one model in two threads gives what it does in one") {
  const SharedModel model = shipped_model("bsrm-paper");
  const auto turn = [&](double current) {
    Session session(model);
    Solution last;
    for (int theta = 0; theta < 20; ++theta) last = session.solve({{"theta", theta}, {"ia", current}});
    return last.values;
  };
  std::future<Values> other = std::async(std::launch::async, turn, 9);
  const Values own = turn(3);
  check_same(other.get(), turn(9), 0);
  check_same(own, turn(3), 0);
}

TEST_CASE("the forces on a saturated actuator's parts sum to zero, and match the co-energy's slope") {
  Session session(actuator());
  const Solution solution = session.solve();
  CHECK(solution["branches.core.b"] > 1.9);
  for (const auto& along : Values{{"x", 2}, {"y", 0.4}}) {
    const auto coenergy = [&](double at) { return session.solve({{"armature_" + along.first, at}})["coenergy"]; };
    const double force = solution["bodies.armature.force_" + along.first];
    CHECK(force == Near{1e3 * derivative(coenergy, along.second, 1e-4), same});
    CHECK(solution["bodies.yoke.force_" + along.first] == Near{-force, same});
  }
}

TEST_CASE("a magnet with a gap works where its recoil line meets the load line") {
  const Solution solution = solve(R"(
materials: {ferrite: {br: 0.4, mu_r: 1.1}}
network:
  - {name: magnet, type: magnet, from: a, to: b, length: 5, width: 20, depth: 10, material: ferrite}
  - {type: rectangle, from: b, to: a, length: 2, width: 12, depth: 10})");
  const double h = solution["branches.magnet.h"];
  CHECK(solution["branches.magnet.b"] == Near{0.4 + 1.1 * mu0 * h});
  CHECK(solution["branches.magnet.b"] == Near{-mu0 * h * (5.0 / 2) * (12.0 / 20)});
}

TEST_CASE("a misspelt key, or a node that only one branch names, gives the file, the line and the likely name") {
  const std::string first = "network:\n  - {type: permeance, from: north, to: south, value: 1}\n";
  CHECK(refusal([&] { solve(first + "  - {type: permeance, from: south, to: north, valeu: 1}"); }) ==
        "model.yaml:5: unknown key 'valeu'; did you mean 'value'?");
  CHECK(refusal([&] { solve(first + "  - {type: permeance, from: south, to: nroth, value: 1}"); }) ==
        "model.yaml:5: only this branch names the node 'nroth'; did you mean 'north'?");
}

TEST_CASE("a part that nothing joins to the rest is solved on its own reference") {
  const SharedModel model = model_from(R"(
coils: {A: {current: 10}}
network:
  - {name: first, type: permeance, from: a, to: b, value: 2e-6, coil: A, turns: 1}
  - {type: permeance, from: b, to: a, value: 2e-6}
  - {name: second, type: permeance, from: c, to: d, value: 6e-6, coil: A, turns: 3}
  - {type: permeance, from: d, to: c, value: 3e-6})");
  for (const Method method : {Method::newton, Method::sor}) {
    const Solution solution = solve(model, {}, {.method = method});
    CHECK(solution["branches.first.flux"] == Near{1e-5, same});
    CHECK(solution["branches.second.flux"] == Near{6e-5, same});
    CHECK(solution["nodes.c.potential"] == 0);
    CHECK(solution["nodes.d.potential"] == Near{20, same});
  }
}

}  // namespace emnet::test::pitfalls_test
