// What a sweep keeps from point to point: the cells, stretched or slid, and the measure of their error.

#include "support/checks.hpp"
#include "support/fem_table.hpp"
#include "support/solving.hpp"

namespace emnet::test::cached_mesh_test {
namespace {

int network_changes(const std::vector<Values>& rows) {
  int changes = 0;
  for (size_t k = 1; k < rows.size(); ++k)
    changes += rows[k].at("accuracy.loops") != rows[k - 1].at("accuracy.loops") ? 1 : 0;
  return changes;
}

}  // namespace

TEST_CASE("an aligned rotor's torque is within its extrapolated estimate of zero, as the iron saturates") {
  int aligned = 0;
  for (const Values& row : sweep_rows(shipped_model("bsrm"), {"theta=0:0.75:11.25", "ia=2:1.5:8"})) {
    if (row.at("theta") != 0) continue;
    ++aligned;
    CHECK(std::abs(row.at("bodies.rotor.torque")) <= row.at("accuracy.torque_error"));
  }
  CHECK(aligned == 5);
}

TEST_CASE("all along a sweep, the forces are within the accuracy of the closed form and mostly within their estimate") {
  const SharedModel model = shipped_model("magnet-pair");
  Session exact(model, {.method = Method::analytic});
  int points = 0;
  int beyond_estimate = 0;
  for (const auto& vary : std::vector<std::vector<std::string>>{
           {"c=0:0.5:12", "h=0.5,2,8"}, {"h=1:0.25:8"}, {"a=6:0.5:20"}, {"d=8:2:20", "e=6:2:14"}, {"beta2=0:15:180"}}) {
    CAPTURE(vary[0]);
    std::vector<std::string> all = vary;
    all.emplace_back("mu=1");
    for (const Values& row : sweep_rows(model, all)) {
      Values point;
      for (const std::string& axis : all) point.insert(*row.find(axis.substr(0, axis.find('='))));
      const Solution expected = exact.solve(point);
      const double size = std::hypot(expected["bodies.upper.force_x"], expected["bodies.upper.force_y"]);
      double error = 0;
      for (const char* force : {"bodies.upper.force_x", "bodies.upper.force_y"})
        error = std::max(error, std::abs(row.at(force) - expected[force]));
      CHECK(error < 0.01 * size);
      ++points;
      beyond_estimate += error > row.at("accuracy.force_error") ? 1 : 0;
    }
  }
  CHECK(beyond_estimate <= points / 20);
}

TEST_CASE("cells that are stretched over a whole stroke stay within 1% of FEM, out and back") {
  for (const auto& [name, vary] : std::vector<std::pair<std::string, std::vector<std::string>>>{
           {"solenoid", {"gap=0.25:0.25:5", "i=1.2"}},
           {"solenoid", {"gap=5:-0.25:0.25", "i=1.2"}},
           {"plunger", {"i=0.5,1.5,4", "stroke=0.5:0.25:6"}}}) {
    const std::vector<Values> rows = sweep_rows(shipped_model(name), vary);
    int compared = 0;
    for (const Values& expected : fem_rows(name)) {
      const auto is_result = [](const auto& cell) { return cell.first.find('.') != std::string::npos; };
      const auto row = std::ranges::find_if(rows, [&](const Values& swept) {
        return std::ranges::all_of(
            expected, [&](const auto& cell) { return is_result(cell) || swept.at(cell.first) == cell.second; });
      });
      if (row == rows.end()) continue;
      ++compared;
      for (const auto& cell : expected) CHECK(row->at(cell.first) == Near{cell.second, 0.01});
    }
    CHECK(compared >= 5);
  }
}

TEST_CASE("small changes of a gap keep the cells, so that the force is the co-energy's slope") {
  const std::vector<Values> rows = sweep_rows(shipped_model("u-magnet"), {"gap=9.5:0.1:10.5"});
  CHECK(network_changes(rows) == 0);
  for (size_t k = 1; k + 1 < rows.size(); ++k) {
    const double slope = (rows[k - 1].at("coenergy") - rows[k + 1].at("coenergy")) / 0.2e-3;
    CHECK(rows[k].at("bodies.magnet.force_y") == Near{slope, 0.002});
  }
}

TEST_CASE("a network is refined for the results that are asked for") {
  const SharedModel model = shipped_model("linear-motor");
  const Values expected = fem_rows("linear-motor").front();
  const Solution force = solve(model, {}, {.only = {"bodies.mover.force_x", "accuracy.loops"}});
  CHECK(force["bodies.mover.force_x"] == Near{expected.at("bodies.mover.force_x"), 0.01});
  CHECK(force["accuracy.loops"] < solve(model)["accuracy.loops"]);
}

}  // namespace emnet::test::cached_mesh_test
