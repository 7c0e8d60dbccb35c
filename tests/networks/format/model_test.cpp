#include "support/checks.hpp"
#include "support/solving.hpp"

namespace emnet::test::model_test {

TEST_CASE("lengths are in the model's unit, and results in SI") {
  for (const auto& [units, metres] : Values{{"", 1},
                                            {"units: {length: m}", 1},
                                            {"units: {length: cm}", 0.01},
                                            {"units: {length: mm}", 0.001},
                                            {"units: {length: in}", 0.0254}}) {
    const auto model = std::make_shared<Model>(SourceFile{"m.yaml", "emnet: 1\n" + units + R"(
parameters: {gap: 2}
coils: {A: {current: 1}}
bodies: {jaw: {translate: [gap, 0]}}
network: [{type: rectangle, from: a, to: a, length: gap, width: 4, depth: 3, coil: A, turns: 1}])"},
                                               "");
    const Solution solution = solve(model);
    CHECK(solution["coils.A.flux_linkage"] == Near{6 * mu0 * metres});
    CHECK(solution["bodies.jaw.force_x"] == Near{-1.5 * mu0});
  }
}

TEST_CASE("parameters stand in any order, and those that depend on a set one follow it") {
  Session session(model_from(R"(
parameters: {i: e*n, n: x + y, e: 2, y: 2*x, x: 1}
coils: {A: {current: i}}
network: [{type: permeance, from: a, to: a, value: 1, coil: A, turns: 1}])"));
  CHECK(session.solve()["coils.A.current"] == 6);
  CHECK(session.solve({{"x", 5}})["coils.A.current"] == 30);
  CHECK(session.solve({{"x", 5}, {"y", -1}})["coils.A.current"] == 8);
  CHECK(session.solve()["coils.A.current"] == 6);
}

TEST_CASE("groups nest, children inherit, and a list is read by the index of its own repeat") {
  const Solution solution = solve(R"(
materials: {two: {mu_r: 2}, three: {mu_r: 3}}
coils: {A: {current: 1}, B: {current: 10}}
network:
  - repeat: {index: p, count: 3}
    material: [two, three]
    coil: [A, B]
    turns: 5
    branches:
      - repeat: {index: q, count: p + 1}
        branches:
          - {name: "b{p}_{q}", type: rectangle, from: n, to: n, length: 1, width: 1, depth: 1000, turns: [1, -1 - p]}
      - {name: "own{10*p - 10}", type: rectangle, from: n, to: n, length: 1, width: 1, depth: 1000, material: air})");
  const Values expected{{"b0_0", 2}, {"b1_0", 3 * 10}, {"b1_1", 3 * 10 * -2}, {"b2_0", 2}, {"b2_1", 2 * -3},
                        {"b2_2", 2}, {"own-10", 5},    {"own0", 50},          {"own10", 5}};
  for (const auto& [name, flux] : expected) CHECK(solution["branches." + name + ".flux"] == Near{mu0 * flux});
  CHECK(!solution.values.contains("branches.b0_1.flux"));
}

TEST_CASE("an inner index hides an outer one and a parameter, and an alias is read where it stands") {
  const Solution solution = solve(R"(
parameters: {k: 100}
coils: {A: {current: 1}}
network:
  - &branch {name: "b{k}", type: permeance, from: n, to: n, value: k + 1, coil: A, turns: 1}
  - {repeat: {index: k, count: 1}, branches: [{repeat: {index: k, count: 3}, branches: [*branch]}]}
  - {repeat: {index: k, count: 0}, branches: [*branch]})");
  CHECK(solution["branches.b2.flux"] == Near{3});
  CHECK(solution["coils.A.flux_linkage"] == Near{101 + 1 + 2 + 3});
}

TEST_CASE("a count may follow a swept parameter") {
  const std::vector<Values> rows = sweep_rows(model_from(R"(
parameters: {n: 2}
coils: {A: {current: 1}}
network:
  - {repeat: {index: k, count: n}, name: "b{k}", type: permeance, from: "n{k}", to: "n{mod(k + 1, n)}", value: 1,
     coil: A, turns: k + 1})"),
                                              {"n=2,5,1,3"}, 2);
  REQUIRE(rows.size() == 4);
  for (const Values& row : rows) {
    const double n = row.at("n");
    CHECK(row.at("branches.b0.flux") == Near{(n + 1) / 2});
    CHECK(row.contains("branches.b4.flux") == (n == 5));
  }
}

TEST_CASE("a coil that links nothing draws a warning") {
  const Solution solution = solve("coils: {A: {current: 1}}\nnetwork: [{type: permeance, from: a, to: a, value: 1}]");
  CHECK(solution.warnings == "model.yaml:3: the coil 'A' links no branch");
  CHECK(solution["inductance.incremental.A.A"] == 0);
}

}  // namespace emnet::test::model_test
