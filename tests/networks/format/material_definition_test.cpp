#include "networks/format/model.hpp"
#include "support/checks.hpp"
#include "support/probe.hpp"
#include "support/project.hpp"

namespace emnet::test::material_definition_test {
namespace {

/// B in the material `m`, defined by `keys`, under the field `h`.
double b_under(double h, const std::string& keys, const std::string& type = "rectangle") {
  const SharedModel model =
      probe("type: " + type + ", length: 1000, width: 10, depth: 10, material: m", "materials: {m: {" + keys + "}}");
  return solve(model, {{"mmf", h}})["branches.it.b"];
}

}  // namespace

TEST_CASE("a linear material, solid and stacked") {
  CHECK(b_under(100, "mu_r: 500") == Near{mu0 * 500 * 100});
  CHECK(b_under(100, "mu_r: 500, stacking_factor: 0.9") == Near{mu0 * (0.9 * 500 + 0.1) * 100});
}

TEST_CASE("a table in the model, with its options") {
  const std::string table = "bh: [[0, 0], [100, 1], [1100, 1.5]]";
  CHECK(b_under(600, table + ", interpolation: linear") == Near{1.25});
  CHECK(b_under(600, table) > 1.3);  // the default is cubic, and rounds the knee
  CHECK(b_under(100, table + ", stacking_factor: 0.5") == Near{0.5 + 0.5 * mu0 * 100});
}

TEST_CASE("a table and a stacking factor follow their parameters from point to point") {
  Session session(model_from(R"(
parameters: {top: 1, fill: 1}
materials: {m: {bh: [[100, top]], stacking_factor: fill}}
network:
  - {type: mmf_source, from: b, to: a, value: 50}
  - {name: it, type: rectangle, from: a, to: b, length: 1000, width: 1, depth: 1, material: m})"));
  CHECK(session.solve()["branches.it.b"] == Near{0.5});
  CHECK(session.solve({{"top", 1.5}})["branches.it.b"] == Near{0.75});
  CHECK(session.solve({{"top", 1.5}, {"fill", 0.8}})["branches.it.b"] == Near{0.6 + 0.2 * mu0 * 50});
}

TEST_CASE("a magnet is given by its recoil permeability or by its coercivity") {
  CHECK(b_under(-2e5, "br: 1.2, mu_r: 1.05", "magnet") == Near{1.2 - mu0 * 1.05 * 2e5});
  CHECK(b_under(-4.5e5, "br: 1.2, hc: 9e5", "magnet") == Near{0.6});
  CHECK(b_under(-4.5e5, "br: 1.2, hc: -9e5", "magnet") == Near{0.6});
}

TEST_CASE("heat lowers a magnet's remanence from 20 C on, and leaves its recoil permeability") {
  CHECK(b_under(-1e5, "br: 1.2, mu_r: 1.05, temperature: 120, temperature_coefficient: -0.0012", "magnet") ==
        Near{1.2 * 0.88 - mu0 * 1.05 * 1e5});
  CHECK(b_under(0, "base: NdFeB, temperature: 70", "magnet") == Near{1.2 * 0.95});
  CHECK(b_under(0, "base: NdFe30, temperature: -30, temperature_coefficient: -0.002", "magnet") == Near{1.1 * 1.1});
}

TEST_CASE("an anisotropic material keeps both permeabilities, and a branch refuses it") {
  const std::string tube = "type: rectangle, length: 1, width: 1, depth: 1";
  const SharedModel model = probe(tube, "materials: {m: {mu_r: [1001, 11], stacking_factor: 0.5}}");
  Warnings warnings;
  const Material material = model->material({.text = "m"})->evaluate({}, warnings);
  CHECK(material.mu_r.value == Near{501});
  CHECK(material.mu_r_y.value_or(0).value == Near{6});
  CHECK(refusal([&] { permeance_of(tube + ", material: m", "materials: {m: {mu_r: [1000, 10]}}"); }) ==
        Containing{"model.yaml:8: 'm' has a 'mu_r' along x and one along y"});
  CHECK(refusal([&] { probe(tube, "materials: {m: {mu_r: [1, 2, 3]}}"); }) == Containing{"[along x, along y]"});
  CHECK(refusal([&] { probe(tube, "materials: {m: {mu_r: [1, 0]}}"); }) == Containing{"'mu_r' must be positive"});
}

TEST_CASE("no built-in steel passes its alloy's saturation without a warning") {
  const std::map<std::string, double> alloys{
      {"Vacoflux50", 2.35}, {"MuMetall", 0.8}, {"Permenorm3601K3", 1.3}, {"X6Cr17", 1.7}};
  for (const LibraryMaterial& steel : material_library()) {
    if (!steel.table) continue;
    const double saturation = alloys.contains(steel.name) ? alloys.at(steel.name) : 2.15;
    for (const double fill : {1.0, 0.9}) {
      Session session(
          probe("type: rectangle, length: 1000, width: 10, depth: 10, material: m",
                "materials: {m: {base: " + steel.name + ", stacking_factor: " + std::to_string(fill) + "}}"));
      for (const double h : {-3e6, 1e2, 1e3, 1e4, 2e4, 5e4, 1e5, 3e5}) {
        INFO(steel.name, " at ", h);
        const Solution solution = session.solve({{"mmf", h}});
        CHECK(solution.warnings.empty() == (std::abs(solution["branches.it.b"] - mu0 * h) < fill * saturation));
      }
    }
  }
  CHECK(solve(Model::from_file(source_path("tests/faults/dc01-ring.yaml"))).warnings ==
        Containing{"the built-in DC01 is driven past 2.18 T"});
}

TEST_CASE("a model's own material wins over the library's") {
  CHECK(permeance_of("type: rectangle, length: 1, width: 1, depth: 1000, material: M470-50A",
                     "materials: {M470-50A: {mu_r: 7}}") == Near{7 * mu0});
}

}  // namespace emnet::test::material_definition_test
