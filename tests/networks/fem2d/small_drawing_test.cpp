// Small enough to run under the sanitizers, and between them they pass through all of the generated network's code.

#include "base/core/constants.hpp"
#include "support/checks.hpp"
#include "support/drawings.hpp"

namespace emnet::test::small_drawing_test {

TEST_CASE("a round magnet that turns in a wide bore of ideal iron has the field of its closed form") {
  Session session(model_from(R"(parameters: {theta: 0}
materials: {iron: {mu_r: 1e6}, magnet: {br: 1, mu_r: 1}}
bodies: {rotor: {rotate: theta}}
geometry:
  kind: rotary
  depth: 10
  symmetry: {antiperiodic: 2}
  probes: {inside: {at: [-1, -2]}}
  regions:
    - {sector: {r: [10, 14]}, material: iron}
    - {circle: {r: 5}, material: magnet, magnetization: 0, body: rotor}
)"),
                  {.accuracy = 0.1});
  const double b = (1 + 0.25) / 2;  // Br (1 + (r / bore)^2) / 2, by images
  for (const double theta : {0, 200}) {
    const Solution solution = session.solve({{"theta", theta}});
    CHECK(solution["probes.inside.b_x"] == Near{b * std::cos(theta * degree), 0, 0.01});
    CHECK(solution["probes.inside.b_y"] == Near{b * std::sin(theta * degree), 0, 0.01});
  }
}

TEST_CASE("the solenoid is near its FEM values at a loose accuracy") {
  const Solution solution = solve(shipped_model("solenoid"), {}, {.accuracy = 0.05});
  CHECK(solution["coils.main.flux_linkage"] == Near{0.10469, 0.05});
  CHECK(solution["bodies.armature.force_y"] == Near{-28.163, 0.05});
}

}  // namespace emnet::test::small_drawing_test
