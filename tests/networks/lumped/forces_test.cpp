#include "support/calculus.hpp"
#include "support/checks.hpp"
#include "support/solving.hpp"

namespace emnet::test::forces_test {
namespace {

/// One turn around one permeance, so that the co-energy is value times current^2 / 2.
Solution wound(const std::string& sections, const std::string& value, const std::string& turns = "1") {
  return solve(sections + "\nnetwork: [{type: permeance, from: a, to: a, coil: A, turns: '" + turns + "', value: '" +
               value + "'}]");
}

const std::string two_amperes = "coils: {A: {current: 2}}\n";

}  // namespace

TEST_CASE("force is for each metre and torque for each radian, through the user's expressions") {
  const Solution solution = wound(two_amperes + R"(
parameters: {u: 3, v: 2, theta: 20, square: u^2}
bodies: {part: {translate: [u, v], rotate: theta}})",
                                  "square/v*(2 + cos(3*theta))");
  CHECK(solution["bodies.part.force_x"] == Near{2 * 3 * 2.5 * 1e3});
  CHECK(solution["bodies.part.force_y"] == Near{2 * -2.25 * 2.5 * 1e3});
  CHECK(solution["bodies.part.torque"] == Near{2 * 4.5 * -3 * std::sqrt(0.75)});
}

TEST_CASE("a coordinate may be any function of its parameter, and a constant one feels no force") {
  const Solution solution = wound(two_amperes + R"(
parameters: {gap: 2, electrical: 40}
bodies: {part: {translate: [7, -gap], rotate: electrical/4}})",
                                  "gap*electrical");
  CHECK(solution["bodies.part.force_x"] == 0);
  CHECK(solution["bodies.part.force_y"] == Near{-2 * 40 * 1e3});
  CHECK(solution["bodies.part.torque"] == Near{2 * 2 * 4 / degree});
}

TEST_CASE("currents that follow the position are held") {
  const auto torque = [](const std::string& current, const std::string& permeance) {
    const std::string rotor = "parameters: {theta: 60, i: 4*cos(theta)}\nbodies: {rotor: {rotate: theta}}\n";
    return wound(rotor + "coils: {A: {current: " + current + "}}", permeance)["bodies.rotor.torque"];
  };
  CHECK(torque("i", "theta") == Near{2 / degree});
  CHECK(torque("4*cos(theta)", "theta") == Near{2 / degree});
  CHECK(torque("2*i - 2", "theta") == Near{2 / degree});
  CHECK(torque("i", "theta*i") == Near{2 * 2 / degree});
}

TEST_CASE("a body's other coordinates are held, even where they follow the one varied") {
  const Solution solution =
      wound(two_amperes + "parameters: {u: 3, v: 2*u}\nbodies: {part: {translate: [u, v]}}", "u*v");
  CHECK(solution["bodies.part.force_x"] == Near{2 * 6 * 1e3});
  CHECK(solution["bodies.part.force_y"] == Near{2 * 3 * 1e3});
}

TEST_CASE("each of several bodies has its own force") {
  const Solution solution = wound(two_amperes + R"(
parameters: {p: 1, q: 2, r: 3}
bodies: {first: {translate: [p, 0]}, still: {}, second: {translate: [q, 0], rotate: r}})",
                                  "p + 10*q + 100*r");
  CHECK(solution["bodies.first.force_x"] == Near{2e3});
  CHECK(solution["bodies.first.torque"] == 0);
  CHECK(solution["bodies.still.force_x"] == 0);
  CHECK(solution["bodies.second.force_x"] == Near{2e4});
  CHECK(solution["bodies.second.torque"] == Near{200 / degree});
}

TEST_CASE("turns, sources and materials that follow the position add to the force") {
  CHECK(wound(two_amperes + "parameters: {x: 3}\nbodies: {part: {translate: [x, 0]}}", "1",
              "x")["bodies.part.force_x"] == Near{4 * 3 * 1e3});

  Session session(model_from(R"(
parameters: {x: 1}
materials: {soft: {mu_r: 50 + 20*x}, hard: {br: 1 + x/5, mu_r: 1 + x/10}}
bodies: {part: {translate: [x, 0]}}
network:
  - {type: mmf_source, from: a, to: b, value: 700*x^2}
  - {type: magnet, from: b, to: c, length: 3, width: 10, depth: 10, material: hard}
  - {type: rectangle, from: c, to: d, length: 50, width: 10, depth: 10, material: soft}
  - {type: rectangle, from: d, to: a, length: 50, width: 6, depth: 10, material: M470-50A})"));
  const auto coenergy = [&](double x) { return session.solve({{"x", x}})["coenergy"]; };
  CHECK(session.solve()["bodies.part.force_x"] == Near{1e3 * derivative(coenergy, 1, 1e-3), 1e-7});
}

TEST_CASE("asking for some results leaves out the rest, and changes none") {
  const SharedModel model = shipped_model("srm-6-4-lumped");
  const Solution some = solve(model, {}, {.only = {"bodies", "coils.*.flux_linkage", "inductance.apparent.A.B"}});
  CHECK(some.values.size() == 3 + 3 + 1);
  check_same(solve(model).values, some.values, 1e-12);
}

}  // namespace emnet::test::forces_test
