// Walls, periods, applied fields and contact, against closed forms and against the same machine drawn whole.

#include <fmt/core.h>

#include "base/core/constants.hpp"
#include "support/checks.hpp"
#include "support/project.hpp"
#include "support/solving.hpp"

namespace emnet::test::surroundings_test {
namespace {

constexpr double accuracy = 0.01;

SharedModel fault(const std::string& name) { return Model::from_file(source_path("tests/faults/" + name + ".yaml")); }

/// B along y above an endless row of magnets of mu_r = 1 and 1 T that lie on ideal iron, in mm. They alternate, fill
/// `fill` of each pitch, and the one about x = 0 points up.
double track_field(double x, double y, double pitch, double fill, double height) {
  double b = 0;
  for (int n = 1; n < 200; n += 2) {
    const double k = n * pi / pitch;
    b += 2 / (n * pi) * std::sin(n * pi * fill / 2) * (1 - std::exp(-2 * k * height)) * std::exp(-k * y) *
         std::cos(k * x);
  }
  return b;
}

const std::string linear_motor = R"(parameters: {x: 0, i: 3}
materials: {m: {br: 1.2, mu_r: 1.05}}
coils: {a: {current: i}}
bodies: {mover: {translate: [x, 0]}}
geometry:
  kind: planar
  depth: 30
  symmetry: {SYMMETRY}
  probes: {gap: {at: [47, 0.3]}}
  regions:
    - repeat: {index: k, count: POLES}
      translate: [15*k, 0]
      regions:
        - {rectangle: {x: [0, 15], y: [1, 14]}, material: M470-50A}
        - {rectangle: {x: [4, 11], y: [1, 9]}, coil: a, turns: 60*(-1)^k}
        - {rectangle: {x: [0, 15], y: [-9, -3]}, material: M470-50A, body: mover}
        - {name: pole, rectangle: {x: [1, 14], y: [-3, 0]}, material: m, magnetization: [90, 270], body: mover}
)";

SharedModel motor_with(const std::string& symmetry, int poles) {
  std::string text = linear_motor;
  text.replace(text.find("SYMMETRY"), 8, symmetry);
  text.replace(text.find("POLES"), 5, std::to_string(poles));
  return model_from(text);
}

}  // namespace

TEST_CASE("one period of a magnet track, or one pole between any walls that suit it, has the endless track's field") {
  const std::string floor = "bottom: {at: -3, kind: flux-normal}";
  for (const auto& [keys, magnets] : std::vector<std::pair<std::string, int>>{
           {"symmetry: {periodic: 5, x: [-7.5, 22.5]}\n  walls: {" + floor + "}", 2},
           {"symmetry: {periodic: 5, x: [0, 30]}\n  walls: {" + floor + "}", 2},
           {"walls: {left: {at: 2, kind: antiperiodic}, right: {at: 17, kind: antiperiodic}, " + floor + "}", 1},
           {"walls: {left: {at: 0, kind: flux-tight}, right: {at: 7.5, kind: flux-normal}, " + floor + "}", 1}}) {
    const std::string tried = keys;
    CAPTURE(tried);
    const Solution solution = solve(fmt::format(R"(materials: {{m: {{br: 1, mu_r: 1}}}}
geometry:
  kind: planar
  depth: 30
  {}
  probes: {{near: {{at: [3, 1]}}, far: {{at: [3, 30]}}}}
  regions:
    - {{repeat: {{index: k, count: {}}}, translate: [15*k, 0], rectangle: {{x: [-6, 6], y: [-3, 0]}}, material: m,
       magnetization: 90 + 180*k}}
)",
                                                keys, magnets));
    CHECK(solution["probes.near.b_y"] == Near{track_field(3, 1, 15, 0.8, 3), accuracy});
    CHECK(solution["probes.far.b_y"] == Near{track_field(3, 30, 15, 0.8, 3), accuracy});
    CHECK(solution.warnings.empty());
  }
}

TEST_CASE("a period that is not stated is the drawing's width, which is said") {
  const Solution solution = solve(fault("no-linear-period"), {}, {.probes = {"a=7.5,2", "b=22.5,2", "c=307.5,2"}});
  CHECK(solution.warnings == Containing{"one period of an endless machine, 30 mm long"});
  CHECK(solution["probes.b.b_y"] == Near{-solution["probes.a.b_y"], accuracy});
  CHECK(solution["probes.c.b_y"] == Near{solution["probes.a.b_y"], accuracy});
  CHECK(solution["probes.a.b_y"] == Near{1.2 * track_field(0, 2, 15, 13.0 / 15, 3), 0.05});  // mu_r is 1.05
}

