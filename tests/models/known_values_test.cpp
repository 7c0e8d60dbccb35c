#include "base/io/files.hpp"
#include "base/io/table.hpp"
#include "networks/lumped/network_solver.hpp"
#include "support/calculus.hpp"
#include "support/checks.hpp"
#include "support/project.hpp"
#include "support/solving.hpp"

namespace emnet::test::known_values_test {

TEST_CASE("c-core gives the values in its header") {
  const Solution solution = solve(shipped_model("c-core"));
  CHECK(solution["branches.core.flux"] == Near{74.859e-6, 0, 0.0005e-6});
  CHECK(solution["coils.main.flux_linkage"] == Near{37.430e-3, 0, 0.0005e-3});
  CHECK(solution["bodies.jaw.force_y"] == Near{-18.06, 0, 0.005});
  CHECK(solution["branches.leakage.flux"] == Near{0.1 * solution["branches.core.flux"]});
}

TEST_CASE("magnet-ring carries the flux at which the MMFs around it sum to zero") {
  const Table table(read_text_file(source_path("materials/silicon-steel.csv")));
  const auto steel_h = [&](double b) {
    const auto above = std::ranges::find_if(table.rows(), [&](const auto& row) { return table.number(row, 1) > b; });
    const double share = (b - table.number(above[-1], 1)) / (table.number(*above, 1) - table.number(above[-1], 1));
    return std::lerp(table.number(above[-1], 0), table.number(*above, 0), share);
  };
  const double steel_length = 340 * degree * 0.012 / std::log(42.0 / 30);
  const auto mmf = [&](double b) {
    return (b - 1.2) / (1.05 * mu0) * 0.006 + b / mu0 * 0.0005 + steel_h(b * 20 / 12) * steel_length;
  };
  // The tolerance is that of the straight lines between the table's rows.
  CHECK(solve(shipped_model("magnet-ring"))["branches.gap.b"] == Near{root(mmf, 0.1, 1.2), 3e-4});
}

TEST_CASE("bsrm-paper has the paper's 92 nodes beside the reference") {
  NetworkSolver solver(shipped_model("bsrm-paper"), {});
  solver.prepare({});
  CHECK(solver.placed().circuit().node_count == 92 + 1);
}

TEST_CASE("bsrm-paper behaves as the paper's figures 11-16 describe") {
  const std::vector<Values> rows = sweep_rows(shipped_model("bsrm-paper"), {"theta=0:0.5:7.5"});
  REQUIRE(rows.size() == 16);
  CHECK(rows[0].at("bodies.rotor.torque") == Near{0, 0, 1e-9});
  for (size_t k = 1; k < rows.size(); ++k) {
    CAPTURE(k);
    for (const std::string falling : {"coils.A.flux_linkage", "inductance.apparent.A.A"}) {
      CHECK(rows[k].at(falling) < rows[k - 1].at(falling));
    }
    for (const std::string steady : {"coils.X.flux_linkage", "inductance.apparent.X.X", "bodies.rotor.force_x"}) {
      CHECK(rows[k].at(steady) == Near{rows[0].at(steady), 0.02});
    }
    CHECK(rows[k].at("bodies.rotor.torque") < 0);
  }
}

TEST_CASE("bsrm-paper's suspension force is eq. 31, away from the pole with more flux") {
  const Solution solution = solve(shipped_model("bsrm-paper"), {{"ia", 0}});
  const double half_arc = std::asin(6 / 32.5);
  const double face = 2 * half_arc * 0.0325 * 0.06;
  const double squares =
      std::pow(solution["branches.control_pole0.flux"], 2) - std::pow(solution["branches.control_pole2.flux"], 2);
  // The last factor is the share along x of a pull that is normal to a curved face.
  CHECK(solution["bodies.rotor.force_x"] == Near{-squares / (2 * mu0 * face) * std::sin(half_arc) / half_arc, 0.01});
}

TEST_CASE("the reluctance motors' phases are aligned where their files say") {
  Session rotary(shipped_model("srm-6-4-lumped"));
  const double aligned = rotary.solve({{"theta", 0}})["coils.A.flux_linkage"];
  CHECK(rotary.solve({{"theta", -30}, {"ia", 0}, {"ib", 6}})["coils.B.flux_linkage"] == Near{aligned, 1e-6});
  CHECK(rotary.solve({{"theta", 30}, {"ia", 0}, {"ic", 6}})["coils.C.flux_linkage"] == Near{aligned, 1e-6});

  Session linear(shipped_model("linear-srm-lumped"));
  CHECK(linear.solve({{"x", 59}})["bodies.mover.force_x"] > 0);
  CHECK(linear.solve({{"x", 61}})["bodies.mover.force_x"] < 0);
  CHECK(linear.solve({{"x", 60}})["bodies.mover.force_y"] < 0);
}

}  // namespace emnet::test::known_values_test
