// Forces and fields that are small beside the things around them, each against a closed form.

#include <fmt/core.h>

#include "base/core/constants.hpp"
#include "networks/factory/make_solver.hpp"
#include "networks/format/weak_results.hpp"
#include "support/checks.hpp"
#include "support/project.hpp"
#include "support/solving.hpp"

namespace emnet::test::weak_results_test {
namespace {

constexpr double accuracy = 0.01;

SharedModel fault(const std::string& name) { return Model::from_file(source_path("tests/faults/" + name + ".yaml")); }

/// On the axis of a cylinder of 1.2 T, at `z` above its upper face.
double cylinder_field(double z, double radius, double height) {
  return 0.6 * ((z + height) / std::hypot(z + height, radius) - z / std::hypot(z, radius));
}

/// On the axis of the opposed coils of axis-probe.yaml, `z` in mm.
double opposed_coils_field(double z) {
  const auto end = [](double u) { return u * std::log((105 + std::hypot(105, u)) / (95 + std::hypot(95, u))); };
  return mu0 * 2e6 / 2 * 1e-3 * (end(80 - z) - end(70 - z) - end(-70 - z) + end(-80 - z));
}

std::string weak_line(const SharedModel& model, const Values& settings = {}) {
  const std::unique_ptr<ModelSolver> solver = make_solver(model);
  return WeakResults(solver->solve(settings_for(*model, settings))).line();
}

}  // namespace

TEST_CASE("a wire inside its return tube feels no force, and needs no fine mesh to say so") {
  const SharedModel model = model_from(R"(
parameters: {x: 0}
coils: {main: {current: 100}}
bodies: {wire: {translate: [x, 0]}}
geometry:
  kind: planar
  depth: 10
  regions:
    - {circle: {r: 12}, coil: main, turns: -1}
    - {circle: {r: 10}}
    - {circle: {r: 2}, coil: main, turns: 1, body: wire}
)");
  const double pinch = mu0 * 100 * 100 * 10e-3 / (4 * pi * 2e-3);  // the magnetic pressure times the wire's surface
  const std::unique_ptr<ModelSolver> solver = make_solver(model);
  for (const double x : {0.0, 0.1, 0.2, 0.3, 3.0}) {
    CAPTURE(x);
    const Results& results = solver->solve(settings_for(*model, {{"x", x}}));
    REQUIRE(results.failure.empty());
    CHECK(std::abs(results.values[results.layout->force(0, 0)]) < 1e-4 * pinch);
    CHECK(results.values[results.layout->handle_of({"accuracy", "loops"})] < 50000);
  }
}

TEST_CASE("a magnet far from a wall feels its image's pull to the accuracy, or a note says that it does not") {
  const SharedModel model = model_from(R"(
parameters: {h: 10}
materials: {rigid: {br: 1.2, mu_r: 1}}
bodies: {ball: {translate: [0, h]}}
geometry:
  kind: axisymmetric
  walls: {bottom: {at: 0, kind: flux-normal}}
  regions: [{polygon: [[0, -2], {arc: 180}, [0, 2]], material: rigid, magnetization: 90, body: ball}]
)");
  const double moment = 1.2 / mu0 * 4 * pi / 3 * 8e-9;
  for (const double h : {20, 45, 50, 60, 100}) {
    CAPTURE(h);
    const double pull = 3 * mu0 * moment * moment / (2 * pi * std::pow(2e-3 * h, 4));
    if (h > 50 && !weak_line(model, {{"h", h}}).empty()) continue;
    CHECK(solve(model, {{"h", h}})["bodies.ball.force_y"] == Near{-pull, accuracy});
  }
}

TEST_CASE("a coil in which a strong magnet's flux cancels links its own flux to the accuracy") {
  const SharedModel model = model_from(R"(
materials: {rigid: {br: 1.2, mu_r: 1}}
coils: {main: {current: 5}}
geometry:
  kind: planar
  depth: 1000
  regions:
    - {circle: {r: 8}, material: rigid, magnetization: 0}
    - {circle: {r: 1, center: [10, 0]}, coil: main, turns: 1}
    - {circle: {r: 1, center: [-12, 0]}, coil: main, turns: -1}
)");
  const double two_wire_line = mu0 / pi * (std::log(22.0) + 0.25);
  CHECK(solve(model)["coils.main.flux_linkage"] == Near{5 * two_wire_line, accuracy});
}

TEST_CASE("a sector that seems meant to cross 0 degrees is warned of") {
  const auto warnings_for = [](const std::string& angles) {
    const SharedModel model =
        model_from("geometry: {kind: planar, depth: 1, regions: [{sector: {r: [1, 2], angle: " + angles +
                   "}, material: M470-50A}]}");
    return make_solver(model)->prepare({}).warnings;
  };
  CHECK(warnings_for("[310, 50]").at(0) == Containing{"or else [-50, 50]"});
  CHECK(warnings_for("[50, 310]").empty());
  CHECK(warnings_for("[50, -50]").empty());
}

TEST_CASE("a small ball above a magnet has the force of a dipole, however small or weakly magnetic it is") {
  const SharedModel model = fault("small-ball-force");
  struct Ball {
    double a, z, mu;
  };
  for (const Ball ball : {Ball{0.5, 20, 1000}, Ball{0.05, 3, 2}, Ball{0.005, 10, 1000}, Ball{0.5, 100, 50},
                          Ball{0.2, 8, 1.00002}, Ball{0.2, 8, 0.99983}, Ball{0.1, 5, 0.01}}) {
    INFO(ball.a, " ", ball.z, " ", ball.mu);
    const double step = 1e-4;
    const double gradient =
        (cylinder_field(ball.z + step, 5, 10) - cylinder_field(ball.z - step, 5, 10)) / (2e-3 * step);
    const double moment = 4 * pi * std::pow(1e-3 * ball.a, 3) * (ball.mu - 1) / (ball.mu + 2) / mu0;
    const Solution solution = solve(model, {{"a", ball.a}, {"z", ball.z}, {"mu", ball.mu}});
    CHECK(solution["bodies.ball.force_y"] == Near{moment * cylinder_field(ball.z, 5, 10) * gradient, accuracy});
    CHECK(solution["accuracy.loops"] < 20'000);
  }
}

TEST_CASE("a bead keeps its accuracy beside a body with a million times its force") {
  const Solution solution = solve(R"(materials: {m: {br: 1.2, mu_r: 1}, bead: {mu_r: 3}}
bodies: {lower: {}, bead: {}}
geometry:
  kind: axisymmetric
  regions:
    - {rectangle: {x: [0, 5], y: [-10, 0]}, material: m, magnetization: 90}
    - {rectangle: {x: [0, 5], y: [-21, -11]}, material: m, magnetization: 90, body: lower}
    - {sector: {r: [0, 0.1], angle: [-90, 90]}, translate: [0, 12], material: bead, body: bead}
)");
  const auto field = [](double z) { return cylinder_field(z, 5, 10) + cylinder_field(z + 11, 5, 10); };
  const double moment = 4 * pi * 1e-12 * 2 / 5 / mu0;
  CHECK(solution["bodies.bead.force_y"] == Near{moment * field(12) * (field(12.001) - field(11.999)) / 2e-6, accuracy});
}

TEST_CASE("two distant round magnets have the force and torque of line dipoles") {
  const SharedModel model = model_from(R"(parameters: {d: 100}
materials: {m: {br: 1, mu_r: 1}}
bodies: {far: {translate: [d, 0]}}
geometry:
  kind: planar
  depth: 1000
  regions:
    - {circle: {r: 1}, material: m, magnetization: 0}
    - {circle: {r: 1}, material: m, magnetization: 30, body: far}
)");
  for (const double d : {20.0, 500.0}) {
    const Solution solution = solve(model, {{"d", d}});
    const double energy = pi * 1e-6 / mu0 / (2 * d * d);  // the moment times the other's field
    CHECK(solution["bodies.far.force_x"] == Near{-2 * energy / (1e-3 * d) * std::cos(30 * degree), accuracy});
    CHECK(solution["bodies.far.force_y"] == Near{2 * energy / (1e-3 * d) * std::sin(30 * degree), accuracy});
    CHECK(solution["bodies.far.torque"] == Near{-energy * std::sin(30 * degree), accuracy});
  }
}

TEST_CASE("a magnet that is alone has no force, and one that is far from a steel bead has the bead's") {
  const std::string magnet = R"(materials: {m: {br: 1.2, mu_r: 1.05}}
bodies: {magnet: {}, BEAD}
geometry:
  kind: axisymmetric
  regions:
    - {polygon: [[0, -10], [4, -10], [5, 0], [0, 0]], material: m, magnetization: 90, body: magnet}
)";
  const auto with = [&](const std::string& body) { return std::string(magnet).replace(magnet.find("BEAD"), 4, body); };
  const Solution alone = solve(with(""));
  CHECK(alone.failure.empty());
  CHECK(alone["accuracy.loops"] < 5000);
  CHECK(alone["bodies.magnet.force_y"] == Near{0, 0, 1e-9});

  const Solution pair = solve(with("bead: {}") +
                              "    - {sector: {r: [0, 1], angle: [-90, 90]}, translate: [0, 15], "
                              "material: M470-50A, body: bead}\n");
  CHECK(pair["bodies.bead.force_y"] < 0);
  CHECK(pair["bodies.magnet.force_y"] == Near{-pair["bodies.bead.force_y"], 2 * accuracy});
}

TEST_CASE("a distant coil's force and flux linkage are those of a dipole") {
  const Solution solution = solve(R"(materials: {m: {br: 1.2, mu_r: 1}}
coils: {near: {current: 0}, far: {current: 5}}
bodies: {far: {}}
geometry:
  kind: axisymmetric
  regions:
    - {rectangle: {x: [0, 5], y: [-10, 0]}, material: m, magnetization: 90}
    - {rectangle: {x: [6, 8], y: [-10, 0]}, coil: near, turns: 1000}
    - {circle: {r: 0.2, center: [4, 300]}, coil: far, turns: 10, body: far}
)");
  const double area = 10 * pi * 16e-6;
  const double gradient = (cylinder_field(300.1, 5, 10) - cylinder_field(299.9, 5, 10)) / 0.2e-3;
  CHECK(solution["bodies.far.force_y"] == Near{5 * area * gradient, accuracy});
  CHECK(solution["coils.far.magnet_flux_linkage"] == Near{area * cylinder_field(300, 5, 10), 2 * accuracy});
}

TEST_CASE("a far probe has its own field, and the far boundary follows it") {
  Session session(fault("far-probe"));
  for (const double z : {80, 200, 300, 5000, 10}) {
    CAPTURE(z);
    CHECK(session.solve({{"z", z}})["probes.sensor.b_y"] == Near{cylinder_field(z - 2.5, 2.5, 5), accuracy});
  }
  CHECK(refusal([&] { session.solve({{"z", 1e6}}); }) == Containing{"the probe 'sensor' reaches too far"});
}

TEST_CASE("each point of a line on the axis is right against its own field, and a point there converges") {
  const SharedModel model = fault("axis-probe");
  const Solution line = solve(model);
  for (const int k : {0, 1, 2, 3, 5, 6, 7, 8})
    CHECK(line[fmt::format("probes.axis.{}.b_y", k)] == Near{opposed_coils_field(5.0 * k - 20), accuracy});
  CHECK(opposed_coils_field(5) == Near{92.54e-6, 1e-3});
  for (const double wanted : {1e-2, 1e-3, 1e-4}) {
    const Solution point = solve(model, {}, {.accuracy = wanted, .only = {"probes.p"}, .probes = {"p=0,2"}});
    CHECK(point["probes.p.b_y"] == Near{opposed_coils_field(2), wanted});
  }
}

TEST_CASE("the field inside a shield is right against itself") {
  const SharedModel model = model_from(R"(parameters: {mu: 1}
materials: {shield: {mu_r: mu}}
geometry:
  kind: planar
  depth: 1
  applied_field: [30 uT, 40 uT]
  regions: [{sector: {r: [18, 20]}, material: shield}]
  probes: {inside: {at: [3, -7]}}
)");
  for (const double mu : {100.0, 1e6}) {
    const double share = 4 * mu / ((mu + 1) * (mu + 1) - 0.81 * (mu - 1) * (mu - 1));
    const Solution solution = solve(model, {{"mu", mu}});
    CHECK(solution["probes.inside.b_x"] == Near{30e-6 * share, accuracy});
    CHECK(solution["probes.inside.b_y"] == Near{40e-6 * share, accuracy});
  }
}

TEST_CASE("what is zero by symmetry takes little refinement, and is named with its error") {
  // The named speck of air keeps the symmetry from being used.
  const SharedModel model = model_from(R"(materials: {m: {br: 1.2, mu_r: 1}, iron: {mu_r: 500}}
bodies: {ball: {}}
geometry:
  kind: axisymmetric
  regions:
    - {rectangle: {x: [0, 5], y: [-20, -10]}, material: m, magnetization: 90}
    - {rectangle: {x: [0, 5], y: [10, 20]}, material: m, magnetization: 270}
    - {sector: {r: [0, 1], angle: [-90, 90]}, material: iron, body: ball}
    - {name: speck, rectangle: {x: [9, 10], y: [3, 4]}}
  probes: {centre: {at: [0, 0]}, corner: {at: [5, 10]}}
)");
  const Solution solution = solve(model);
  CHECK(solution.failure.empty());
  CHECK(solution["accuracy.loops"] < 30'000);
  CHECK(std::abs(solution["bodies.ball.force_y"]) <= solution["accuracy.force_error"]);
  const std::string line = weak_line(model);
  for (const char* part : {"bodies.ball.force_y = ", " N;", "probes.centre.b = ", "probes.corner.b = ", " T"})
    CHECK(line == Containing{part});
  CHECK(weak_line(fault("small-ball-force")).empty());
}

TEST_CASE("a force that crosses zero in a sweep follows its closed form, on a mesh of bounded size") {
  const SharedModel model = model_from(R"(parameters: {z: 0}
materials: {m: {br: 1.2, mu_r: 1}, weak: {mu_r: 1.001}}
bodies: {ball: {translate: [0, z]}}
geometry:
  kind: axisymmetric
  regions:
    - {rectangle: {x: [0, 5], y: [-20, -10]}, material: m, magnetization: 90}
    - {rectangle: {x: [0, 5], y: [10, 20]}, material: m, magnetization: 90}
    - {sector: {r: [0, 0.1], angle: [-90, 90]}, material: weak, body: ball}
)");
  const auto field = [](double z) { return cylinder_field(z + 10, 5, 10) + cylinder_field(10 - z, 5, 10); };
  const auto force = [&](double z) {
    return 4 * pi * 1e-12 * 0.001 / 3.001 / mu0 * field(z) * (field(z + 1e-3) - field(z - 1e-3)) / 2e-6;
  };
  for (const Values& row : sweep_rows(model, {"z=-3:0.5:3"})) {
    CHECK(row.at("bodies.ball.force_y") == Near{force(row.at("z")), accuracy, accuracy * force(0.5)});
    CHECK(row.at("accuracy.loops") < 30'000);
  }
}

TEST_CASE("a probe has H where it is named, and only then") {
  const SharedModel model = fault("no-h-at-probe");
  const Solution named = solve(model, {}, {.only = {"probes.centre.h_y", "probes.*.h"}});
  CHECK(named.values.size() == 2);
  CHECK(named["probes.centre.h_y"] == Near{-0.6 / mu0, accuracy});
  CHECK(named["probes.centre.h"] == Near{0.6 / mu0, accuracy});
  for (const std::vector<std::string>& only : {std::vector<std::string>{}, {"probes"}, {"probes.centre.*"}, {"*.h"}})
    CHECK(!solve(model, {}, {.only = only}).values.contains("probes.centre.h"));

  // Round a wire, H is I / (2 pi r) whatever the iron does.
  const Solution ring = solve(R"(coils: {wire: {current: 2000}}
outputs: {h: probes.iron.h_y}
geometry:
  kind: rotary
  depth: 10
  regions: [{sector: {r: [10, 20]}, material: M470-50A}, {circle: {r: 3}, coil: wire, turns: 1}]
  probes: {iron: {at: [13, 0]}}
)");
  CHECK(ring["outputs.h"] == Near{2000 / (2 * pi * 0.013), accuracy});
}

TEST_CASE("a probe from the command line takes units and parameters, and refuses what it cannot read") {
  const SharedModel model = fault("far-probe");
  const Solution solution = solve(model, {}, {.probes = {"it's=0,0.5in", "b=0mm,max(z/10,1)"}});
  CHECK(solution["probes.it's.b_y"] == Near{cylinder_field(12.7 - 2.5, 2.5, 5), accuracy});
  CHECK(solution["probes.b.b_y"] == Near{cylinder_field(20 - 2.5, 2.5, 5), accuracy});
  const auto refusal_of = [&](const std::string& probe) {
    return refusal([&] { solve(model, {}, {.probes = {probe}}); });
  };
  for (const char* wrong : {"p", "p=1", "p=1,2,3", "=1,2"}) CHECK(refusal_of(wrong) == Containing{"write NAME=X,Y"});
  CHECK(refusal_of("sensor=0,1") == Containing{"has a probe of this name"});
  CHECK(refusal_of("p=0,1A") == Containing{"--probe"});
}

}  // namespace emnet::test::weak_results_test
