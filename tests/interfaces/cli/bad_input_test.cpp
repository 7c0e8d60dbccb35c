#include <algorithm>

#include "base/core/text.hpp"
#include "support/checks.hpp"
#include "support/project.hpp"
#include "support/scratch.hpp"

namespace emnet::test::bad_input_test {
namespace {

/// A model whose last line is at fault.
struct BadModel {
  std::string text, cause;
};

const std::string loop = "emnet: 1\nnetwork:\n  - {type: permeance, from: a, to: a, value: 1}\n";

std::string section(const std::string& line) { return loop + line; }

std::string entry(const std::string& keys, const std::string& sections = "") {
  return sections + "\n" + loop + "  - {" + keys + "}";
}

std::string branch(const std::string& keys, const std::string& sections = "") {
  return entry("from: a, to: a, " + keys, sections);
}

std::string material(const std::string& keys, const std::string& type = "rectangle") {
  return branch("type: " + type + ", length: 1, width: 1, depth: 1, material: m") + "\nmaterials: {m: {" + keys + "}}";
}

std::string teeth(const std::string& keys, const std::string& row) {
  return entry("type: tooth_gap, gap: 1, depth: 1, " + keys + ", from: {node: a, " + row + "}, to: {node: a, " + row +
               "}");
}

void check_refused(const Outcome& outcome, const std::string& start, const std::string& cause) {
  CHECK(outcome.status == 2);
  CHECK(outcome.out.empty());
  const std::string message = split(outcome.err, '\n').front();
  CHECK(message == Containing{"error: " + start});
  CHECK(message == Containing{cause});
}

void check_models(const std::vector<BadModel>& models) {
  const Scratch scratch;
  for (const BadModel& model : models) {
    CAPTURE(model.text);
    scratch.write("bad.yaml", model.text);
    const std::string place = "bad.yaml:" + std::to_string(1 + std::ranges::count(model.text, '\n')) + ": ";
    for (const char* command : {"solve", "check"})
      check_refused(scratch.emnet({command, "bad.yaml"}), place, model.cause);
  }
}

}  // namespace

TEST_CASE("a fault in a model's sections gives its file, line and cause") {
  check_models({
      {"network: []", "not an emnet model"},
      {"name: later\nemnet: 2", "format version 2"},
      {"emnet: 1", "exactly one of 'network' and 'geometry'"},
      {"emnet: 1\nnetwork: []", "no branches"},
      {"emnet: 1\nnetwork: {type: permeance}", "must be a list"},
      {"emnet: 1\nnetwork:\n\t- {}", "not valid YAML"},
      {section("paramters: {}"), "did you mean 'parameters'"},
      {section("units: {length: inch}"), "unknown unit 'inch'"},
      {section("parameters: {a: b, b: c, c: b}"), "depends on itself"},
      {section("parameters: {gap: 1, width: 2*gapp}"), "did you mean 'gap'"},
      {section("parameters: {air-gap: 1}"), "cannot name a parameter"},
      {section("parameters: {coenergy: 1}"), "names a result"},
      {section("parameters: {a: 1/0}"), "not a finite number"},
      {section("parameters:\n  a: 0,5"), "a decimal needs a point"},
      {section("parameters:\n  a:"), "must be a number"},
      {section("coils: {A: {}}"), "'current' is missing"},
      {section("coils: {A: {current: 1, turns: 5}}"), "unknown key 'turns'"},
      {section("bodies: {b: {translate: 1}}"), "a list of two values"},
      {section("bodies: {b: {pivot: [1, 1]}}"), "no effect in a network"},
      {section("parameters: {x: 1}\nbodies: {b: {translate: [x, x]}}"), "no other coordinate names"},
      {section("parameters: {x: 1, y: 1}\nbodies: {b: {rotate: x + y}}"), "name one parameter"},
  });
}

TEST_CASE("a fault in a material gives its file, line and cause") {
  check_models({
      {material(""), "needs one of"},
      {material("mu_r: 0"), "must be positive"},
      {material("mu_r: 5, stacking_factor: 95"), "at most 1"},
      {material("mu_r: 5, interpolation: linear"), "no effect"},
      {material("bh: absent.csv"), "cannot read 'absent.csv'"},
      {material("bh: []"), "no rows"},
      {material("bh: [[0, 0], [1.5, 900]]"), "give H in A/m first"},
      {material("base: M470-50"), "did you mean 'M470-50A'"},
      {material("br: 1.2", "magnet"), "exactly one of 'mu_r' and 'hc'"},
      {material("br: 1.2, hc: 900", "magnet"), "in A/m"},
      {material("base: NdFe30, temperature: 80", "magnet"), "without a 'temperature_coefficient'"},
      {material("base: NdFe30, temperature: 80, temperature_coefficient: -0.12", "magnet"), "not a percentage"},
      {section("materials: {unused: {mu_r: -5}}"), "must be positive"},
  });
}

TEST_CASE("a fault in a branch gives its file, line and cause") {
  const std::string box = "type: rectangle, length: 1, width: 1, depth: 1";
  const std::string coil = "coils: {main: {current: 1}}";
  check_models({
      {branch("type: rectangel"), "did you mean 'rectangle'"},
      {branch("tpye: rectangle"), "did you mean 'type'"},
      {branch("type: rectangle, length: 1, width: 1"), "'depth' is missing"},
      {branch("type: rectangle, length: 1 mA, width: 1, depth: 1"), "must be a length, but is a current"},
      {branch("type: rectangle, length: 1, width: -1, depth: 1"), "'width' must not be negative"},
      {branch("type: rectangle, length: 0, width: 0, depth: 1"), "neither length nor section"},
      {branch(box + ", material: M470-5OA"), "did you mean 'M470-50A'"},
      {branch(box + ", material: NdFeB"), "needs 'type: magnet'"},
      {branch(box + ", material: [air, air]"), "there is no repeat here"},
      {branch(box + ", coil: mian, turns: 1", coil), "did you mean 'main'"},
      {branch(box + ", coil: main", coil), "'coil' and 'turns' go together"},
      {branch(box + ", name: same, repeat: {index: k, count: 2}"), "two branches are named 'same'"},
      {branch(box + ", name: 'b{1/2}'"), "needs a whole number"},
      {branch(box + ", repeat: {index: k, count: -1}"), "must not be negative"},
      {branch(box + ", repeat: {index: k, count: 1e9}"), "over 2 million entries"},
      {branch("type: magnet, length: 1, width: 1, depth: 1"), "needs a magnet material"},
      {branch("type: permeance, value: 1, material: air"), "'material' has no effect"},
      {branch("type: sector, r: [2, 1], angle: 9, depth: 1"), "the first is the larger"},
      {branch("type: sector, r: [1, 2], angle: 400, depth: 1"), "more than a full turn"},
      {branch("type: sector, r: [1, 2], angle: 9, depth: 1, flux: radail"), "did you mean 'radial'"},
      {branch("type: mmf_source, value: 1"), "a loop that has no reluctance"},
      {entry("type: flux_source, from: a, to: b, value: 1, repeat: {index: k, count: 2}"), "no way back"},
      {branch("type: permeance, value: sqrt(x)", "parameters: {x: 0}\nbodies: {b: {rotate: x}}"),
       "no finite derivative"},
      {branch("type: tooth_gap, radius: 9, gap: 1, depth: 1"), "must describe a row"},
      {teeth("radius: 9", "count: 6, arc: 61"), "wider than their pitch"},
      {teeth("radius: 9", "count: 0, arc: 9"), "at least 1"},
      {teeth("radius: 9", "count: 6, arc: 9, reach: 1"), "'reach' has no effect"},
      {teeth("radius: 9", "count: 6, arc: 9, index: 2k"), "'index' must be a name"},
      {teeth("radius: 9, position: 1", "count: 6, arc: 9"), "'position' has no effect"},
      {teeth("radius: 9, eccentricity: [1, 0]", "count: 6, arc: 9"), "the rotor touches the stator"},
  });
}

TEST_CASE_FIXTURE(Scratch, "a fault on the command line or in a table names its cause") {
  const std::string model = source_path("models/c-core.yaml");
  write("cell.csv", "gap\n1\nabc\n");
  write("column.csv", "gapp\n1\n");
  write("bare.csv", "1\n2\n");
  write("result.csv", "gap,coils.mian.flux_linkage\n1,1\n");
  write("point.csv", "gap,coenergy\n1,1\n-1,1\n");
  const std::vector<std::pair<std::vector<std::string>, std::string>> commands{
      {{}, "required"},
      {{"slove", model}, "did you mean 'solve'"},
      {{"solve"}, "MODEL"},
      {{"solve", "absent.yaml"}, "cannot read 'absent.yaml'"},
      {{"solve", "."}, "cannot read '.'"},
      {{"solve", model, "--jsno"}, "--jsno"},
      {{"solve", model, "--method", "gauss"}, "gauss"},
      {{"solve", model, "--tolerance", "nan"}, "--tolerance"},
      {{"solve", model, "--set", "gap"}, "NAME=VALUE"},
      {{"solve", model, "--set", "gpa=1"}, "did you mean 'gap'"},
      {{"solve", model, "--set", "gap=0,5"}, "a decimal needs a point"},
      {{"solve", model, "--set", "gap=nan"}, "not a number"},
      {{"solve", model, "--only", "bodys"}, "did you mean 'bodies'"},
      {{"sweep", model}, "needs --vary or --points"},
      {{"sweep", model, "--vary", "gap=1:2"}, "START:STEP:STOP"},
      {{"sweep", model, "--vary", "gap=1:0:2"}, "the step is 0"},
      {{"sweep", model, "--vary", "gap=2:1:1"}, "leads away"},
      {{"sweep", model, "--vary", "gap=0:1e-12:1"}, "over a billion points"},
      {{"sweep", model, "--vary", "gap=1", "--set", "gap=2"}, "given twice"},
      {{"sweep", model, "--vary", "gap=1", "--threads", "0"}, "--threads"},
      {{"sweep", model, "--vary", "gap=1", "-o", "absent/out.csv"}, "cannot write 'absent/out.csv'"},
      {{"sweep", model, "--points", "cell.csv"}, "cell.csv:3: 'abc' in column 'gap' is not a number"},
      {{"sweep", model, "--points", "column.csv"}, "column.csv:1: unknown parameter 'gapp'; did you mean 'gap'"},
      {{"sweep", model, "--points", "bare.csv"}, "bare.csv:1: the first row must name the columns"},
      {{"compare", model, "result.csv"}, "result.csv:1: unknown result 'coils.mian.flux_linkage'; did you mean"},
      {{"compare", model, "point.csv"}, "point.csv:3:"},
      {{"compare", model, "result.csv", "--limit", "5"}, "percentage"},
      {{"export", model, "--to", "femm"}, "femm"},
  };
  for (const auto& command : commands) {
    CAPTURE(joined(command.first, " "));
    check_refused(emnet(command.first), "", command.second);
  }
}

}  // namespace emnet::test::bad_input_test
