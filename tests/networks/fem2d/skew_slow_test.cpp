// Skew against the skew factor, slices that are solved one by one, and a solid against its 2D drawing.

#include <fmt/core.h>

#include "base/core/constants.hpp"
#include "formats/getdp/getdp.hpp"
#include "networks/factory/make_solver.hpp"
#include "studies/field/field_at_points.hpp"
#include "support/checks.hpp"
#include "support/solids.hpp"

namespace emnet::test::skew_test {
namespace {

constexpr double accuracy = 0.01;

/// A round magnet of 1 T and radius 10 mm along +x, between two round wires at y = +-20 mm, 100 mm long.
SharedModel dipole(const std::string& skew, const std::string& more = "") {
  return model_from(
      "parameters: {theta: 0, s: 90, n: 5, i: 0}\nmaterials: {rigid: {br: 1, mu_r: 1}}\ncoils: {c: {current: i}}\n"
      "bodies: {rotor: {rotate: theta, skew: " +
      skew +
      "}}\n"
      "geometry: {kind: rotary, depth: 100, regions: [{circle: {r: 10}, material: rigid, magnetization: 0, body: "
      "rotor}, "
      "{repeat: {index: k, count: 2}, circle: {r: 2, center: [0, 20*(-1)^k]}, coil: c, turns: (-1)^k}]" +
      more + "}");
}

/// A = Br R^2 sin(angle) / (2 r) at each wire.
constexpr double dipole_linkage = 0.1 * 0.01 * 0.01 / 0.02;

double skew_factor(double degrees, int slices) {
  return std::sin(degrees * degree / 2) / (slices * std::sin(degrees * degree / 2 / slices));
}

/// A two-pole magnet in a saturating stator with two open slots, so that it cogs with a period of 180 degrees.
SharedModel slotted(const std::string& skew) {
  return model_from(
      "parameters: {theta: 0, i: 0}\ncoils: {c: {current: i}}\nbodies: {rotor: {rotate: theta" + skew +
      "}}\n"
      "geometry: {kind: rotary, depth: 50, regions: [{name: yoke, sector: {r: [12, 24]}, material: M470-50A}, "
      "{repeat: {index: k, count: 2}, rotate: 180*k, sector: {r: [12, 18], angle: [70, 110]}, coil: c, turns: "
      "50*(-1)^k}, "
      "{circle: {r: 10}, material: NdFeB, magnetization: 0, body: rotor}]}");
}

}  // namespace

TEST_CASE("flux linkage and torque fall by the skew factor, as the angle and the count change") {
  Session session(dipole("{angle: s, slices: n}"));
  for (const auto& [skew, slices] : {std::pair{90, 5}, {150, 5}, {150, 2}, {150, 1}, {-300, 8}}) {
    const std::string point = fmt::format("{} degrees in {} slices", skew, slices);
    CAPTURE(point);
    const Solution solution = session.solve({{"theta", 30}, {"s", skew}, {"n", slices}});
    const double peak = skew_factor(skew, slices) * dipole_linkage;
    const double miss = std::abs(solution["coils.c.flux_linkage"] / (peak * std::cos(30 * degree)) - 1);
    CHECK(miss <= solution["accuracy.estimate"]);
    CHECK(solution["accuracy.estimate"] <= accuracy);
    CHECK(session.solve({{"theta", 30}, {"s", skew}, {"n", slices}, {"i", 1000}})["bodies.rotor.torque"] ==
          Near{-1000 * peak * std::sin(30 * degree), accuracy});
  }
}

TEST_CASE("where the slices nearly cancel, the accuracy is that of their sum") {
  const Solution solution = solve(dipole("{angle: 340}"), {}, {.only = {"coils.c.flux_linkage", "accuracy.estimate"}});
  CHECK(solution.failure.empty());
  CHECK(solution["accuracy.estimate"] <= accuracy);
  CHECK(solution["coils.c.flux_linkage"] == Near{skew_factor(340, 5) * dipole_linkage, accuracy});
}

TEST_CASE("the slices follow a simulation's currents and angle on their own meshes") {
  const SharedModel model = dipole("{angle: s, slices: n}")->with_free_currents();
  const std::unique_ptr<ModelSolver> solver = make_solver(model);
  REQUIRE(solver->solve(settings_for(*model, {{"theta", 30}, {"coils.c.current", 900}})).failure.empty());
  const Results* moved =
      solver->solve_on_same_mesh(settings_for(*model, {{"theta", 40}, {"coils.c.current", 1000}}), false);
  REQUIRE(moved != nullptr);
  CHECK(moved->values[moved->layout->force(0, 2)] ==
        Near{-1000 * skew_factor(90, 5) * dipole_linkage * std::sin(40 * degree), accuracy});
  CHECK(solver->solve_on_same_mesh(settings_for(*model, {{"n", 3}}), false) == nullptr);
}

TEST_CASE("a probe reads the middle of the stack, for an odd or an even count") {
  for (const double slices : {3, 4}) {
    const Solution solution = solve(dipole("{angle: s, slices: n}", ", probes: {p: {at: [20, 0]}}"), {{"n", slices}});
    CHECK(solution["probes.p.b_x"] == Near{0.125, accuracy});
    CHECK(solution["probes.p.b_y"] == Near{0, 0, 0.125 * accuracy});
  }
}

TEST_CASE("a skew of one period cancels the cogging") {
  const double straight = solve(slotted(""), {{"theta", 40}})["bodies.rotor.torque"];
  const Solution skewed = solve(slotted(", skew: {angle: 180}"), {{"theta", 40}});
  CHECK(skewed.failure.empty());
  CHECK(std::abs(skewed["bodies.rotor.torque"]) < accuracy * std::abs(straight));
}

TEST_CASE("in saturation, the results are those of the slices in series") {
  const Solution skewed = solve(slotted(", skew: {angle: 60, slices: 2}"), {{"theta", 50}, {"i", 40}});
  const Solution first = solve(slotted(""), {{"theta", 35}, {"i", 40}});
  const Solution second = solve(slotted(""), {{"theta", 65}, {"i", 40}});
  for (const char* path : {"coenergy", "coils.c.flux_linkage", "inductance.incremental.c.c", "inductance.apparent.c.c",
                           "bodies.rotor.torque", "regions.yoke.b_mean", "magnets.magnet.b"}) {
    CAPTURE(path);
    CHECK(skewed[path] == Near{(first[path] + second[path]) / 2, accuracy});
  }
  CHECK(skewed["coils.c.current"] == 40);
}

TEST_CASE("a shift is in the body's own frame, and the torque is about the body's pivot") {
  const auto solved = [](const std::string& body, const std::string& x) {
    return solve("materials: {rigid: {br: 1, mu_r: 1}}\ncoils: {c: {current: 100}}\nbodies: {m: {rotate: 30" + body +
                 "}}\ngeometry: {kind: planar, depth: 100, regions: [{circle: {r: 2, center: [" + x +
                 ", 0]}, material: rigid, magnetization: 90, body: m}, "
                 "{repeat: {index: k, count: 2}, circle: {r: 1, center: [9*(-1)^k, 14]}, coil: c, turns: (-1)^k}]}");
  };
  const Solution skewed = solved(", skew: {shift: [16, 0], slices: 2}", "0");
  const Solution first = solved("", "-4");
  const Solution second = solved("", "4");
  for (const char* path : {"coils.c.flux_linkage", "bodies.m.force_y", "bodies.m.torque"}) {
    CAPTURE(path);
    CHECK(skewed[path] == Near{(first[path] + second[path]) / 2, accuracy});
  }
}

TEST_CASE("a solid's slices rise anticlockwise over its stack, which a long shaft does not lengthen") {
  const Solid solid =
      solid_of(solid_from("{circle: {r: 2}, z: [-50, 50], material: iron, body: m}, "
                          "{rectangle: {x: [5, 9], y: [-1, 1]}, z: [0, 9], material: rigid, magnetization: 0, body: m}",
                          "bodies: {m: {rotate: 10, translate: [1, 0, 1], skew: {angle: 90, slices: 3}}}"));
  REQUIRE(solid.plan.regions.size() == 4);
  for (int slice = 0; slice < 3; ++slice) {
    const Point way = direction((10 + 30 * (slice - 1)) * degree);
    const Vector3 p = 1e-3 * Vector3::above(Point{1, 0} + 7 * way, 2.5 + 3 * slice);
    REQUIRE(solid.region_at(p) == slice + 1);
    CHECK(length(solid.magnetization_at(slice + 1, p) - Vector3::above(way, 0)) < 1e-12);
    CHECK(solid.extrusions[slice + 1].z.width() == Near{3e-3});
  }
}

TEST_CASE("a long skewed solid links what its 2D drawing does") {
  const SharedModel model = solid_from(
      "{circle: {r: 10}, z: [-50, 50], material: rigid, magnetization: 0, body: rotor}, "
      "{winding: {axis: x, x: [-1, 1], y: [-19, 19], z: [-400, 400], build: 2}, coil: c, turns: 1}",
      "parameters: {s: 0}\ncoils: {c: {current: 0}}\nbodies: {rotor: {rotate: 30, skew: {angle: s, slices: 3}}}");
  Session session(model, {.only = {"coils.c.flux_linkage"}});
  for (const double skew : {0, 150}) {
    CHECK(session.solve({{"s", skew}})["coils.c.flux_linkage"] ==
          Near{solve(dipole("{angle: s, slices: 3}"), {{"theta", 30}, {"s", skew}})["coils.c.flux_linkage"], accuracy});
  }
}

TEST_CASE("a skew that is impossible, or that cannot be represented, is refused") {
  const auto cause = [](const std::string& skew) { return refusal([&] { solve(dipole(skew)); }); };
  CHECK(cause("{slices: 3}") == Containing{"exactly one of 'angle' and 'shift'"});
  CHECK(cause("{angle: 5, slices: 2.5}") == Containing{"'slices' must be a whole number from 1 to 100"});
  CHECK(cause("{angle: 5 mm}") == Containing{"'angle' must be"});
  const auto loading = [](const std::string& text) { return refusal([&] { solve(text); }); };
  CHECK(loading("bodies: {m: {skew: {angle: 5}}}\nnetwork: []") == Containing{"'skew' is for a geometry"});
  CHECK(loading("bodies: {m: {skew: {angle: 5}}}\ngeometry: {kind: axisymmetric}") ==
        Containing{"'skew' is for a geometry"});
  CHECK(loading(
            "bodies: {m: {skew: {angle: 5, slices: 2}}, n: {skew: {angle: 5, slices: 3}}}\ngeometry: {kind: planar}") ==
        Containing{"must be the same for all bodies"});
  CHECK(refusal([] {
          solve(
              solid_from("{winding: {axis: z, x: [0, 1], y: [0, 1], z: [0, 1], build: 1}, coil: c, turns: 1, body: m}",
                         "coils: {c: {current: 1}}\nbodies: {m: {skew: {angle: 5}}}"));
        }) == Containing{"cannot be cut into the slices"});

  const SharedModel model = dipole("{angle: 5}");
  CHECK(refusal([&] { GetdpProblem(*model, {}, 1); }) == Containing{"cannot represent a 'skew'"});
  CHECK(refusal([&] { require_mesh(*model, {}); }) == Containing{"cannot represent a 'skew'"});
  CHECK(refusal([&] { make_solver(model, {.method = Method::analytic}); }) == Containing{"cannot represent a 'skew'"});
}

}  // namespace emnet::test::skew_test
