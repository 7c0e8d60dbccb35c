#include "base/core/text.hpp"
#include "base/io/table.hpp"
#include "materials/library/library.hpp"
#include "support/checks.hpp"
#include "support/json.hpp"
#include "support/netlist.hpp"
#include "support/project.hpp"
#include "support/scratch.hpp"

namespace emnet::test::commands_test {
namespace {

const std::string c_core = source_path("models/c-core.yaml");
const std::string bsrm = source_path("models/bsrm-paper.yaml");

/// The C-core's closed form, for a gap in mm.
double c_core_linkage(double current, double gap) {
  const double outside = mu0 * 0.1 / gap + 4e-8 * pi / 9;
  return 500 * 500 * current / (0.359 / (1000 * mu0 * 1e-4) + 1 / outside);
}

std::vector<std::string> column(const std::string& csv, const std::string& name) {
  const Table table({"output", csv});
  const size_t index = std::ranges::find(table.header(), name) - table.header().begin();
  std::vector<std::string> cells;
  for (const Table::Row& row : table.rows()) cells.push_back(row.cells.at(index));
  return cells;
}

std::string cells(const std::string& csv, const std::string& name) { return joined(column(csv, name), " "); }

}  // namespace

TEST_CASE_FIXTURE(Scratch, "--version and --help go to standard output") {
  CHECK(emnet({"--version"}).out == "emnet " + project_version() + "\n");
  const Outcome help = emnet({"--help"});
  CHECK(help.status == 0);
  CHECK(help.out == Containing{"Examples:"});
  CHECK(help.out == Containing{"materials"});
  for (const std::string command : {"solve", "sweep", "compare", "check", "export"}) {
    CHECK(help.out == Containing{command});
    CHECK(emnet({command, "--help"}).out == Containing{"Example:\n  emnet " + command});
  }
}

TEST_CASE_FIXTURE(Scratch, "solve prints tables with units") {
  const Outcome outcome = emnet({"solve", c_core});
  CHECK(outcome.status == 0);
  CHECK(outcome.err.empty());
  for (const std::string part : {"flux_linkage (Wb)", "0.0374", "force_y (N)", "-18.06", "torque (N m)", "b (T)"}) {
    CHECK(outcome.out == Containing{part});
  }
}

TEST_CASE_FIXTURE(Scratch, "solve --json prints one object, by either method") {
  for (const std::string method : {"newton", "sor"}) {
    const Outcome outcome = emnet({"solve", "--set", "i=-2", c_core, "--set", "gap=1/2", "--json", "--method", method});
    CHECK(outcome.status == 0);
    const auto numbers = json_numbers(outcome.out);
    CHECK(numbers.at("converged") == 1);
    CHECK(numbers.contains("iterations"));
    CHECK(numbers.at("coils.main.current") == -2);
    CHECK(numbers.at("coils.main.flux_linkage") == Near{c_core_linkage(-2, 0.5)});
    CHECK(numbers.at("coenergy") == Near{c_core_linkage(2, 0.5)});
    CHECK(numbers.contains("branches.gap.b"));
    CHECK(!numbers.contains("branches.leakage.b"));
  }
}

TEST_CASE_FIXTURE(Scratch, "a solve that does not converge exits with 1 and gives no results") {
  const Outcome outcome = emnet({"solve", bsrm, "--json", "--max-iterations", "1"});
  CHECK(outcome.status == 1);
  CHECK(outcome.err == Containing{"not converged"});
  CHECK(json_numbers(outcome.out).at("converged") == 0);
  CHECK(!json_numbers(outcome.out).contains("coenergy"));
}

TEST_CASE_FIXTURE(Scratch, "a B-H file is found beside its model, and warnings stay off standard output") {
  write("project/steel.csv", "H,B\n100,1\n110,0.999\n1000,1.5\n");
  write("project/bar.yaml", R"(emnet: 1
materials: {steel: {bh: steel.csv}}
coils: {A: {current: 1e4}}
network: [{name: bar, type: rectangle, from: a, to: a, length: 1, width: 1, depth: 1, material: steel, coil: A, turns: 1}])");
  const Outcome outcome = emnet({"solve", "project/bar.yaml", "--json"});
  CHECK(outcome.status == 0);
  CHECK(json_numbers(outcome.out).at("branches.bar.b") == Near{1.5 + 9000 * mu0});
  CHECK(outcome.err == Containing{"warning: project/steel.csv:3:"});
  CHECK(outcome.err == Containing{"warning: project/bar.yaml:2: the material 'steel'"});
}

TEST_CASE_FIXTURE(Scratch, "sweep writes the varied parameters and then the results") {
  const Outcome outcome = emnet({"sweep", c_core, "--vary", "gap=0.1:0.1:0.3", "--vary", "i=1,-2"});
  CHECK(outcome.status == 0);
  CHECK(outcome.err.empty());
  CHECK(outcome.out.starts_with("gap,i,converged,iterations,"));
  CHECK(cells(outcome.out, "gap") == "0.1 0.1 0.2 0.2 0.3 0.3");
  CHECK(cells(outcome.out, "i") == "1 -2 1 -2 1 -2");
  CHECK(std::stod(column(outcome.out, "coils.main.flux_linkage").at(3)) == Near{c_core_linkage(-2, 0.2)});
}

TEST_CASE_FIXTURE(Scratch, "sweep writes the map of the BSRM to a file") {
  const Outcome outcome =
      emnet({"sweep", bsrm, "--vary", "theta=0:0.25:22.5", "--vary", "ia=1:1:10", "-o", "bsrm.csv"});
  CHECK(outcome.status == 0);
  CHECK(outcome.out.empty());
  CHECK(column(read("bsrm.csv"), "converged") == std::vector<std::string>(910, "true"));
  CHECK(file_count() == 1);
}

TEST_CASE_FIXTURE(Scratch, "sweep crosses a file of points with a range, and keeps to --only") {
  write("points.csv", "gap;coenergy\r\n2;9\r\n0.5;9\r\n");
  const Outcome outcome =
      emnet({"sweep", c_core, "--points", "points.csv", "--vary", "i=3,4", "--only", "coils.*.flux_linkage"});
  CHECK(outcome.status == 0);
  CHECK(outcome.out.starts_with("gap,i,converged,iterations,residual,coils.main.flux_linkage\n"));
  CHECK(cells(outcome.out, "gap") == "2 2 0.5 0.5");
  CHECK(std::stod(column(outcome.out, "coils.main.flux_linkage").at(2)) == Near{c_core_linkage(3, 0.5)});
}

TEST_CASE_FIXTURE(Scratch, "a point that fails is marked, and the others are kept") {
  const Outcome outcome = emnet({"sweep", c_core, "--vary", "gap=-1,1,-2,2", "--vary", "i=1e300,1", "--threads", "2"});
  CHECK(outcome.status == 1);
  CHECK(cells(outcome.out, "converged") == "false false false true false false false true");
  CHECK(column(outcome.out, "coils.main.flux_linkage").at(2).empty());
  CHECK(std::stod(column(outcome.out, "coils.main.flux_linkage").at(7)) == Near{c_core_linkage(1, 2)});
  CHECK(outcome.err == Containing{"at gap=-2 i=1: " + c_core + ":14: 'length' must not be negative"});
  CHECK(outcome.err == Containing{"6 of 8 points failed"});
  const std::vector<std::string> lines = split(trimmed(outcome.out), '\n');
  for (const std::string& line : lines) CHECK(split(line, ',').size() == split(lines[0], ',').size());
}

TEST_CASE_FIXTURE(Scratch, "bad input leaves an output file as it was, and an input is never the output") {
  write("out.csv", "gap\n1\n");
  CHECK(emnet({"sweep", c_core, "--vary", "gap=-1,-2", "-o", "out.csv"}).status == 2);
  CHECK(emnet({"sweep", c_core, "--vary", "gap=1", "--only", "nothing", "-o", "out.csv"}).status == 2);
  CHECK(emnet({"export", c_core, "--to", "spice", "--set", "gap=-1", "-o", "out.csv"}).status == 2);
  CHECK(emnet({"sweep", c_core, "--points", "out.csv", "-o", "./out.csv"}).status == 2);
  CHECK(read("out.csv") == "gap\n1\n");
  CHECK(file_count() == 1);
}

TEST_CASE_FIXTURE(Scratch, "compare passes within its limit and exits with 1 beyond it") {
  write("near.csv", "i,coils.main.flux_linkage,bodies.jaw.force_y\n1.5,0.03743,-18.06\n-3,-0.07486,-72.25\n");
  CHECK(emnet({"compare", c_core, "near.csv"}).status == 0);
  write("far.csv", "i,coils.main.flux_linkage\n1.5,0.03743\n3,0.0788\n");
  const Outcome outcome = emnet({"compare", c_core, "far.csv"});
  CHECK(outcome.status == 1);
  CHECK(outcome.out == Containing{"worst error 5.00%"});
  CHECK(emnet({"compare", c_core, "far.csv", "--limit", "6%"}).status == 0);
}

TEST_CASE_FIXTURE(Scratch, "compare takes another program's headers and units") {
  write("bench.csv", "Run,Current [mA],gap (mm),Pull [kN]\nfirst,1500,1,0.01806\n");
  const auto with = [&](const std::string& map) {
    return emnet({"compare", c_core, "bench.csv", "--map", "Run=", "--map", "Current=i", "--map", map});
  };
  const Outcome outcome = with("Pull [kN]=-bodies.jaw.force_y");
  CHECK(outcome.status == 0);
  CHECK(outcome.err == Containing{"1 mA in column 'Current [mA]'"});
  CHECK(with("Pull=bodies.jaw.force_y").status == 1);
  CHECK(with("Pull=bodies.jaw.torque").status == 2);
}

TEST_CASE_FIXTURE(Scratch, "compare reads what sweep writes, and fails where a point does not converge") {
  REQUIRE(emnet({"sweep", bsrm, "--vary", "theta=1,5", "-o", "own.csv"}).status == 0);
  CHECK(emnet({"compare", bsrm, "own.csv", "--limit", "0.0001%"}).status == 0);
  const Outcome outcome = emnet({"compare", bsrm, "own.csv", "--max-iterations", "1"});
  CHECK(outcome.status == 1);
  CHECK(outcome.err == Containing{"own.csv:3: not converged"});
}

TEST_CASE_FIXTURE(Scratch, "check gives the network's size and the parameters' values") {
  const Outcome outcome = emnet({"check", bsrm, "--set", "gap_outer=0.375"});
  CHECK(outcome.status == 0);
  CHECK(outcome.out == Containing{"is valid: 93 nodes"});
  CHECK(outcome.out == Containing{"47.125"});  // r_rotor
}

TEST_CASE_FIXTURE(Scratch, "export writes a netlist that ngspice solves") {
  REQUIRE(emnet({"export", c_core, "--to", "spice", "--set", "gap=2", "-o", "core.cir"}).status == 0);
  CHECK(ngspice_fluxes(read("core.cir")).at("branches.core.flux") == Near{c_core_linkage(1.5, 2) / 500, 1e-5});
}

TEST_CASE_FIXTURE(Scratch, "materials lists each built-in one with its source") {
  const Outcome outcome = emnet({"materials"});
  CHECK(outcome.status == 0);
  const std::vector<std::string> lines = split(outcome.out, '\n');
  for (const LibraryMaterial& material : material_library()) {
    CAPTURE(material.name);
    CHECK(std::ranges::any_of(lines, [&](const std::string& line) {
      return line.starts_with(material.name + ' ') &&
             line.ends_with(material.source + (material.caveat.empty() ? "" : "; unlike its grade"));
    }));
  }
}

TEST_CASE_FIXTURE(Scratch, "awkward names stay text in JSON, in a CSV and in a netlist") {
  write("odd.yaml", R"(emnet: 1
name: "title\nR99 n1 0 1e-9\\\\"
parameters: {i: 3}
coils: {"=SUM(1;2),\"x\"": {current: i}}
network:
  - {name: "one\n.end", type: permeance, from: "0", to: "gnd\rR98 n1 0 1e-9", value: 2e-6, coil: "=SUM(1;2),\"x\"", turns: 1}
  - {name: "two\\\\", type: permeance, from: "gnd\rR98 n1 0 1e-9", to: "0", value: 2e-6})");
  CHECK(json_numbers(emnet({"solve", "odd.yaml", "--json"}).out).at("branches.one\n.end.flux") == Near{3e-6});

  const Outcome swept = emnet({"sweep", "odd.yaml", "--vary", "i=5", "--only", "coils"});
  CHECK(std::stod(column(swept.out, "coils.=SUM(1;2),\"x\".flux_linkage").at(0)) == Near{5e-6});

  const auto fluxes = ngspice_fluxes(emnet({"export", "odd.yaml", "--to", "spice"}).out);
  CHECK(fluxes.at("branches.one .end.flux") == Near{3e-6, 1e-5});
  CHECK(fluxes.at("branches.two\\\\.flux") == Near{3e-6, 1e-5});
}

}  // namespace emnet::test::commands_test
