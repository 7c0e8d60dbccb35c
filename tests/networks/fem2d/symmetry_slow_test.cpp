// A symmetry that is found must change no result. The whole is solved by giving a name to one speck of air.

#include <fmt/core.h>

#include "networks/fem2d/drawing_solver.hpp"
#include "support/checks.hpp"
#include "support/drawings.hpp"

namespace emnet::test::symmetry_test {
namespace {

struct Case {
  std::string name, text;
  int copies;
  double sign;
};

std::string model_text(const std::string& kind, const std::string& regions) {
  return fmt::format(R"(parameters: {{i: 40, flaw: 0}}
materials: {{magnet: {{br: 1.2, mu_r: 1.05}}}}
coils: {{main: {{current: i}}}}
bodies: {{part: {{}}}}
geometry:
  kind: {}
  probes: {{a: {{at: [3, -7.5]}}, b: {{at: [{}3, 7.5]}}}}
  regions:{})",
                     kind == "planar" ? "planar\n  depth: 50" : kind, kind == "planar" ? "-" : "", regions);
}

std::vector<Case> cases() {
  const auto core = [](const char* left_turns, const char* magnetizations) {
    return model_text("planar", fmt::format(R"(
    - {{name: core, rectangle: {{x: [-12, 12], y: [-14, -9]}}, material: M470-50A}}
    - {{name: left, rectangle: {{x: [-9, -5], y: [-8, -4]}}, coil: main, turns: {}}}
    - {{name: right, rectangle: {{x: [5, 9], y: [-8, -4]}}, coil: main, turns: 30 + flaw}}
    - {{name: magnet, repeat: {{index: k, count: 2}}, rectangle: {{x: [-7 + 10*k, -3 + 10*k], y: [-3, 0]}},
        material: magnet, magnetization: {}}}
    - {{name: bar, rectangle: {{x: [-10, 10], y: [2, 5]}}, material: M470-50A, body: part}})",
                                            left_turns, magnetizations));
  };
  const auto tube = [](const char* lower_turns, const char* magnetization) {
    return model_text("axisymmetric", fmt::format(R"(
    - {{name: tube, rectangle: {{x: [10, 12], y: [-12, 12]}}, material: M470-50A}}
    - {{name: upper, rectangle: {{x: [6, 9], y: [1, 9]}}, coil: main, turns: 30 + flaw}}
    - {{name: lower, rectangle: {{x: [6, 9], y: [-9, -1]}}, coil: main, turns: {}}}
    - {{name: magnet, rectangle: {{x: [2, 5], y: [-4, 4]}}, material: magnet, magnetization: {}, body: part}})",
                                                  lower_turns, magnetization));
  };
  const std::string pinwheel = model_text("planar", R"(
    - {name: yoke, sector: {r: [12, 15]}, material: M470-50A}
    - repeat: {index: k, count: 4}
      rotate: 90*k
      regions:
        - {name: coil, sector: {r: [9, 11], angle: [0, 30]}, coil: main, turns: [30 + flaw, -30, 30, -30]}
        - {name: magnet, sector: {r: [3, 6], angle: [20, 70]}, material: magnet, magnetization: [outward, inward], body: part})");
  return {{"opposite currents", core("-30", "[60, 120]"), 2, -1},
          {"equal currents", core("30", "[60, -60]"), 2, 1},
          {"a tube with opposite currents", tube("-30", "0"), 2, -1},
          {"a tube with equal currents", tube("30", "90"), 2, 1},
          {"a pinwheel", pinwheel, 4, -1}};
}

Symmetry symmetry_of(const SharedModel& model, const Values& point) {
  DrawingSolver solver(model, {});
  solver.prepare(settings_for(*model, point));
  return solver.generated().mesh.domain.drawing.symmetry;
}

}  // namespace

TEST_CASE("a symmetry is found, and the part gives all results of the whole") {
  for (const Case& drawn : cases()) {
    CAPTURE(drawn.name);
    const SharedModel symmetric = model_from(drawn.text);
    const SharedModel marked =
        model_from(drawn.text + "\n    - {name: speck, circle: {r: 0.2, center: [7.5, 0.4]}, material: air}");
    CHECK(symmetry_of(symmetric, {}).copies() == drawn.copies);
    CHECK(symmetry_of(symmetric, {}).sign == drawn.sign);
    REQUIRE(symmetry_of(marked, {}).copies() == 1);

    const Solution part = solve(symmetric, {}, {.accuracy = 0.002});
    const Solution whole = solve(marked, {}, {.accuracy = 0.002});
    for (const auto& result : part.values) {
      const std::string& path = result.first;
      CAPTURE(path);
      if (path.starts_with("accuracy.") || path.ends_with(".b_peak")) continue;
      double allowed = 0.01 * std::abs(whole[path]);
      if (path.starts_with("probes.")) allowed = 0.01 * whole[path.substr(0, 9) + "b"];
      if (path.ends_with("linkage")) allowed += 2 * whole["accuracy.flux_linkage_error"];
      if (path.find(".force_") != std::string::npos) allowed += 2 * whole["accuracy.force_error"];
      if (path.ends_with(".torque")) allowed += 2 * whole["accuracy.torque_error"];
      CHECK(result.second == Near{whole[path], 0, allowed});
    }
  }
}

TEST_CASE("a drawing that is nearly symmetric is solved whole") {
  for (const Case& drawn : cases()) {
    CAPTURE(drawn.name);
    CHECK(symmetry_of(model_from(drawn.text), {{"flaw", 1e-4}}).copies() == 1);
  }
  CHECK(symmetry_of(shipped_model("spm"), {}).copies() == 2);
}

TEST_CASE("a symmetry is given up where a sweep leaves it") {
  // The restoring force is odd in the offset, so that the ends check each other.
  const std::vector<Values> rows = sweep_rows(shipped_model("u-magnet"), {"offset=-4:4:4"});
  const std::string force = "bodies.magnet.force_x";
  CHECK(rows[0].at(force) > 0.01 * rows[0].at("bodies.magnet.force_y"));
  CHECK(rows[2].at(force) == Near{-rows[0].at(force), 0, 2 * rows[0].at("accuracy.force_error")});
}

}  // namespace emnet::test::symmetry_test
