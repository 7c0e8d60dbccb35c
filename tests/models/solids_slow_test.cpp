// The shipped solids, against the tables of 3D FEM and of their 2D drawings.

#include "support/checks.hpp"
#include "support/fem_table.hpp"

namespace emnet::test::solids_slow_test {
namespace {

/// The ends of two long solids are alike, so the difference between them is that much of the 2D drawing.
void check_added_length(const std::string& name, double length, const Values& point,
                        const std::vector<std::string>& paths) {
  const std::vector<Values> rows = fem_rows(name);
  const auto row = std::ranges::find_if(rows, [&](const Values& own) { return std::ranges::includes(own, point); });
  REQUIRE(row != rows.end());
  const auto at = [&](double own_length) {
    Values settings = point;
    settings["length"] = own_length;
    return solve(shipped_model(name + "-solid"), settings, {.accuracy = 0.005, .only = paths});
  };
  const Solution shorter = at(length);
  const Solution longer = at(2 * length);
  // The errors of one length and of two add up.
  for (const std::string& path : paths) CHECK(longer[path] - shorter[path] == Near{row->at(path), 3 * 0.005});
}

}  // namespace

TEST_CASE("a longer u-magnet-solid gains the lift and the flux linkage of its drawing") {
  check_added_length("u-magnet", 940, {{"i", 22}, {"gap", 10}, {"offset", 0}, {"roll", 0}},
                     {"bodies.magnet.force_y", "coils.main.flux_linkage"});
}

TEST_CASE("a longer magnet-pair-solid gains the forces of its drawing") {
  check_added_length("magnet-pair", 1000, {{"c", 5}, {"h", 2}, {"right", 0}, {"top", 0}, {"beta1", 90}, {"mu", 1.124}},
                     {"bodies.upper.force_x", "bodies.upper.force_y"});
}

TEST_CASE("pitch-magnet-solid is within its accuracy of 3D FEM, plus the table's own 1%") {
  const Values row = fem_rows("../solids/pitch-magnet-solid").back();
  const std::vector<std::string> paths{"coils.main.flux_linkage", "bodies.magnet.force_y", "bodies.magnet.torque_x"};
  const Solution solution = solve(shipped_model("pitch-magnet-solid"), {{"pitch", row.at("pitch")}}, {.only = paths});
  for (const std::string& path : paths) CHECK(solution[path] == Near{row.at(path), 0.01 + 0.01});
}

TEST_CASE("bsrm-solid's phase A is within a coarse accuracy of 3D FEM, which is 5% above the drawing") {
  const std::string path = "coils.A.flux_linkage";
  const Values row = fem_rows("../solids/bsrm-solid").front();
  const Solution solution =
      solve(shipped_model("bsrm-solid"), {{"theta", row.at("theta")}, {"ia", row.at("ia")}, {"ix", 0}},
            {.accuracy = 0.03, .only = {path}});
  CHECK(solution[path] == Near{row.at(path), 0.03});
}

}  // namespace emnet::test::solids_slow_test
