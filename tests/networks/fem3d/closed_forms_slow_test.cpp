// Solids against closed forms, the axisymmetric solver's FEM table, and physical identities.

#include <fmt/core.h>

#include "base/core/constants.hpp"
#include "support/checks.hpp"
#include "support/project.hpp"
#include "support/solids.hpp"

namespace emnet::test::solid_closed_forms_test {
namespace {

constexpr double accuracy = 0.01;

/// B outside a cuboid of 1 T along z, from the charges on its two faces.
Vector3 cuboid_field(const Box3& box, const Vector3& p) {
  Vector3 b;
  for (unsigned corner = 0; corner < 8; ++corner) {
    const Vector3 d = p + Vector3{1e-7, 2e-7, 3e-7} - box.corner(corner);
    const double sign = std::popcount(corner) % 2 == 0 ? 1 : -1;
    b += sign / (4 * pi) *
         Vector3{std::asinh(d.y / std::hypot(d.x, d.z)), std::asinh(d.x / std::hypot(d.y, d.z)),
                 -std::atan(d.x * d.y / (d.z * length(d)))};
  }
  return b;
}

Vector3 vector_of(const Solution& solution, const std::string& stem) {
  return {solution[stem + "x"], solution[stem + "y"], solution[stem + "z"]};
}

Vector3 probed(const std::string& regions, const Vector3& p) {
  return vector_of(solve(solid_from(regions, "", fmt::format(", probes: {{p: {{at: [{}, {}, {}]}}}}", p.x, p.y, p.z))),
                   "probes.p.b_");
}

bool is_near(const Vector3& found, const Vector3& wanted) {
  return length(found - wanted) <= accuracy * length(wanted);
}

/// Of two coaxial circles, by Maxwell's formula. Lengths are in mm.
double mutual_inductance(double a, double b, double distance) {
  const double k = std::sqrt(4 * a * b / ((a + b) * (a + b) + distance * distance));
  return 1e-3 * mu0 * std::sqrt(a * b) * ((2 / k - k) * std::comp_ellint_1(k) - 2 / k * std::comp_ellint_2(k));
}

SharedModel benchmark(const std::string& name) {
  return Model::from_file(source_path("benchmarks/solids/" + name + ".yaml"));
}

}  // namespace

TEST_CASE("a cuboid magnet has its field in line with an edge, in the plane of a face, and far away") {
  const Box3 box{{{{-4, 4}, {-2, 2}, {0, 3}}}};
  const std::string magnet = "{z: [0, 3], material: rigid, magnetization: +z, regions: [";
  for (const Vector3 p : {Vector3{4, 2, 5}, Vector3{-7, 1, 3}, Vector3{100, -50, 200}}) {
    CAPTURE(p.x);
    CHECK(is_near(probed(magnet + "{rectangle: {x: [-4, 4], y: [-2, 2]}}]}", p), cuboid_field(box, p)));
  }
  const Vector3 p{1, 1, 4};
  CHECK(is_near(probed(magnet + "{rectangle: {x: [-4, 1], y: [-2, 2]}}, {rectangle: {x: [1, 4], y: [-2, 2]}}]}", p),
                cuboid_field(box, p)));
  const Vector3 of_both = cuboid_field(box, p) + cuboid_field({{{{2, 4}, {2, 5}, {0, 3}}}}, p);
  CHECK(is_near(probed(magnet + "{polygon: [[-4, -2], [4, -2], [4, 5], [2, 5], [2, 2], [-4, 2]]}]}", p), of_both));
  CHECK(is_near(probed(magnet + "{polygon: [[-4, 2], [2, 2], [2, 5], [4, 5], [4, -2], [-4, -2]]}]}", p), of_both));
}

TEST_CASE("an anisotropic magnet has its remanence along the magnetization, whatever its axes") {
  // A long rod has next to no H along its axis. Across the axis, H = -B / mu0.
  const auto inside = [](const std::string& direction) {
    return solve(solid_from("{circle: {r: 1}, z: [-60, 60], material: m, magnetization: " + direction + ", name: rod}",
                            "materials: {m: {br: 1, mu_r: [1.5, 3, 1.05]}}", ", probes: {p: {at: [0.1, 0.2, 1]}}"));
  };
  CHECK(inside("+z")["probes.p.b_z"] == Near{1, accuracy});
  const Solution across = inside("30");
  CHECK(across["probes.p.b_x"] == Near{std::cos(30 * degree) / (1 + 1.5), accuracy});
  CHECK(across["probes.p.b_y"] == Near{0.5 / (1 + 3), 3 * accuracy});  // the accuracy is of |B|, which is 3 times this
}

TEST_CASE("a lone probe in the open air round a cuboid has its closed form") {
  const Box3 box{{{{-6, 6}, {-4, 4}, {-3, 3}}}};
  const std::string magnet = "{rectangle: {x: [-6, 6], y: [-4, 4]}, z: [-3, 3], material: rigid, magnetization: +z}";
  for (int k = 0; k < 12; ++k) {
    CAPTURE(k);
    const Vector3 p =
        (k % 2 == 0 ? 15 : 25) * Vector3::above(std::cos(0.13 * k) * direction(0.9 * k), std::sin(0.13 * k));
    CHECK(is_near(probed(magnet, p), cuboid_field(box, p)));
  }
}

TEST_CASE("a tilted magnet in a uniform field has the torque m x B about all axes") {
  const Solution solution = solve(solid_from(
      "{rectangle: {x: [-2, 2], y: [-1, 1]}, z: [-1, 1], material: rigid, magnetization: 0, body: b}",
      "bodies: {b: {rotate: 40, tilt: [20, -15], translate: [3, 0, 1]}}", ", applied_field: [0.1, 0.3, -0.2]"));
  const Vector3 along = Matrix3::rotation({0, -15 * degree, 0})(
      Matrix3::rotation({20 * degree, 0, 0})(Vector3::above(direction(40 * degree), 0)));
  const Vector3 torque{solution["bodies.b.torque_x"], solution["bodies.b.torque_y"], solution["bodies.b.torque"]};
  CHECK(is_near(torque, 16e-9 / mu0 * cross(along, Vector3{0.1, 0.3, -0.2})));
}

TEST_CASE("two thin round windings have Maxwell's mutual inductance and force, along any axis") {
  for (const std::string axis : {"z", "x"}) {
    CAPTURE(axis);
    const std::string across = axis == "z" ? "x" : "z";
    const auto ring = [&](double radius, double at, const std::string& rest) {
      return fmt::format(
          "{{winding: {{axis: {0}, {0}: [{3}, {4}], {1}: [-{2}, {2}], y: [-{2}, {2}], radius: {2}, build: 1}}, turns: "
          "1, {5}}}",
          axis, across, radius - 0.5, at - 0.5, at + 0.5, rest);
    };
    const Solution solution = solve(solid_from(ring(20, 0, "coil: a") + ", " + ring(14, 10, "coil: b, body: ring"),
                                               "coils: {a: {current: 100}, b: {current: 50}}\nbodies: {ring: {}}"));
    CHECK(solution["inductance.incremental.a.b"] == Near{mutual_inductance(20, 14, 10), accuracy});
    const double slope = (mutual_inductance(20, 14, 10.01) - mutual_inductance(20, 14, 9.99)) / 2e-5;
    CHECK(solution["bodies.ring.force_" + axis] == Near{100 * 50 * slope, accuracy});
    // Maxwell's formula for a thin ring, with the mean geometric distance of a square.
    CHECK(solution["inductance.apparent.a.a"] == Near{mu0 * 20e-3 * (std::log(8 * 20 / 0.44705) - 2), accuracy});
  }
}

TEST_CASE("an idle winding links the flux of a distant magnet as that of a dipole") {
  // The cube has no quadrupole, and its next term is under 0.01% at this distance.
  const Solution solution =
      solve(solid_from("{rectangle: {x: [-2, 2], y: [-2, 2]}, z: [38, 42], material: rigid, magnetization: +z},"
                       "{winding: {axis: z, x: [-9.75, 9.75], y: [-9.75, 9.75], z: [-0.25, 0.25], radius: 9.75, build: "
                       "0.5}, coil: a, turns: 1}",
                       "coils: {a: {current: 0}}"));
  CHECK(solution["coils.a.flux_linkage"] == Near{1e-6 * 64 * 100 / (2 * std::pow(100 + 1600, 1.5)), accuracy});
}

TEST_CASE("a search coil round a long rod has the flux of the applied field") {
  // The rod is so long and so weakly magnetic that its ends take under 0.1% from the field in its middle.
  const Solution solution = solve(
      solid_from("{circle: {r: 1}, z: [-100, 100], material: weak}", "materials: {weak: {mu_r: 5}}",
                 ", applied_field: [0, 0, 0.1], probes: {coil: {section: {x: [-1.5, 1.2], y: [-1.1, 2], z: 1}}}"));
  CHECK(solution["probes.coil.flux"] == Near{0.1e-6 * (2.7 * 3.1 + 4 * pi), accuracy});
}

TEST_CASE("a solenoid drawn as a solid has the results of axisymmetric FEM, within its estimate") {
  Session session(benchmark("solenoid-solid"));
  for (const auto [i, gap, linkage, force] : {std::array{1.2, 0.25, 0.14142, -83.984},
                                              {1.2, 1, 0.10469, -28.163},
                                              {4, 1, 0.17942, -85.047},
                                              {1.2, 5, 0.047196, -3.457}}) {
    const Solution solution = session.solve({{"i", i}, {"gap", gap}});
    const double allowed = solution["accuracy.estimate"] + 1e-3;  // with the table's own error
    CHECK(allowed < 1.1 * accuracy);
    CHECK(solution["coils.main.flux_linkage"] == Near{linkage, allowed});
    CHECK(solution["bodies.armature.force_z"] == Near{force, allowed});
  }
}

TEST_CASE("a solid without current has no field at all, whatever was solved before") {
  Session session(benchmark("solenoid-solid"));
  const double loops = session.solve()["accuracy.loops"];
  const Solution solution = session.solve({{"i", 0}});
  CHECK(solution["coenergy"] == 0);
  CHECK(solution["bodies.armature.force_z"] == 0);
  CHECK(solution["accuracy.loops"] < 2 * loops);
}

TEST_CASE("two cuboid magnets have all six components of their closed form") {
  const Solution solution = solve(benchmark("cube-magnets"), {{"shift", 7}, {"gap", 8}});
  CHECK(is_near(vector_of(solution, "bodies.upper.force_"), {-3.31276, 1.80168, -4.92142}));
  CHECK(is_near({solution["bodies.upper.torque_x"], solution["bodies.upper.torque_y"], solution["bodies.upper.torque"]},
                {-0.00436111, 0.0164754, 0.00503117}));
}

TEST_CASE("TEAM 20's pull is within 4% of its measurement, and is the slope of the co-energy") {
  Session session(benchmark("team-20"), {.only = {"coenergy", "bodies"}});
  const double force = session.solve({{"i", 4.5}})["bodies.pole.force_y"];
  CHECK(force == Near{-74.9, 0.04});
  const double before = session.solve({{"i", 4.5}, {"gap", 1.48}})["coenergy"];
  CHECK((session.solve({{"i", 4.5}, {"gap", 1.52}})["coenergy"] - before) / 0.04e-3 == Near{force, accuracy});
}

}  // namespace emnet::test::solid_closed_forms_test
