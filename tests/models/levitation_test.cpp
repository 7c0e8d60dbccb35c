// The levitation magnets of Chen, Chang and Yin (1993) and of Cui, Zhang and Li (2010).

#include "base/core/constants.hpp"
#include "base/io/files.hpp"
#include "support/calculus.hpp"
#include "support/checks.hpp"
#include "support/fem_table.hpp"
#include "support/project.hpp"
#include "support/solving.hpp"

namespace emnet::test::levitation_test {
namespace {

const char* const lift = "bodies.magnet.force_y";
const char* const torque = "bodies.magnet.torque";

/// Chen's F0 for the 750 kg magnet: the pull of both poles in a uniform field. The gap is in mm.
double ideal_lift(double current, double gap) {
  const double b = mu0 * 400 * current / (2e-3 * gap);
  return b * b * 0.025 * 0.94 / mu0;
}

/// A shipped model with its steel made all but ideal.
SharedModel with_ideal_steel(const std::string& name) {
  SourceFile source = read_text_file(source_path("models/" + name + ".yaml"));
  const std::string curve = "bh: ../materials/low-carbon-steel.csv";
  source.text.replace(source.text.find(curve), curve.size(), "mu_r: 1e8");
  return std::make_shared<Model>(source, source_path("models"));
}

}  // namespace

TEST_CASE("u-magnet-lumped is within 5% of FEM in lift and flux linkage up to 44 A") {
  Session session(shipped_model("u-magnet-lumped"));
  int compared = 0;
  for (const Values& row : fem_rows("u-magnet")) {
    if (row.at("i") > 44) continue;
    Values point;
    for (const char* name : {"i", "gap", "offset", "roll"}) point[name] = row.at(name);
    CAPTURE(compared);
    const Solution solution = session.solve(point);
    for (const char* path : {lift, "coils.main.flux_linkage"}) CHECK(solution[path] == Near{row.at(path), 0.05});
    ++compared;
  }
  CHECK(compared == 14);
}

TEST_CASE("with ideal iron, u-magnet-lumped's gaps give the paper's 7173 N") {
  const Solution solution = solve(with_ideal_steel("u-magnet-lumped"));
  CHECK(ideal_lift(22, 10) == Near{5717, 0, 0.5});
  // The window's leakage reaches to the middle of the gap, and so grows with it.
  const double window = mu0 * 0.94 / 0.16 / 2 * std::pow(400 * 22, 2) / 2;
  CHECK(solution[lift] + window == Near{7173, 0, 0.5});
}

TEST_CASE("the staggered set of four gives eqs. 9 and 10") {
  Session session(shipped_model("u-magnet-staggered"));
  const double width = 25;
  for (const auto& [gap, stagger, shift] : {std::array{10.0, 6.0, 0.0}, {10.0, 6.0, 4.0}, {7.0, 12.0, -5.0}}) {
    const Solution solution = session.solve({{"gap", gap}, {"stagger", stagger}, {"offset", shift}});
    const double near = stagger - shift;
    const double far = stagger + shift;
    const double fringes = (2 * gap + near * std::atan(gap / near) + far * std::atan(gap / far)) / (pi * width);
    const double all = 4 * ideal_lift(22, gap);
    CHECK(solution["bodies.bogie.force_y"] == Near{all * (1 - stagger / width + fringes)});
    CHECK(solution["bodies.bogie.force_x"] ==
          Near{all * gap / (pi * width) * (std::atan(near / gap) - std::atan(far / gap)), 1e-9, 1e-9});
  }
}

TEST_CASE("a sized magnet carries its load at its flux density, in the window that makes its core lightest") {
  Session session(shipped_model("u-magnet-sizing"));
  for (const auto& [load, gap, b] : {std::array{750.0, 0.010, 0.55}, {1200.0, 0.008, 0.65}}) {
    Values point{{"load", load}, {"rated_gap", gap}, {"flux_density", b}};
    const Solution sized = session.solve(point);
    CHECK(sized[lift] == Near{load * 9.80665});
    CHECK(mu0 * sized["outputs.ampere_turns"] / (2 * gap) == Near{b});
    CHECK(sized["outputs.pole_area"] == Near{load * 9.80665 * mu0 / (b * b) - 2 * gap / pi * 0.94});
    const double copper = 0.6 * sized["outputs.window_width"] * sized["outputs.window_height"];
    CHECK(sized["outputs.ampere_turns"] / copper == Near{1.5e6});
    // Each cubic metre of copper gives off resistivity times the square of the current density.
    CHECK(sized["outputs.power"] == Near{1.72e-8 * 1.5e6 * 1.5e6 * sized["outputs.coil_mass"] / 8960});
    CHECK(sized["outputs.resistance"] == Near{sized["outputs.power"] / (22 * 22)});
    for (const double factor : {0.95, 1.05}) {
      point["window_h"] = factor * sized["outputs.window_height"];
      CHECK(session.solve(point)["outputs.core_mass"] > sized["outputs.core_mass"]);
    }
  }
}

TEST_CASE("sizing for 750 kg at the built magnet's flux density comes near its pole width") {
  CHECK(solve(shipped_model("u-magnet-sizing"))["outputs.pole_width"] == Near{0.025, 0.05});
}

TEST_CASE("pitch-magnet gives the ten values of the paper's equations to 0.01%") {
  struct Row {
    double current, uniform, fringed, pitched, pitched_torque, level_torque;
  };
  Session session(shipped_model("pitch-magnet"));
  for (const Row& row :
       {Row{24, 5350.50, 5443.37, 7191.35, 2139.92, 1765.66}, Row{32, 9512.00, 9677.11, 12784.63, 3804.30, 3138.96}}) {
    const auto at = [&](double pitch, double fringing) {
      return session.solve({{"i", row.current}, {"pitch", pitch}, {"fringing", fringing}});
    };
    CHECK(at(0, 0)[lift] == Near{row.uniform, 1e-4});
    CHECK(at(0, 1)[lift] == Near{row.fringed, 1e-4});
    CHECK(at(0.2, 0)[lift] == Near{row.pitched, 1e-4});
    CHECK(at(0.2, 0)[torque] == Near{row.pitched_torque, 1e-4});
    CHECK(at(0, 0)[torque] == Near{row.level_torque, 1e-4});
  }
}

TEST_CASE("pitch-magnet is smooth through zero pitch") {
  Session session(shipped_model("pitch-magnet"));
  const double pull = mu0 * std::pow(360 * 24, 2) * 0.028 / 4;
  for (const double size : {0.0, 1e-12, 1e-8, 7.7e-5, 7.9e-5, 1e-3, 0.337}) {
    for (const double pitch : {size, -size}) {
      CAPTURE(pitch);
      const Solution solution = session.solve({{"pitch", pitch}});
      const auto pressure = [&](double s) { return std::pow(0.009 - (0.66 - s) * pitch * degree, -2); };
      CHECK(solution[lift] == Near{pull * integral(pressure, 0, 0.66)});
      CHECK(solution[torque] == Near{pull * integral([&](double s) { return s * pressure(s); }, 0, 0.66)});
    }
  }
  CHECK(refusal([&] { session.solve({{"pitch", 0.8}}); }) == Containing{"'gap' must be positive"});
}

TEST_CASE("pitch-magnet-sliced is pitch-magnet if its iron is ideal") {
  for (const double fringing : {0, 1}) {
    const Values point{{"pitch", 0.2}, {"fringing", fringing}};
    const Solution sliced = solve(with_ideal_steel("pitch-magnet-sliced"), point);
    const Solution whole = solve(shipped_model("pitch-magnet"), point);
    for (const char* path : {lift, torque}) CHECK(sliced[path] == Near{whole[path], 1e-5});
  }
}

TEST_CASE(
    "with its sides and ends, pitch-magnet-sliced is within 5% of the solid's 3D FEM, and without its sides it is "
    "not") {
  const std::vector<Values> rows = fem_rows("../solids/pitch-magnet-solid");
  REQUIRE(!rows.empty());
  Session session(shipped_model("pitch-magnet-sliced"));
  for (const Values& row : rows) {
    CAPTURE(row.at("pitch"));
    const Solution solution = session.solve({{"pitch", row.at("pitch")}, {"fringing", 1}, {"sides", 1}});
    for (const char* path : {lift, "coils.main.flux_linkage"}) CHECK(solution[path] == Near{row.at(path), 0.05});
    CHECK(solution[torque] == Near{row.at("bodies.magnet.torque_x"), 0.05});
    CHECK(session.solve({{"pitch", row.at("pitch")}, {"fringing", 1}})[lift] < 0.95 * row.at(lift));
  }
}

TEST_CASE("with ideal iron, the sides of pitch-magnet-sliced add the fringing of Chen's eq. 6") {
  Session session(with_ideal_steel("pitch-magnet-sliced"));
  const double window = mu0 * 0.66 / 0.16 / 2 * std::pow(360 * 24, 2) / 2;  // as in u-magnet-lumped
  CHECK(session.solve({{"sides", 1}})[lift] + window == Near{5350.50 * (1 + 2 * 9 / (pi * 28)), 1e-4});
}

TEST_CASE("pitch-magnet-sliced saturates, most at its narrow end, and converges with its slices") {
  Session session(shipped_model("pitch-magnet-sliced"));
  const auto at = [&](double current, double pitch, double slices) {
    return session.solve({{"i", current}, {"pitch", pitch}, {"slices", slices}});
  };
  CHECK(at(80, 0, 1)[lift] == Near{at(80, 0, 8)[lift], 1e-7});
  const Solution saturated = at(80, 0.3, 8);
  CHECK(saturated[lift] / (80 * 80) < 0.7 * at(24, 0.3, 8)[lift] / (24 * 24));
  CHECK(saturated["branches.yoke0.b"] > saturated["branches.yoke7.b"]);
  const Solution finer = at(80, 0.3, 24);
  for (const char* path : {lift, torque}) CHECK(saturated[path] == Near{finer[path], 2e-3});
}

}  // namespace emnet::test::levitation_test
