#include "studies/sweep/compare.hpp"
#include "support/checks.hpp"
#include "support/solving.hpp"

namespace emnet::test::studies_test {
namespace {

/// The flux linkages of A and B are the parameters a and b.
SharedModel two_loops() {
  return model_from(R"(
parameters: {a: 1, b: 1}
coils: {A: {current: a}, B: {current: b}}
network:
  - {type: permeance, from: n, to: n, value: 1, coil: A, turns: 1}
  - {type: permeance, from: n, to: n, value: 1, coil: B, turns: 1})");
}

std::vector<double> range(const std::string& text) {
  std::vector<double> values;
  for (const Values& row : sweep_rows(two_loops(), {"a=" + text})) values.push_back(row.at("a"));
  return values;
}

Comparison compared(const std::string& rows) {
  const SharedModel model = two_loops();
  const Table table({"reference.csv", "a,b,coils.A.flux_linkage,coils.B.flux_linkage\n" + rows});
  Points points(model->parameters());
  points.add_rows(table);
  return compare(model, {}, points, table);
}

}  // namespace

TEST_CASE("a range includes its stop where a step lands on it, and holds the decimals that were meant") {
  CHECK(range("0:0.1:0.3") == std::vector{0.0, 0.1, 0.2, 0.3});
  CHECK(range("0.3:-0.1:-0.1") == std::vector{0.3, 0.2, 0.1, 0.0, -0.1});
  CHECK(range("1:2:6") == std::vector{1.0, 3.0, 5.0});
  CHECK(range("2:1:2") == std::vector{2.0});
  CHECK(range("0.1 + 0.2:1:0.3").size() == 1);
  CHECK(range("1000000.1:0.1:1000000.3") == std::vector{1000000.1, 1000000.2, 1000000.3});
  CHECK(range("100000.1:0.001:100000.103").size() == 4);
  CHECK(range("0:360/7:360").size() == 8);
  CHECK(range("3,-1,2^3") == std::vector{3.0, -1.0, 8.0});
}

TEST_CASE("the last axis changes fastest, and rows keep their order on two threads") {
  const std::vector<Values> rows = sweep_rows(two_loops(), {"a=0:1:49", "b=0:1:19"}, 2);
  REQUIRE(rows.size() == 1000);
  for (size_t k = 0; k < rows.size(); ++k) {
    REQUIRE(20 * rows[k].at("coils.A.flux_linkage") + rows[k].at("coils.B.flux_linkage") ==
            Near{static_cast<double>(k)});
  }
}

TEST_CASE("an error is measured against the reference, 20% of its row or 5% of its table, whichever is largest") {
  const Comparison comparison = compared(
      "102,100,100,100\n"
      "50,1.3,50,1\n"
      "1.2,1,1,1\n"
      "7,7,,7\n");
  REQUIRE(comparison.row_errors.size() == 4);
  CHECK(comparison.row_errors[0] == Near{2.0 / 100});
  CHECK(comparison.row_errors[1] == Near{0.3 / 10});
  CHECK(comparison.row_errors[2] == Near{0.2 / 5});
  CHECK(comparison.row_errors[3] == Near{0, 0, 1e-12});
  CHECK(comparison.worst() == Near{0.04});
  CHECK(comparison.columns[0].worst_row == 2);
  CHECK(comparison.columns[0].rms == Near{std::sqrt((0.02 * 0.02 + 0.04 * 0.04) / 3)});
}

}  // namespace emnet::test::studies_test
