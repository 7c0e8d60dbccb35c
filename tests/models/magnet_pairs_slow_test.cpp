// The magnet pairs and Halbach rails of Tian, Zhang, Tian and Jia (2015).

#include "support/checks.hpp"
#include "support/fem_table.hpp"
#include "support/solving.hpp"

namespace emnet::test::magnet_pairs_test {
namespace {

Values point_of(const Values& row) {
  Values point = row;
  std::erase_if(point, [](const auto& cell) { return cell.first.starts_with("bodies."); });
  return point;
}

void check_force(const Values& actual, const Values& expected, const std::string& body, double tolerance) {
  const std::string force = "bodies." + body + ".force_";
  const double size = std::hypot(expected.at(force + "x"), expected.at(force + "y"));
  for (const char* axis : {"x", "y"})
    CHECK(actual.at(force + axis) == Near{expected.at(force + axis), 0, tolerance * size});
}

}  // namespace

TEST_CASE("the closed form is FEM's answer for mu_r = 1") {
  const std::vector<Values> rows = fem_rows("magnet-pair");
  const auto row = std::ranges::find_if(rows, [](const Values& values) { return values.at("mu") == 1; });
  REQUIRE(row != rows.end());
  const Solution solution = solve(shipped_model("magnet-pair"), point_of(*row), {.method = Method::analytic});
  for (const std::string result : {"force_x", "force_y", "torque"}) {
    CHECK(solution["bodies.upper." + result] ==
          Near{row->at("bodies.upper." + result), 5e-4});  // the table's own error
  }
}

TEST_CASE("for mu_r = 1 the generated network is within 1% of the closed form, along each dimension in each layout") {
  Session exact(shipped_model("magnet-pair"), {.method = Method::analytic});
  Session network(shipped_model("magnet-pair"));
  for (const Values& change :
       std::vector<Values>{{{"a", 25}}, {{"b", 5}}, {{"c", 12}}, {{"d", 30}}, {{"e", 4}}, {{"h", 8}}}) {
    for (const int layout : {0, 1, 2, 3}) {
      CAPTURE(change.begin()->first);
      CAPTURE(layout);
      Values point = change;
      point.insert({{"mu", 1}, {"right", layout % 2}, {"top", layout / 2}});
      check_force(network.solve(point).values, exact.solve(point).values, "upper", 0.01);
    }
  }
}

TEST_CASE("a fine network has the closed form's co-energy too") {
  const SharedModel model = shipped_model("magnet-pair");
  CHECK(solve(model, {{"mu", 1}}, {.accuracy = 1e-4})["coenergy"] ==
        Near{solve(model, {{"mu", 1}}, {.method = Method::analytic})["coenergy"], 1e-3});
}

TEST_CASE("with the real mu_r the generated network is within 1% of FEM") {
  for (const auto& [name, body] : {std::pair{"magnet-pair", "upper"}, {"halbach", "carriage"}}) {
    Session session(shipped_model(name));
    for (const Values& row : fem_rows(name)) check_force(session.solve(point_of(row)).values, row, body, 0.01);
  }
}

TEST_CASE("the closed form covers the trapezoid Halbach rail and the rectangular one") {
  const SharedModel ideal = shipped_model("halbach");
  for (const double slant : {0, 8}) {
    const Values point{{"slant", slant}, {"shift", 7}, {"mu", 1}};
    check_force(solve(ideal, point).values, solve(ideal, point, {.method = Method::analytic}).values, "carriage", 0.01);
  }
}

}  // namespace emnet::test::magnet_pairs_test