TEST_CASE("a mover slides through the ends of a period for ever, and one pole gives what two do") {
  Session two(motor_with("periodic: 3, x: [0, 30]", 2));
  Session one(motor_with("antiperiodic: 6, x: [0, 15]", 1));
  for (const double x : {4.0, 19.0, -326.0}) {
    CAPTURE(x);
    const Solution expected = solve(motor_with("periodic: 3, x: [0, 30]", 2), {{"x", std::fmod(x + 360, 30)}});
    for (Session* session : {&two, &one}) {
      const Solution actual = session->solve({{"x", x}});
      for (const char* path : {"bodies.mover.force_y", "coils.a.flux_linkage", "probes.gap.b_y", "regions.pole.b_mean"})
        CHECK(actual[path] == Near{expected[path], 2 * accuracy});
      CHECK(actual["bodies.mover.force_x"] ==
            Near{expected["bodies.mover.force_x"], 0, 0.2 * accuracy * std::abs(expected["bodies.mover.force_y"])});
    }
  }
  const double slope = (two.solve({{"x", 4.1}})["coenergy"] - two.solve({{"x", 3.9}})["coenergy"]) / 0.2e-3;
  CHECK(two.solve({{"x", 4}})["bodies.mover.force_x"] == Near{slope, 2 * accuracy});
}

TEST_CASE("an endless solenoid on an iron rod has the inductance of its closed form") {
  for (const char* keys : {"symmetry: {periodic: 1, y: [0, 10]}",
                           "walls: {bottom: {at: 0, kind: flux-normal}, top: {at: 10, kind: flux-normal}}"}) {
    const Solution solution = solve(fmt::format(R"(materials: {{iron: {{mu_r: 2000}}}}
coils: {{c: {{current: 1}}}}
geometry:
  kind: axisymmetric
  {}
  regions:
    - {{rectangle: {{x: [0, 5], y: [0, 10]}}, material: iron}}
    - {{rectangle: {{x: [6, 6.1], y: [0, 10]}}, coil: c, turns: 20}}
)",
                                                keys));
    CHECK(solution["coils.c.flux_linkage"] == Near{mu0 * 400 / 0.01 * pi * (1999 * 25e-6 + 36.4e-6), 0.002});
  }
}

TEST_CASE("a wire is drawn to a flux-normal wall and pushed from a flux-tight one, as by its image") {
  for (const auto& [kind, sign] : {std::pair{"flux-normal", -1}, {"flux-tight", 1}}) {
    const Solution solution = solve(fmt::format(R"(coils: {{c: {{current: 100}}}}
bodies: {{pair: {{}}}}
geometry:
  kind: planar
  depth: 1000
  walls: {{bottom: {{at: 0, kind: {}}}}}
  regions:
    - {{circle: {{r: 1, center: [-5, 4]}}, coil: c, turns: 1, body: pair}}
    - {{circle: {{r: 1, center: [5, 4]}}, coil: c, turns: -1, body: pair}}
)",
                                                kind));
    const double each = mu0 * 1e4 / (2 * pi) * (1 / 8e-3 - 8e-3 / (8e-3 * 8e-3 + 1e-4));
    CHECK(solution["bodies.pair.force_y"] == Near{2 * sign * each, accuracy});
  }
}

TEST_CASE("a round magnet near a flux-normal wall has the force of its image, however far the wall is") {
  const SharedModel model = model_from(R"(parameters: {d: 2}
materials: {m: {br: 1, mu_r: 1}}
bodies: {magnet: {}}
geometry:
  kind: planar
  depth: 1000
  walls: {left: {at: -d, kind: flux-normal}}
  regions: [{circle: {r: 1}, material: m, magnetization: 0, body: magnet}]
)");
  for (const double d : {2.0, 20.0})
    CHECK(solve(model, {{"d", d}})["bodies.magnet.force_x"] == Near{-pi * 1e-3 / mu0 / std::pow(2 * d, 3), accuracy});
}

