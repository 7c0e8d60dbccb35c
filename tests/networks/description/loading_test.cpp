#include <bit>
#include <cmath>
#include <random>

#include "base/core/constants.hpp"
#include "networks/description/model_yaml.hpp"
#include "support/checks.hpp"
#include "support/solving.hpp"

namespace emnet::test::loading_test {
namespace {

description::Model gapped_core() {
  description::Model core{.units = description::Units{"mm"}, .parameters = {{"i", 2}, {"gap", 0.5}}};
  core.materials["iron: \"soft\""].mu_r = 1000;
  core.coils["no"].current = "i";
  core.bodies["jaw"].translate = {0, "gap"};
  description::Branch iron{.type = "rectangle", .from = "a", .to = "b", .material = "iron: \"soft\""};
  iron.inputs = {{"length", 200}, {"width", 10}, {"depth", "2 cm"}};
  description::Branch gap{.type = "rectangle", .from = "b", .to = "a", .inputs = iron.inputs};
  gap.inputs["length"] = "max(gap, 0.01)";
  iron.coils["no"] = 100;
  core.network = {iron, gap};
  return core;
}

constexpr const char* ring_text = R"(# A ring.
emnet: 1

parameters: {i: 1}
coils: {A: {current: i}}
network:
  - {type: rectangle, from: a, to: a, coil: A, turns: 1, width: 1, depth: 1,
     length: 1 - 4*i}
)";

std::string refused(const description::Model& model) {
  return refusal([&] { solve(Model::from_description(model, "new.yaml")->with_free_currents()); });
}

}  // namespace

TEST_CASE("a network that is described from nothing has the flux and the force of Ampere's law") {
  const SharedModel model = Model::from_description(gapped_core(), "folder/core.yaml");
  const double area = 10e-3 * 20e-3;
  const double b = mu0 * 100 * 2 / (0.5e-3 + 0.2 / 1000);
  const Solution solution = solve(model);
  CHECK(model->name() == "core");
  CHECK(solution["coils.no.flux_linkage"] == Near{100 * b * area});
  CHECK(solution["bodies.jaw.force_y"] == Near{-b * b * area / (2 * mu0)});
  CHECK(model->source().text == write_model(gapped_core()));
}

TEST_CASE("a round magnet that is described from nothing has half its remanence inside") {
  description::Model magnet;
  magnet.materials["hard"] = {.br = 1.2, .mu_r = 1};
  magnet.geometry = {.kind = "planar", .depth = 1};
  magnet.geometry->regions.push_back({.circle = description::Circle{0.01}, .material = "hard", .magnetization = 90});
  magnet.geometry->probes["inside"].at = {0.002, 0};
  CHECK(write_model(magnet, "From C++.") == R"(# From C++.
emnet: 1
materials:
  hard: {br: 1.2, mu_r: 1}
geometry:
  kind: planar
  depth: 1
  regions:
    - {circle: {r: 0.01}, material: hard, magnetization: 90}
  probes:
    inside: {at: [0.002, 0]}
)");
  CHECK(solve(Model::from_description(magnet, "magnet.yaml"))["probes.inside.b_y"] == Near{0.6, 1e-2});
}

TEST_CASE("any number is written so that it is read again to the last bit") {
  std::mt19937_64 random(14);
  std::vector<double> numbers{0.1, 1.0 / 3, 1e22, 5e-324, -1.7976931348623157e308};
  while (numbers.size() < 300) {
    if (const auto number = std::bit_cast<double>(random()); std::isfinite(number)) numbers.push_back(number);
  }
  description::Model core = gapped_core();
  core.parameters = {};
  for (const double number : numbers) core.parameters["p" + std::to_string(core.parameters.size())] = number;
  core.parameters["i"] = core.parameters.find("p0")->number().value();
  core.bodies.erase("jaw");
  std::vector<Dual> values;
  Model::from_description(core, "core.yaml")->parameters().evaluate({}, {}, values);
  for (size_t k = 0; k < numbers.size(); ++k) CHECK(values[k].value == numbers[k]);
  CHECK(values.back().value == 0.1);
  CHECK(refusal([] { description::Value(std::nan("")); }) == Containing{"must be finite"});
}

TEST_CASE("an error points to where the value came from, even when the description is gone") {
  const SharedModel model = Model::from_description(description::read_model({"ring.yaml", ring_text}), "new.yaml");
  CHECK(refusal([&] { solve(model); }) == "ring.yaml:8: 'length' must not be negative, but is -3");

  description::Model ring = description::read_model({"ring.yaml", ring_text});
  CHECK(refused(ring) == "ring.yaml:8: 'length' must not be negative, but is -3");
  ring.network[0].inputs["length"] = -1;
  CHECK(refused(ring) == "new.yaml (generated):6: 'length' must not be negative, but is -1");
  ring.network[0].inputs["length"] =
      description::Value(-2).from({std::make_shared<SourceFile>(SourceFile{"a.fem"}), 40});
  CHECK(refused(ring) == "a.fem:40: 'length' must not be negative, but is -2");
  ring.network[0].inputs.erase("length");
  CHECK(refused(ring) == "ring.yaml:7: the key 'length' is missing");
}

TEST_CASE("descriptions are equal if they say the same") {
  description::Model core = gapped_core();
  CHECK((core == description::read_model({"core.yaml", write_model(core)})));
  core.network[1].inputs["width"] = 11;
  CHECK((core != gapped_core()));
}

}  // namespace emnet::test::loading_test
