#include <limits>

#include "interfaces/api/public.hpp"
#include "support/scratch.hpp"

namespace emnet::test::model_test {
namespace {

double b_at(const Model& model, double h) { return Solver(model).set("h", h).solve()["branches.ring.b"]; }

TEST_CASE("a model tells its name and its parameters") {
  const Model model = Model::from_string("emnet: 1\r\nname: m\r\nparameters: {b: 2*a, a: 1.5}\r\nnetwork: []\r\n");
  CHECK(model.name() == "m");
  CHECK(!model.is_drawn());
  CHECK(model.parameter_names() == std::vector<std::string>{"b", "a"});
  CHECK(model.parameter_defaults() == std::vector{3.0, 1.5});
  CHECK(shipped("solenoid").is_drawn());
  CHECK(version() == project_version());
}

TEST_CASE("an error carries its file, line, column and cause, and outlives its model") {
  const Scratch scratch;
  const std::string path = scratch.write("m.yaml", "emnet: 1\nnetwork:\n  - {type: rectangel}\n");
  const Error error = error_of([&] { Solver(Model::from_file(path)).check(); });
  CHECK(error.file() == path);
  CHECK(error.line() == 3);
  CHECK(error.column() == 12);
  CHECK(error.cause() == "unknown type 'rectangel'; did you mean 'rectangle'?");
  CHECK(error.what() == Containing{path + ":3: " + error.cause() + "\n      - {type: rectangel}"});

  const Error missing = error_of([&] { Model::from_file(scratch.path("none.yaml")); });
  CHECK(missing.cause() == Containing{"cannot read"});
  CHECK(missing.line() == 0);
}

TEST_CASE("a packed model holds its tables and their warnings") {
  std::string bytes;
  {
    const Scratch scratch;
    scratch.write("iron.csv", "# \xB5 in Latin-1\nH (kA/m), B (T)\n1, 1\n1, 1.001\n3, 1.5\n");
    const Model model = Model::from_string(ring_of("{bh: iron.csv, interpolation: linear}"), scratch.path(""));
    bytes = model.pack();
  }
  const Model model = Model::unpack(bytes);
  CHECK(b_at(model, 2000) == Near{1.25});
  REQUIRE(model.warnings().size() == 1);
  CHECK(model.warnings()[0] == Containing{"iron.csv:4: "});
  CHECK(model.pack() == bytes);
}

TEST_CASE("version 1 of the packed form stays readable, and damage is refused") {
  const std::string text = ring_of("{bh: t.csv, interpolation: linear}");
  const std::string source = "6\nm.yaml\n" + std::to_string(text.size()) + '\n' + text + '\n';
  const std::string bytes = "emnet pack 1\n1\n1\n" + source + "5\nt.csv\n7\nd/t.csv\n6\n100,1\n\n";
  CHECK(b_at(Model::unpack(bytes), 25) == Near{0.25});

  const auto cause = [](const std::string& given) { return error_of([&] { Model::unpack(given); }).cause(); };
  for (size_t size = 0; size < bytes.size(); ++size) CHECK(cause(bytes.substr(0, size)) != "accepted");
  CHECK(cause(bytes + "x") == Containing{"damaged"});
  CHECK(cause("emnet pack 1\n18446744073709551615\n") == Containing{"damaged"});
  CHECK(cause("emnet pack 2\n") == Containing{"use a later emnet"});
  CHECK(cause(text) == Containing{"not a packed"});
  CHECK(cause("emnet pack 1\n1\n0\n" + source) == Containing{"the packed model does not hold it"});
}

TEST_CASE("a network built in code solves as Hopkinson's law says, whatever its names hold") {
  const std::string coil = "a: \"b\", #\\\n[é]";
  List ladder;
  for (int k = 0; k < 20; ++k) {
    ladder.emplace_back(Map{{"type", "permeance"}, {"from", "null"}, {"to", 1}, {"value", "max(p, 0)/20"}});
  }
  ladder.emplace_back(
      Map{{"type", "mmf_source"}, {"from", 1}, {"to", "null"}, {"value", 0}, {"coil", coil}, {"turns", 10}});
  const Map network{{"emnet", 1},
                    {"parameters", Map{{"p", 1e-6 / 3}}},
                    {"coils", Map{{coil, Map{{"current", 2}}}}},
                    {"bodies", Value()},
                    {"network", ladder}};
  const Model model = Model::from_value(network);
  CHECK(model.parameter_defaults()[0] == 1e-6 / 3);
  CHECK(Solver(model).solve()["coils." + coil + ".flux_linkage"] == Near{200e-6 / 3});
}

TEST_CASE("a model built in code meets the loader's checks") {
  List branches(6, Map{{"type", "permeance"}, {"from", "a"}, {"to", "b"}, {"value", 1}});
  branches[4] = Map{{"type", "permeance"}, {"from", "a"}, {"to", "b"}, {"value", -1}};
  const Error error = error_of([&] { Solver(Model::from_value(Map{{"emnet", 1}, {"network", branches}})).solve(); });
  CHECK(error.cause() == "'value' must not be negative, but is -1");
  CHECK(error.what() == Containing{"{type: permeance, from: a, to: b, value: -1}"});
  CHECK(error.line() == 8);
  CHECK(error_of([] { Model::from_value(Map{{"emnet", 1}, {"emnet", 1}}); }).cause() == Containing{"appears twice"});
  CHECK(error_of([] { List{std::numeric_limits<double>::infinity()}.clear(); }).cause() == Containing{"finite"});
}

}  // namespace
}  // namespace emnet::test::model_test
