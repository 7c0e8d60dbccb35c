#include "studies/sweep/compare.hpp"
#include "support/checks.hpp"
#include "support/fem_table.hpp"

namespace emnet::test::bsrm_lumped_test {
namespace {

const std::string force_x = "bodies.rotor.force_x";
const std::string torque = "bodies.rotor.torque";

}  // namespace

TEST_CASE("at 2 A, bsrm-lumped is within 5% of FEM in flux linkage and force, and 10% of the peak in torque") {
  std::vector<Values> rows = fem_rows("bsrm");
  std::erase_if(rows, [](const Values& row) { return row.at("ia") != 2; });
  REQUIRE(rows.size() == 12);
  double peak = 0;
  for (const Values& row : rows) peak = std::max(peak, std::abs(row.at(torque)));
  Session session(shipped_model("bsrm-lumped"));
  for (const Values& fem : rows) {
    Values point = fem;
    std::erase_if(point, [](const auto& cell) { return names_a_result(cell.first); });
    INFO("theta ", point.at("theta"), ", ix ", point.at("ix"));
    const Solution solution = session.solve(point);
    CHECK(solution["coils.A.flux_linkage"] == Near{fem.at("coils.A.flux_linkage"), 0.05});
    if (point.at("ix") != 0) CHECK(solution["coils.X.flux_linkage"] == Near{fem.at("coils.X.flux_linkage"), 0.05});
    CHECK(solution[force_x] == Near{fem.at(force_x), 0.05, 0.01});  // FEM's noise where there is no force
    CHECK(solution[torque] == Near{fem.at(torque), 0, 0.1 * peak});
  }
}

TEST_CASE("bsrm-lumped is within 15% of FEM over the whole table") {
  const SharedModel model = shipped_model("bsrm-lumped");
  const Table table(read_text_file(source_path("benchmarks/fem/bsrm.csv")));
  Points points(model->parameters());
  points.add_rows(table);
  const Comparison comparison = compare(model, {}, points, table);
  CHECK(comparison.failures.empty());
  CHECK(comparison.row_errors.size() == 23);
  CHECK(comparison.worst() < 0.15);
}

TEST_CASE("bsrm-lumped's torque and suspension are decoupled") {
  Session session(shipped_model("bsrm-lumped"));
  const double force = session.solve({{"ia", 0}})[force_x];
  const double peak = std::abs(session.solve({{"theta", 6}, {"ix", 0}})[torque]);
  for (int step = 0; step < 15; ++step) {
    const double theta = 1.5 * step;
    CAPTURE(theta);
    const Solution both = session.solve({{"theta", theta}});
    CHECK(both[force_x] == Near{force, 0.01});
    CHECK(both["bodies.rotor.force_y"] == Near{0, 0, 0.01 * force});
    CHECK(both[torque] == Near{session.solve({{"theta", theta}, {"ix", 0}})[torque], 0, 0.01 * peak});
    CHECK(both["inductance.incremental.A.X"] == Near{0, 0, 0.01 * both["inductance.incremental.X.X"]});
  }
}

TEST_CASE("bsrm-lumped's stiffnesses at the centre are FEM's, and the same along x and y") {
  const std::vector<Values> rows = fem_rows("bsrm");
  const double per_ampere = rows.at(0).at(force_x) / rows.at(0).at("ix");
  const double per_millimetre = rows.at(19).at(force_x) / rows.at(19).at("ex");
  Session session(shipped_model("bsrm-lumped"));
  for (const std::string axis : {"x", "y"}) {
    const auto stiffness = [&](const std::string& parameter, double step) {
      Values point{{"ix", 0}};
      point[parameter] = step;
      return session.solve(point)["bodies.rotor.force_" + axis] / step;
    };
    CHECK(stiffness("i" + axis, 2) == Near{per_ampere, 0.05});
    CHECK(stiffness("e" + axis, 0.1) == Near{per_millimetre, 0.05});
  }
}

}  // namespace emnet::test::bsrm_lumped_test