TEST_CASE("an applied field is shielded by a sphere, turns a magnet, pushes a wire and links a coil") {
  CHECK(solve(fault("no-applied-field"))["probes.centre.b_y"] ==
        Near{0.05 / (1 + 2 * 999.0 * 999 * (1 - std::pow(0.95, 3)) / 9000), accuracy});

  Session compass(model_from(R"(parameters: {theta: 0, b: 50 uT}
materials: {m: {br: 1.2, mu_r: 1}}
bodies: {needle: {rotate: theta}}
geometry:
  kind: planar
  depth: 10
  applied_field: [b, 0]
  regions: [{rectangle: {x: [-10, 10], y: [-1, 1]}, material: m, magnetization: 0, body: needle}]
)"));
  for (const double theta : {30.0, 100.0})
    CHECK(compass.solve({{"theta", theta}})["bodies.needle.torque"] ==
          Near{-1.2 / mu0 * 4e-7 * 50e-6 * std::sin(theta * degree), accuracy});

  const Solution wires = solve(R"(coils: {c: {current: 10}}
bodies: {wire: {}}
geometry:
  kind: planar
  depth: 100
  applied_field: [0, 0.2]
  regions:
    - {circle: {r: 1, center: [-20, 0]}, coil: c, turns: 1, body: wire}
    - {circle: {r: 1, center: [20, 0]}, coil: c, turns: -1}
)");
  CHECK(wires["bodies.wire.force_x"] == Near{-0.2 - mu0 * 100 * 0.1 / (2 * pi * 0.04), 0.002});
  CHECK(wires["coils.c.magnet_flux_linkage"] == Near{0.2 * 0.04 * 0.1, 0.002});
}

TEST_CASE("an iron sphere in an applied field adds the co-energy of its moment") {
  const Solution solution = solve(R"(materials: {iron: {mu_r: 100}}
geometry:
  kind: axisymmetric
  applied_field: [0, 0.1]
  regions: [{sector: {r: [0, 10], angle: [-90, 90]}, material: iron}]
)");
  CHECK(solution["coenergy"] == Near{4 * pi * 1e-6 * 99 / 102 * 0.01 / (2 * mu0), accuracy});
}

TEST_CASE("an anisotropic rod in an applied field has the field and torque of its closed form, in its own frame") {
  const SharedModel model = model_from(R"(parameters: {theta: 0, own: 0}
materials: {sheets: {mu_r: [9, 3]}}
bodies: {rod: {rotate: theta}}
geometry:
  kind: planar
  depth: 100
  applied_field: [0.1, 0]
  regions: [{circle: {r: 10}, rotate: own, material: sheets, body: rod}]
  probes: {inside: {at: [2, 3]}}
)");
  const double c = std::cos(30 * degree);
  const double s = std::sin(30 * degree);
  for (const char* turned : {"theta", "own"}) {
    const Solution solution = solve(model, {{turned, 30}});
    // Along each axis, B inside is 2 mu / (mu + 1) times the applied field, and mu0 M is 2 (mu - 1) / (mu + 1) times
    // it.
    CHECK(solution["probes.inside.b_x"] == Near{0.1 * (1.8 * c * c + 1.5 * s * s), accuracy});
    CHECK(solution["probes.inside.b_y"] == Near{0.1 * 0.3 * s * c, 0, 0.17 * accuracy});
    CHECK(solution["bodies.rod.torque"] == Near{-pi * 1e-5 * 0.01 / mu0 * 0.6 * s * c, accuracy});
  }
}

TEST_CASE("a round magnet with a demagnetization curve works where that meets the line B = -mu0 H") {
  const SharedModel model = model_from(R"(parameters: {against: 0}
materials:
  knee: {bh: [[-400000, 0], [-350000, 0.7], [0, 1.2]], interpolation: linear}
geometry:
  kind: planar
  depth: 10
  applied_field: [-against, 0]
  regions: [{name: rod, circle: {r: 5}, material: knee, magnetization: 40}]
)");
  CHECK(solve(model, {{"against", 1}}).warnings == Containing{"driven past its coercivity"});
  const Solution solution = solve(model);
  CHECK(solution.warnings.empty());
  const double h = -400000 * 1.4e-5 / (1.4e-5 + mu0);
  CHECK(solution["magnets.rod.h"] == Near{h, accuracy});
  CHECK(solution["magnets.rod.b"] == Near{-mu0 * h, accuracy});
}

TEST_CASE("the force at contact is the limit of that across a gap") {
  const SharedModel model = fault("holding-force-at-contact");
  const std::string force = "bodies.magnet.force_y";
  CHECK(solve(model, {{"gap", 0.0254}})[force] == Near{-2.56, accuracy});
  const double nearly = solve(model, {{"gap", 2e-4}})[force];
  for (const Values& row : sweep_rows(model, {"gap=0,1e-5"})) CHECK(row.at(force) == Near{nearly, 1.5 * accuracy});
}

TEST_CASE("a magnet that lies on a wall, or on its twin, is held with the force of the closed form") {
  const std::string head =
      "materials: {m: {br: 1, mu_r: 1}}\nbodies: {upper: {}}\ngeometry:\n  kind: planar\n  depth: 10\n";
  const std::string upper =
      "  regions:\n    - {rectangle: {x: [-5, 5], y: [0, 4]}, material: m, magnetization: 90, body: upper}\n";
  const SharedModel pair =
      model_from(head + upper + "    - {rectangle: {x: [-5, 5], y: [-4, 0]}, material: m, magnetization: 90}\n");
  const double exact = solve(pair, {}, {.method = Method::analytic})["bodies.upper.force_y"];
  CHECK(solve(pair)["bodies.upper.force_y"] == Near{exact, accuracy});
  CHECK(solve(head + "  walls: {bottom: {at: 0, kind: flux-normal}}\n" + upper)["bodies.upper.force_y"] ==
        Near{exact, accuracy});
}

TEST_CASE("a closed core holds with B^2 / (2 mu0) on each face") {
  const Solution solution = solve(R"(materials: {iron: {mu_r: 5000}}
coils: {c: {current: 1}}
bodies: {keeper: {}}
geometry:
  kind: rotary
  depth: 10
  regions:
    - {sector: {r: [20, 25], angle: [180, 360]}, material: iron}
    - {sector: {r: [20, 25], angle: [0, 180]}, material: iron, body: keeper}
    - {circle: {r: 5}, coil: c, turns: 20}
    - {sector: {r: [30, 31]}, coil: c, turns: -20}
)");
  const double b_times_radius = mu0 * 5000 * 20 / (2 * pi);
  CHECK(solution["bodies.keeper.force_y"] ==
        Near{-0.01 * b_times_radius * b_times_radius / mu0 * (1 / 0.02 - 1 / 0.025), accuracy});
}

TEST_CASE("a keeper of linear iron that overhangs its core is held as the core is, within the accuracy") {
  const Solution solution = solve(R"(materials: {iron: {mu_r: 1000}}
coils: {main: {current: 0.1}}
bodies: {keeper: {}, core: {}}
geometry:
  kind: planar
  depth: 20
  regions:
    - {rectangle: {x: [-25, 25], y: [0, 8]}, material: iron, body: keeper}
    - body: core
      regions:
        - {rectangle: {x: [-20, 20], y: [-30, 0]}, material: iron}
        - {rectangle: {x: [-12, 12], y: [-22, 0]}}
        - {rectangle: {x: [-11, 11], y: [-21, -11]}, coil: main, turns: 400}
        - {rectangle: {x: [-11, 11], y: [-41, -31]}, coil: main, turns: -400}
)");
  CHECK(solution.failure.empty());
  CHECK(solution["bodies.keeper.force_y"] == Near{-solution["bodies.core.force_y"], accuracy});
}

TEST_CASE("a rotor that rubs is warned of, and a magnet on a plate is not") {
  const Solution rubbing = solve(R"(parameters: {theta: 0}
bodies: {rotor: {rotate: theta}}
geometry:
  kind: rotary
  depth: 10
  regions: [{sector: {r: [10, 15]}, material: M470-50A}, {circle: {r: 10}, material: NdFeB, magnetization: 0, body: rotor}]
)");
  CHECK(rubbing.warnings == Containing{"of the turning body 'rotor' touches"});
  CHECK(solve(fault("holding-force-at-contact")).warnings.empty());
}

TEST_CASE("walls, periods and applied fields that cannot be are refused") {
  const auto refusal_with = [](const std::string& kind, const std::string& keys) {
    return refusal([&] {
      solve(fmt::format(
          "materials: {{m: {{br: 1, mu_r: 1}}}}\ngeometry:\n  kind: {}\n  {}\n{}  regions: [{{rectangle: {{x: [1, 5], "
          "y: [0, 4]}}, material: m, magnetization: 90}}]\n",
          kind, keys, kind == "axisymmetric" ? "" : "  depth: 10\n"));
    });
  };
  CHECK(refusal_with("planar", "walls: {left: {at: 0, kind: periodic}}") ==
        Containing{":6: a periodic or antiperiodic wall needs its twin"});
  CHECK(refusal_with("planar", "walls: {left: {at: 9, kind: flux-tight}}") == Containing{"all of the drawing outside"});
  CHECK(refusal_with("planar", "walls: {top: {at: 9, kind: flux-tight}}\n  probes: {p: {at: [0, 10]}}") ==
        Containing{"beyond a wall"});
  CHECK(refusal_with("planar", "walls: {top: {at: 9, kind: flux-tight}}\n  applied_field: [1, 0]") ==
        Containing{"needs open space"});
  CHECK(refusal_with("planar", "applied_field: [1 A, 0]") == Containing{"'applied_field' must be"});
  CHECK(refusal_with("rotary", "walls: {top: {at: 9, kind: flux-tight}}") == Containing{"'walls' are for"});
  CHECK(refusal_with("axisymmetric", "applied_field: [1, 0]") == Containing{"along y"});
  CHECK(refusal_with("axisymmetric", "symmetry: {periodic: 2, x: [0, 9]}") == Containing{"along y only"});
}

}  // namespace emnet::test::surroundings_test
