#include "materials/library/library.hpp"
#include "support/calculus.hpp"
#include "support/checks.hpp"
#include "support/probe.hpp"

namespace emnet::test::tubes_test {
namespace {

const std::string iron = "materials: {iron: {mu_r: 800}, ndfeb: {br: 1.2, mu_r: 1.05}}";
constexpr double mu = 800 * mu0;

const BhCurve& steel() {
  static const BhCurve curve(find_in_library("M470-50A")->table(), Interpolation::cubic);
  return curve;
}

/// Drives a steel tube to each flux density with the MMF that a quadrature of H along it calls for.
void check_saturation(const std::string& keys, double length, const Function& area, double narrowest) {
  Session session(probe(keys + ", material: M470-50A"));
  for (const double b : {0.3, 1.2, 1.7, 2.1, 2.6, -1.9}) {
    CAPTURE(b);
    const double flux = b * narrowest;
    const double mmf = integral([&](double at) { return steel().at(flux / area(at)).h; }, 0, length);
    const Solution solution = session.solve({{"mmf", mmf}});
    CHECK(solution["branches.it.flux"] == Near{flux, 1e-4});
    CHECK(solution["branches.it.b"] == Near{b, 1e-4});
    CHECK(solution["branches.it.h"] == Near{steel().at(solution["branches.it.b"]).h});
  }
}

}  // namespace

TEST_CASE("a rectangle has the permeance of the paper's eq. 1") {
  const Solution solution = solve(probe("type: rectangle, length: 30, width: 4, depth: 5, material: iron", iron));
  CHECK(solution["branches.it.flux"] == Near{mu * 20e-6 / 0.03});
  CHECK(solution["branches.it.b"] == Near{mu / 0.03});
  CHECK(solution["branches.it.h"] == Near{1 / 0.03});
  CHECK(solution["branches.it.mu_r"] == Near{800});
  CHECK(solution["nodes.a.potential"] - solution["nodes.b.potential"] == Near{1});
  CHECK(permeance_of("type: rectangle, length: 2, width: 4, depth: 5") == Near{mu0 * 0.01});
}

TEST_CASE("a saturating rectangle lies on its curve, and stores the integral of B dH") {
  const SharedModel model = probe("type: rectangle, length: 100, width: 10, depth: 20, material: M470-50A");
  const double h = steel().at(1.8).h;
  const Solution solution = solve(model, {{"mmf", 0.1 * h}});
  CHECK(solution["branches.it.b"] == Near{1.8});
  CHECK(solution["branches.it.mu_r"] == Near{1.8 / (mu0 * h)});
  CHECK(solution["coenergy"] == Near{2e-5 * integral([](double at) { return steel().b_at(at); }, 0, h), 1e-7});
}

TEST_CASE("a sector has its closed form in each direction") {
  const std::string sector = "type: sector, r: [10, 25], angle: 60, depth: 8, material: iron";
  CHECK(permeance_of(sector, iron) == Near{mu * 0.008 * std::log(2.5) / (pi / 3)});
  CHECK(permeance_of(sector + ", flux: radial", iron) == Near{mu * 0.008 * (pi / 3) / std::log(2.5)});
  CHECK(permeance_of(sector + ", flux: axial", iron) == Near{mu * pi / 6 * (625 - 100) * 1e-6 / 0.008});
  CHECK(permeance_of("type: sector, r: [0, 10], angle: 360, depth: 1, flux: axial") == Near{mu0 * pi * 0.1});
}

TEST_CASE("a linear taper has the reluctance of its slices in series") {
  CHECK(permeance_of("type: taper, length: 20, width: [2, 10], depth: 5, material: iron", iron) ==
        Near{mu * 0.005 * 8 / (20 * std::log(5))});
  CHECK(permeance_of("type: taper, length: 20, width: [12, 3], depth: [8, 2]") ==
        Near{mu0 * 24e-6 / 0.02});  // a pyramid
  CHECK(permeance_of("type: taper, length: 20, width: 3, depth: 2") == Near{mu0 * 6e-6 / 0.02});
}

TEST_CASE("a taper saturates at its narrow end") {
  check_saturation(
      "type: taper, length: 40, width: [4, 20], depth: 10", 0.04, [](double at) { return (0.004 + 0.4 * at) * 0.01; },
      40e-6);
  check_saturation(
      "type: taper, length: 10, width: [20, 4], depth: [5, 10]", 0.01,
      [](double at) { return (0.02 - 1.6 * at) * (0.005 + 0.5 * at); }, 40e-6);
}

TEST_CASE("a radial sector saturates at its inner radius") {
  check_saturation(
      "type: sector, flux: radial, r: [5, 30], angle: 90, depth: 10", 0.025,
      [](double at) { return pi / 2 * (0.005 + at) * 0.01; }, pi / 2 * 0.005 * 0.01);
}

TEST_CASE("a steel tangential sector is eq. 2 with one permeability, and past the knee near its arcs in parallel") {
  Session session(probe("type: sector, r: [30, 42], angle: 90, depth: 10, material: M470-50A"));
  const Solution weak = session.solve({{"mmf", 3}});
  const double b = weak["branches.it.flux"] / 120e-6;
  CHECK(weak["branches.it.flux"] == Near{3 * b / steel().at(b).h * 0.01 * std::log(1.4) / (pi / 2)});
  for (const double mmf : {10.0, 100.0, 3000.0, 1e5}) {
    CAPTURE(mmf);
    const double flux = 0.01 * integral([&](double r) { return steel().b_at(mmf / (pi / 2 * r)); }, 0.03, 0.042);
    CHECK(session.solve({{"mmf", mmf}})["branches.it.flux"] == Near{flux, 5e-3});
  }
}

TEST_CASE("a magnet is the paper's eq. 4, and its co-energy counts from H = 0") {
  const SharedModel model = probe("type: magnet, length: 3, width: 10, depth: 20, material: ndfeb", iron);
  const double permeance = 1.05 * mu0 * 200e-6 / 0.003;
  const double own_mmf = 1.2 * 0.003 / (1.05 * mu0);
  const Solution solution = solve(model, {{"mmf", -900}});
  CHECK(solution["branches.it.flux"] == Near{permeance * (own_mmf - 900)});
  const double h = -900 / 0.003;
  CHECK(solution["branches.it.h"] == Near{h});
  CHECK(solution["coenergy"] == Near{6e-7 * (1.2 * h + 1.05 * mu0 * h * h / 2)});
}

TEST_CASE("a magnet of no length has the force that a very short one has") {
  Session session(model_from(iron + R"(
parameters: {x: 0}
bodies: {part: {translate: [x, 0]}}
network:
  - {type: magnet, from: a, to: b, length: x, width: 10, depth: 10, material: ndfeb}
  - {type: rectangle, from: b, to: a, length: 1, width: 10, depth: 10})"));
  const double limit = -1.2 * 1.2 * 1e-4 / (2 * 1.05 * mu0);
  CHECK(session.solve()["bodies.part.force_x"] == Near{limit});
  CHECK(session.solve({{"x", 1e-7}})["bodies.part.force_x"] == Near{limit, 1e-6});
}

TEST_CASE("sources drive flux from 'from' to 'to'") {
  const Solution solution = solve(R"(
network:
  - {name: pump, type: flux_source, from: a, to: b, value: 6e-4}
  - {name: left, type: permeance, from: b, to: a, value: 1e-6}
  - {name: right, type: permeance, from: b, to: c, value: 2e-6}
  - {name: push, type: mmf_source, from: c, to: a, value: 150})");
  // With u the potential of b: 1e-6 u + 2e-6 (u + 150) = 6e-4.
  CHECK(solution["nodes.b.potential"] == Near{100});
  CHECK(solution["branches.pump.flux"] == Near{6e-4});
  CHECK(solution["branches.left.flux"] == Near{1e-4});
  CHECK(solution["branches.push.flux"] == Near{5e-4});
  CHECK(!solution.values.contains("branches.left.b"));
}

TEST_CASE("a coil may link many branches, and a branch many coils") {
  const Solution solution = solve(R"(
coils: {A: {current: 2}, B: {current: -1}}
network:
  - {name: one, type: permeance, from: a, to: b, value: 3e-6, coils: {A: 10, B: 40}}
  - {type: permeance, from: b, to: a, value: 6e-6, coil: A, turns: 20})");
  const double loop = 2e-6;  // H
  CHECK(solution["branches.one.flux"] == Near{loop * (30 * 2 - 40)});
  CHECK(solution["coils.B.flux_linkage"] == Near{40 * loop * 20});
  for (const std::string kind : {"incremental", "apparent"}) {
    CHECK(solution["inductance." + kind + ".A.A"] == Near{900 * loop});
    CHECK(solution["inductance." + kind + ".A.B"] == Near{1200 * loop});
    CHECK(solution["inductance." + kind + ".B.B"] == Near{1600 * loop});
  }
}

TEST_CASE("in saturation the apparent inductance is the secant and the incremental the tangent") {
  const BhState state = steel().at(1.7);
  const Solution solution = solve(R"(
parameters: {i: 0}
coils: {A: {current: i}}
network:
  - {type: rectangle, from: a, to: a, length: 200, width: 10, depth: 10, material: M470-50A, coil: A, turns: 50})",
                                  {{"i", state.h * 0.2 / 50}});
  const double shape = 2500 * 1e-4 / 0.2;
  CHECK(solution["inductance.apparent.A.A"] == Near{shape * 1.7 / state.h});
  CHECK(solution["inductance.incremental.A.A"] == Near{shape / state.slope, 1e-7});
}

TEST_CASE("the leakage shapes have Roters' permeances") {
  CHECK(permeance_of("type: half_cylinder, depth: 50") == Near{0.26 * mu0 * 0.05});
  CHECK(permeance_of("type: quarter_cylinder, depth: 50") == Near{0.52 * mu0 * 0.05});
  CHECK(permeance_of("type: quarter_sphere, gap: 2") == Near{0.077 * mu0 * 0.002});
  CHECK(permeance_of("type: eighth_sphere, gap: 2") == Near{0.308 * mu0 * 0.002});
  CHECK(permeance_of("type: quarter_sphere_shell, thickness: 3") == Near{mu0 * 0.003 / 4});
  CHECK(permeance_of("type: eighth_sphere_shell, thickness: 3") == Near{mu0 * 0.003 / 2});
  const double half_circles = mu0 * 0.05 * integral([](double r) { return 1 / (pi * r); }, 1, 7);
  CHECK(permeance_of("type: half_shell, r: [1, 7], depth: 50") == Near{half_circles});
  CHECK(permeance_of("type: quarter_shell, r: [1, 7], depth: 50") == Near{2 * half_circles});
}

TEST_CASE("a slot stores the energy of the field across it") {
  CHECK(permeance_of("type: slot, width: 5, height: 20, depth: 50") == Near{mu0 * 0.05 * 20 / (3 * 5)});
  CHECK(permeance_of("type: slot, width: 5, height: 20, depth: 50, winding: none") == Near{mu0 * 0.05 * 20 / 5});
  // Flares on both sides of 10%, where the element changes from a series to the closed form.
  for (const double top : {1.0, 4.49, 4.51, 5.0001, 5.49, 5.51, 14.0}) {
    CAPTURE(top);
    const auto width = [&](double y) { return 5 + (top - 5) * y / 20; };
    const auto enclosed = [&](double y) { return y * (5 + width(y)) / (20 * (5 + top)); };
    const std::string slot = "type: slot, height: 20, depth: 50, width: [5, " + std::to_string(top) + "]";
    CHECK(permeance_of(slot) ==
          Near{mu0 * 0.05 * integral([&](double y) { return enclosed(y) * enclosed(y) / width(y); }, 0, 20)});
    CHECK(permeance_of(slot + ", winding: none") ==
          Near{mu0 * 0.05 * integral([&](double y) { return 1 / width(y); }, 0, 20)});
  }
}

TEST_CASE("every size of every single branch gives the co-energy's slope as its force") {
  for (const std::string keys :
       {"type: rectangle, length: 20 + x, width: 4 - 2*x, depth: 5 + 3*x",
        "type: rectangle, length: 20 + x, width: 4 - 2*x, depth: 5 + 3*x, material: M470-50A",
        "type: magnet, length: 2 + x, width: 4 - 2*x, depth: 5 + 3*x, material: ndfeb",
        "type: taper, length: 20 + x, width: [4 + x, 9 - x], depth: [5, 5 + 3*x], material: iron",
        "type: taper, length: 20 + x, width: [4 + x, 9 - x], depth: 5 + 3*x, material: M470-50A",
        "type: sector, r: [9 + x, 20 - x], angle: 50 + 7*x, depth: 5 + x, material: M470-50A",
        "type: sector, r: [9 + x, 20 - x], angle: 50 + 7*x, depth: 5 + x, material: M470-50A, flux: radial",
        "type: sector, r: [9 + x, 20 - x], angle: 50 + 7*x, depth: 5 + x, material: M470-50A, flux: axial",
        "type: permeance, value: 1e-7*exp(x)", "type: flux_source, value: 1e-4*(1 + x)",
        "type: half_cylinder, depth: 5 + x", "type: half_shell, r: [1 + x, 7 - x], depth: 5 + x",
        "type: slot, width: [5 + x, 5 - x], height: 9 + x, depth: 5",
        "type: slot, width: [5 + x, 9 - x], height: 9 + x, depth: 5"}) {
    CAPTURE(keys);
    Session session(probe(keys, iron));
    const auto at = [&](double x) { return session.solve({{"mmf", 400}, {"x", x}}); };
    // A saturating taper's quadrature moves its panels with the sizes, which shows in the fifth digit.
    const bool has_panels =
        keys == Containing{"M470-50A"} && (keys == Containing{"taper"} || keys == Containing{"radial"});
    CHECK(at(0)["bodies.part.force_x"] ==
          Near{1e3 * derivative([&](double x) { return at(x)["coenergy"]; }, 0, 1e-3), has_panels ? 1e-5 : 1e-7});
  }
}

}  // namespace emnet::test::tubes_test
