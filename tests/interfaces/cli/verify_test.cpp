#include <filesystem>

#include "support/checks.hpp"
#include "support/fem_table.hpp"
#include "support/scratch.hpp"

namespace emnet::test::verify_test {
namespace {

namespace fs = std::filesystem;

/// Verifies a shipped model at a row of its FEM table, and holds GetDP's results to 0.3% of that row's.
Outcome check_against_table(const std::string& model, size_t row) {
  CAPTURE(model);
  const Values expected = fem_rows(model).at(row);
  std::vector<std::string> arguments{"verify", source_path("models/" + model + ".yaml"), "-o", "fem.csv"};
  for (const auto& [name, value] : expected) {
    if (name.find('.') == std::string::npos) arguments.push_back("--vary=" + name + "=" + std::to_string(value));
  }
  const Scratch scratch;
  Outcome outcome = scratch.emnet(arguments);
  CAPTURE(outcome.err);
  REQUIRE(outcome.status == 0);
  const Table table(read_text_file(scratch.path("fem.csv")));
  Values found;
  for (size_t k = 0; k < table.header().size(); ++k) found[table.header()[k]] = table.number(table.rows().at(0), k);
  double strongest = 0;
  for (const auto& [path, value] : expected) {
    if (path.ends_with("flux_linkage")) strongest = std::max(strongest, std::abs(value));
  }
  for (const auto& entry : expected) {
    CAPTURE(entry.first);
    // As in compare, a weak mutual linkage counts against a fifth of the strongest.
    const double least = entry.first.ends_with("flux_linkage") ? 0.2 * strongest : 0;
    CHECK(found.at(entry.first) == Near{entry.second, 0, 0.003 * std::max(std::abs(entry.second), least)});
  }
  return outcome;
}

/// Runs `verify` with the scratch folder's `bin` as the whole PATH, and its `tmp` for temporary files.
Outcome verify_with_own_programs(const Scratch& scratch) {
  fs::create_directory(scratch.path("tmp"));
  Outcome outcome = scratch.run("env", {"PATH=" + scratch.path("bin"), "TMPDIR=" + scratch.path("tmp"), emnet_program(),
                                        "verify", source_path("models/solenoid.yaml")});
  CHECK(fs::is_empty(scratch.path("tmp")));
  return outcome;
}

void write_program(const Scratch& scratch, const std::string& name, const std::string& script) {
  fs::permissions(scratch.write("bin/" + name, "#!/bin/sh\n" + script + "\n"), fs::perms::owner_all);
}

}  // namespace

TEST_CASE("GetDP agrees with the table of a planar model") {
  const Outcome outcome = check_against_table("magnet-pair", 1);
  CHECK(outcome.out == Containing{"bodies.upper.torque"});
  CHECK(outcome.out == Containing{"time: emnet "});
  CHECK(outcome.out == Containing{"within the limit of 1%"});
}

TEST_CASE("GetDP agrees with the tables of axisymmetric models, with moving iron and with a moving coil") {
  check_against_table("solenoid", 2);
  check_against_table("voice-coil", 1);
}

TEST_CASE("GetDP agrees with the table of a rotary model, whose cancelling forces are not compared") {
  CHECK(check_against_table("srm-6-4", 2).out == Containing{"cancel: bodies.rotor.force_x, bodies.rotor.force_y\n"});
}

TEST_CASE("verify exits with 1 over its limit, and names the worst point") {
  const Outcome outcome = Scratch().emnet(
      {"verify", source_path("models/magnet-pair.yaml"), "--vary", "h=2,3", "--mesh-size", "6", "--limit", "0.001%"});
  CHECK(outcome.status == 1);
  CHECK(outcome.out == Containing{" h="});
  CHECK(outcome.out == Containing{"over the limit of 0.001%"});
}

TEST_CASE("without its programs, verify says how to install them") {
  const Outcome outcome = verify_with_own_programs(Scratch());
  CHECK(outcome.status == 2);
  CHECK(outcome.err == Containing{"apt-get install gmsh getdp"});
}

TEST_CASE("a program that fails is reported") {
  const Scratch scratch;
  const auto complaint = [&](const std::string& program, const std::string& script) {
    write_program(scratch, program, script);
    const Outcome outcome = verify_with_own_programs(scratch);
    CHECK(outcome.status == 1);
    CHECK(outcome.out.empty());
    return outcome.err;
  };
  CHECK(complaint("gmsh", "echo 'Error: no room'; echo bye; exit 3") ==
        Containing{"gmsh failed with status 3: Error: no room"});
  CHECK(complaint("gmsh", "true") == Containing{"gmsh wrote no mesh"});
  write_program(scratch, "gmsh", "echo '$Nodes 6' >\"$4\"");
  CHECK(complaint("getdp", "kill -TERM $$") == Containing{"getdp was ended by signal 15"});
  CHECK(complaint("getdp", "true") == Containing{"getdp wrote no results"});
  CHECK(complaint("getdp", "echo converged 0 >\"${1%/*}/results.txt\"") == Containing{"getdp did not converge"});
  CHECK(complaint("getdp", "echo converged 1 a 1 1 b nan 1 >\"${1%/*}/results.txt\"") == Containing{"not a number"});
}

TEST_CASE("names are only comments in the exported files") {
  const Scratch scratch;
  scratch.write("names.yaml", R"(emnet: 1
name: "evil\nError(\"x\");"
units: {length: mm}
coils:
  'evil"]; Error["%s"]; /*': {current: 5}
bodies:
  'evil $(x), \': {}
geometry:
  kind: axisymmetric
  regions:
    - {name: "evil\nError(\"x\");", rectangle: {x: [5, 9], y: [0, 4]}, coil: 'evil"]; Error["%s"]; /*', turns: 10}
    - {rectangle: {x: [0, 4], y: [5, 9]}, material: NdFeB, magnetization: 90, body: 'evil $(x), \'}
)");
  const Outcome exported = scratch.emnet({"export", "names.yaml", "--to", "getdp", "-o", "new/folder"});
  CAPTURE(exported.err);
  REQUIRE(exported.status == 0);
  const std::string text = scratch.read("new/folder/model.geo") + scratch.read("new/folder/model.pro");
  CHECK(text == Containing{"// evil"});
  for (size_t at = text.find("evil"); at != std::string::npos; at = text.find("evil", at + 1)) {
    CHECK(text.rfind("//", at) > text.rfind('\n', at));
    CHECK(text.find_first_of("\"\\*$%;\n", at) == text.find('\n', at));
  }
  CHECK(text.find("\nError") == std::string::npos);
  const Outcome verified = scratch.emnet({"verify", "names.yaml"});
  CAPTURE(verified.err);
  CHECK(verified.status == 0);
  CHECK(verified.out == Containing{"bodies.evil $(x), \\.force_y"});
}

TEST_CASE("what finite elements cannot do is bad input") {
  const Scratch scratch;
  const std::string lumped = source_path("models/c-core.yaml");
  const std::string drawn = source_path("models/solenoid.yaml");
  const auto error_of = [&](const std::vector<std::string>& arguments) {
    const Outcome outcome = scratch.emnet(arguments);
    CHECK(outcome.status == 2);
    return outcome.err;
  };
  CHECK(error_of({"verify", lumped}) == Containing{"need a model with a 'geometry'"});
  CHECK(error_of({"verify", drawn, "--mesh-size", "nan"}) == Containing{"give a factor from"});
  CHECK(error_of({"verify", drawn, "--vary", "gap=-1,1"}) == Containing{"at gap=-1: "});
  CHECK(error_of({"export", drawn, "--to", "getdp"}) == Containing{"name a folder"});
  CHECK(error_of({"export", lumped, "--to", "spice", "--mesh-size", "2"}) == Containing{"no effect with --to spice"});
  CHECK(scratch.file_count() == 0);
}

}  // namespace emnet::test::verify_test
