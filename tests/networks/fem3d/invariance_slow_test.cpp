// What a solid's results must not depend on: the threads, the points solved before, and the size of a null's noise.

#include <fmt/core.h>

#include "support/checks.hpp"
#include "support/project.hpp"
#include "support/solids.hpp"

namespace emnet::test::solid_invariance_test {
namespace {

SharedModel solenoid() { return Model::from_file(source_path("benchmarks/solids/solenoid-solid.yaml")); }

/// A magnet above a plate. The idle coil leaves the mesh no mirror across x, though the field has one at `x` = 0.
SharedModel magnet_above_plate() {
  return solid_from(
      "{rectangle: {x: [-3, 3], y: [-3, 3]}, z: [-2, 0], material: iron},"
      "{rectangle: {x: [-3, 3], y: [-3, 3]}, z: [2, 5], material: rigid, magnetization: +z, body: b},"
      "{winding: {axis: z, x: [8, 10], y: [-1, 1], z: [0, 2], build: 1}, coil: idle, turns: 1}",
      "parameters: {x: 0}\ncoils: {idle: {current: 0}}\nbodies: {b: {translate: [x, 0, 0]}}");
}

}  // namespace

TEST_CASE("one thread and two give a solid the same digits") {
  const Solution one = Session(solenoid(), {.threads = 1}).solve({{"i", 4}});
  const Solution two = Session(solenoid(), {.threads = 2}).solve({{"i", 4}});
  for (const char* name : {"coenergy", "bodies.armature.force_z", "inductance.apparent.main.main", "accuracy.estimate"})
    CHECK(one[name] == two[name]);
}

TEST_CASE("a solid's warm points equal its cold ones, through even steps, a reversal and a jump") {
  Session session(solenoid());
  for (const double i : {1.0, 1.5, 2.0, 2.5, 2.0, -2.0, -6.0, 0.0, 0.01}) {
    CAPTURE(i);
    const Solution warm = session.solve({{"i", i}, {"gap", 1 + i / 20}});
    const Solution cold = solve(solenoid(), {{"i", i}, {"gap", 1 + i / 20}});
    for (const char* name : {"coils.main.flux_linkage", "bodies.armature.force_z"})
      CHECK(std::abs(warm[name] - cold[name]) <=
            (warm["accuracy.estimate"] + cold["accuracy.estimate"]) * std::abs(cold[name]));
  }
}

TEST_CASE(
    "a force that vanishes by a symmetry of the field alone is within its error, and so is a weak one beside it") {
  const auto at = [](double x) {
    return Session(magnet_above_plate(), {.only = {"bodies", "accuracy"}}).solve({{"x", x}});
  };
  const Solution centred = at(0);
  CHECK(std::abs(centred["bodies.b.force_x"]) < 0.002 * std::abs(centred["bodies.b.force_z"]));
  // The restoring force is odd in x, and so nearly linear.
  const double expected = at(0.4)["bodies.b.force_x"] / 8;
  const Solution weak = at(0.05);
  CHECK(std::abs(expected) > 0.002 * std::abs(weak["bodies.b.force_z"]));
  CHECK(std::abs(weak["bodies.b.force_x"] - expected) < 0.002 * std::abs(weak["bodies.b.force_z"]));
}

TEST_CASE("loose iron of any permeability has the pull of ideal iron") {
  const auto pull = [](double mu_r) {
    return solve(
        solid_from("{circle: {r: 5}, z: [-2, 0], material: iron},"
                   "{circle: {r: 3}, z: [0.5, 4], material: rigid, magnetization: +z, body: b}",
                   fmt::format("materials: {{rigid: {{br: 1, mu_r: 1}}, iron: {{mu_r: {}}}}}\nbodies: {{b: {{}}}}",
                               mu_r)))["bodies.b.force_z"];
  };
  CHECK(pull(1e9) == Near{pull(1e5), 0.001});
}

}  // namespace emnet::test::solid_invariance_test
