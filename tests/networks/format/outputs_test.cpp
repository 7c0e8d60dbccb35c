#include "base/io/table.hpp"
#include "networks/factory/make_solver.hpp"
#include "studies/sweep/compare.hpp"
#include "support/checks.hpp"
#include "support/solving.hpp"

namespace emnet::test::outputs_test {
namespace {

/// An inductance of 0.3 H. The first output stands on line 10.
SharedModel with_these(const std::string& outputs) {
  return model_from(R"(parameters: {i: 2, r: 5, paths: 1}
coils: {main: {current: i}}
network:
  - {type: mmf_source, from: a, to: b, value: 0, coil: main, turns: 100}
  - {name: "path[{k}]", repeat: {index: k, count: paths}, type: permeance, from: b, to: a, value: 3e-5/paths}

outputs:
)" + outputs);
}

const char* const usual = R"(  loss: r*i^2
  tau: inductance.incremental.main.main/r
  rate: 1/outputs.tau
  r: 2*coenergy + branches.path[0].flux
)";

}  // namespace

TEST_CASE("outputs read parameters, results and the outputs above them") {
  Session session(with_these(usual));
  const Solution solution = session.solve();
  CHECK(solution["outputs.loss"] == Near{20});
  CHECK(solution["outputs.tau"] == Near{0.06});
  CHECK(solution["outputs.rate"] == Near{5 / 0.3});
  CHECK(solution["outputs.r"] == Near{1.2 + 6e-3});
  CHECK(solution["coils.main.flux_linkage"] == Near{0.6});
  CHECK(session.solve({{"i", 1}, {"paths", 3}})["outputs.r"] == Near{0.3 + 1e-3});
}

TEST_CASE("an output that is asked for alone gets what it reads, and only it is given") {
  const Solution solution = solve(with_these(usual), {}, {.only = {"outputs.rate"}});
  CHECK(solution.values.size() == 1);
  CHECK(solution["outputs.rate"] == Near{5 / 0.3});
  CHECK(solve(with_these(usual), {}, {.only = {"coils.*.current"}}).values == Values{{"coils.main.current", 2}});
  CHECK(refusal([] { make_solver(with_these(usual), {.only = {"outputs.los"}})->layout_at({})->check_patterns(); }) ==
        Containing{"did you mean 'outputs.loss'"});
}

TEST_CASE("outputs are columns of a sweep, even where the other columns change") {
  const std::vector<Values> rows = sweep_rows(with_these(usual), {"paths=1,2", "i=1,3"}, 2);
  REQUIRE(rows.size() == 4);
  for (const Values& row : rows) {
    const double i = row.at("i");
    CHECK(row.at("outputs.r") == Near{0.3 * i * i + 3e-3 * i / row.at("paths")});
  }
}

TEST_CASE("a comparison judges each output on its own scale") {
  const SharedModel model = with_these("  size_x: 1000*i\n  size_y: i\n");
  const Table reference({"reference.csv", "i,outputs.size_x,outputs.size_y\n1,1000,1.25\n"});
  Points points(model->parameters());
  points.add_rows(reference);
  CHECK(compare(model, {}, points, reference).worst() == Near{0.2});
}

TEST_CASE("a wrong output is refused where it stands") {
  const auto refusal_of = [](const std::string& outputs) { return refusal([&] { solve(with_these(outputs)); }); };
  CHECK(refusal_of("  a: 1\n  b: coils.main.flux_linkge") ==
        Containing{"model.yaml:11: unknown result 'coils.main.flux_linkge'; did you mean 'coils.main.flux_linkage'?"});
  CHECK(refusal_of("  a: pathz") == Containing{"unknown parameter 'pathz'"});
  CHECK(refusal_of("  a: 1\n  b: a") == Containing{"the output of that name is 'outputs.a'"});
  CHECK(refusal_of("  a: outputs.a") == Containing{"only those above it"});
  CHECK(refusal_of("  a: outputs.b\n  b: 1") == Containing{"only those above it"});
  CHECK(refusal_of("  a: outputs.z") == Containing{"unknown output 'z'"});
  CHECK(refusal_of("  a.b: 1") == Containing{"cannot name an output"});
  CHECK(refusal_of("  a: [1, 2]") == Containing{"must be a number or an expression"});
  CHECK(refusal_of("  - 1") == Containing{"'outputs'"});
  CHECK(refusal_of("  a: 1/(i - 2)") == Containing{"model.yaml:10: 'a' is not a finite number"});
  CHECK(solve(with_these("  a: 1/(i - 2)\n  b: i"), {}, {.only = {"outputs.b"}})["outputs.b"] == 2);
  CHECK(refusal_of("") == "accepted");
}

}  // namespace emnet::test::outputs_test
