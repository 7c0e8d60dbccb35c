#include "support/calculus.hpp"
#include "support/checks.hpp"
#include "support/gap_probe.hpp"

namespace emnet::test::pole_gap_test {
namespace {

constexpr double per_radian = mu0 * 0.06 * 30;  // H, over a gap of 1 mm

GapProbe poles(const std::string& keys = "") {
  return {
      "type: pole_gap, radius: 30, gap: 0.5, depth: 60, arc: 50, angle: theta, eccentricity: [x, y], "
      "from: {node: 's{j}', count: 4, first: 10}, to: {node: 'r{j}', count: 12, first: 4}" +
          keys,
      4, 12};
}

}  // namespace

TEST_CASE("a centred pole has a rectangle's permeance at any angle of the rotor") {
  GapProbe probe = poles();
  for (const double theta : {0.0, 1.0, 11.0, -200.0, 725.5}) {
    for (int pole = 0; pole < 4; ++pole) {
      CHECK(probe.at({{"theta", theta}}).permeance(pole).value == Near{per_radian * 50 * degree / 0.5});
      CHECK(probe.permeance(pole).slopes[2] == Near{0, 0, 1e-12 * per_radian});
    }
  }
}

TEST_CASE("each node of an eccentric rotor takes its linear share of the flux under a pole") {
  for (const double side : {1.0, -1.0}) {
    GapProbe probe = poles(side > 0 ? "" : ", rotor: outside");
    probe.at({{"theta", 377}, {"x", 0.35}, {"y", -0.3}});
    for (int pole = 0; pole < 4; ++pole) {
      for (int node = 0; node < 12; ++node) {
        const auto density = [&](double angle) {
          const double share = std::max(0.0, 1 - std::abs(std::remainder(angle - 381 - 30 * node, 360)) / 30);
          return degree * share / (0.5 - side * (0.35 * std::cos(angle * degree) - 0.3 * std::sin(angle * degree)));
        };
        CHECK(probe.permeance(pole, node).value ==
              Near{per_radian * integral(density, 90 * pole - 15, 90 * pole + 35), 0, 1e-8 * per_radian});
      }
    }
  }
}

TEST_CASE("an opening gives the poles the permeance of Carter's coefficient, and a force that is its slope") {
  const double pitch = 30 * pi / 2;
  const double opening = pitch - 30 * 50 * degree;
  const double v = opening / (2 * 0.5);
  const double carter = pitch / (pitch - 0.5 * 4 / pi * (v * std::atan(v) - std::log(std::hypot(1, v))));
  GapProbe probe = poles(", opening: 30*40*pi/180");
  for (const double theta : {0.0, 11.0, -200.0}) {
    CHECK(probe.at({{"theta", theta}}).permeance(1).value == Near{mu0 * 0.06 * pitch / (0.5 * carter)});
  }
  CHECK(refusal([] { poles(", opening: 48"); }) == Containing{"wider than the poles' pitch"});
  const auto along_x = [&](double x) { return probe.at({{"x", x}, {"theta", 17}}).permeance(0, 0).value; };
  const double slope = derivative(along_x, 0.2, 1e-4);
  CHECK(probe.at({{"x", 0.2}, {"theta", 17}}).permeance(0, 0).slopes[0] == Near{slope, 1e-7});
}

TEST_CASE("a pole gap's slopes are exact") {
  GapProbe probe = poles();
  const Values position{{"x", 0.2}, {"y", -0.1}, {"theta", 17}};
  const Dual exact = probe.at(position).permeance(0, 0);
  size_t axis = 0;
  for (const std::string name : {"x", "y", "theta"}) {
    const auto moved = [&](double value) {
      Values there = position;
      there[name] = value;
      return probe.at(there).permeance(0, 0).value;
    };
    CHECK(exact.slopes[axis++] == Near{derivative(moved, position.at(name), 1e-4), 1e-7});
  }
}

TEST_CASE("a full ring has the permeance and the pull of eccentric cylinders, until they nearly touch") {
  GapProbe probe("type: pole_gap, radius: 30, gap: 0.5, depth: 60, arc: 360, eccentricity: [x, y], from: s0, to: r0", 1,
                 1);
  for (const double x : {0.0, 0.2, 0.499}) {
    CAPTURE(x);
    const double clearance = std::sqrt(0.25 - x * x);
    const Dual permeance = probe.at({{"x", x}}).permeance();
    CHECK(permeance.value == Near{per_radian * 2 * pi / clearance, 1e-8});
    CHECK(permeance.slopes[0] == Near{per_radian * 2 * pi * x / std::pow(clearance, 3), 1e-7, 1e-10 * per_radian});
  }
}

}  // namespace emnet::test::pole_gap_test
