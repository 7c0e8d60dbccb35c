// A sweep gives the same every time, and its curves have no steps where the mesh changes.

#include "base/core/constants.hpp"
#include "support/checks.hpp"
#include "support/solving.hpp"

namespace emnet::test::smooth_sweeps_test {

TEST_CASE("a sweep on two threads gives the same values every time") {
  for (const auto& [name, vary] : std::vector<std::pair<std::string, std::vector<std::string>>>{
           {"solenoid", {"gap=0.25:0.25:5", "i=0.5,1.5"}}, {"bsrm-paper", {"theta=0:0.5:22.5", "ia=1:1:10"}}}) {
    const std::vector<Values> first = sweep_rows(shipped_model(name), vary, 2);
    for (int run = 0; run < 4; ++run) CHECK((sweep_rows(shipped_model(name), vary, 2) == first));
  }
}

TEST_CASE("the co-energy's slope is the force, also where the mesh changes and between two threads") {
  for (const int threads : {1, 2}) {
    const std::vector<Values> rows = sweep_rows(shipped_model("solenoid"), {"gap=0.5:0.02:5"}, threads);
    int seams = 0;
    for (size_t k = 1; k < rows.size(); ++k) {
      CAPTURE(rows[k].at("gap"));
      seams += rows[k].at("accuracy.loops") != rows[k - 1].at("accuracy.loops") ? 1 : 0;
      const double force = (rows[k].at("bodies.armature.force_y") + rows[k - 1].at("bodies.armature.force_y")) / 2;
      CHECK((rows[k].at("coenergy") - rows[k - 1].at("coenergy")) / 0.02e-3 == Near{force, 0.02});
      CHECK(rows[k].at("accuracy.estimate") <= 0.01);
    }
    CHECK(seams > 0);
  }
}

TEST_CASE("a flux linkage's slope is the force constant, along the slow axis of a grid too") {
  const std::vector<Values> rows = sweep_rows(shipped_model("solenoid"), {"gap=0.5:0.05:5", "i=0.29,0.3,0.31"});
  const auto force = [&](size_t k) { return rows[k].at("bodies.armature.force_y"); };
  for (size_t k = 4; k < rows.size(); k += 3) {
    CAPTURE(rows[k].at("gap"));
    const double constant = (force(k + 1) - force(k - 1) + force(k - 2) - force(k - 4)) / 2 / 0.02;
    CHECK((rows[k].at("coils.main.flux_linkage") - rows[k - 3].at("coils.main.flux_linkage")) / 0.05e-3 ==
          Near{constant, 0.02});
  }
}

TEST_CASE("no point of a reluctance motor's sweep is off by twice its estimate") {
  const SharedModel model = shipped_model("srm-6-4");
  Session fine(model, {.accuracy = 0.0005, .only = {"bodies.rotor.torque"}});
  for (const Values& row : sweep_rows(model, {"ia=2,8", "theta=0:0.25:45"})) {
    if (row.at("ia") != 2) continue;  // the errors swing most where the iron does not saturate
    CAPTURE(row.at("theta"));
    const double torque = fine.solve({{"theta", row.at("theta")}, {"ia", 2}})["bodies.rotor.torque"];
    CHECK(row.at("bodies.rotor.torque") == Near{torque, 0.0005, 2 * row.at("accuracy.torque_error")});
  }
}

}  // namespace emnet::test::smooth_sweeps_test
