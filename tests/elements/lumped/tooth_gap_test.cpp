#include <fmt/core.h>

#include "support/calculus.hpp"
#include "support/checks.hpp"
#include "support/gap_probe.hpp"

namespace emnet::test::tooth_gap_test {
namespace {

// Lengths are in mm, and a permeance is mu0 times the depth times a shape without a unit.
constexpr double per_shape = mu0 * 0.06;
constexpr double radius = 47.5;
constexpr double gap = 0.5;
constexpr double stator_arc = 7.5 * degree;
constexpr double rotor_arc = 8.5 * degree;
constexpr double beta1 = pi / 2 - stator_arc / 2;  // eq. 12
constexpr double beta2 = pi / 2 - rotor_arc / 2;
constexpr double unlimited = 1e9;

GapProbe rotary(const std::string& stator_keys = "", const std::string& rotor_keys = "",
                const std::string& gap_keys = "") {
  return {"type: tooth_gap, radius: 47.5, gap: 0.5, depth: 60, angle: theta, eccentricity: [x, y]" + gap_keys +
              ", from: {node: 's{j}', count: 24, arc: 7.5" + stator_keys + "}" +
              ", to: {node: 'r{j}', count: 16, arc: 8.5" + rotor_keys + "}",
          24, 16};
}

GapProbe linear(const std::string& ends) {
  return {"type: tooth_gap, motion: linear, gap: 0.5 + y, depth: 60, position: x, ends: " + ends +
              ", from: {node: 's{j}', count: 3, width: 4, pitch: 10, height: 3}" +
              ", to: {node: 'r{j}', count: 2, width: 6, pitch: 15, first: 1}",
          3, 2};
}

/// Eqs. 6-21 of Zhang et al. (2022), with beta2 and x2 for the misprinted beta3 and x3, and beta_os in eq. 11.
double published_shape(double alpha, double h_r, double x2) {
  const double tau = 15 * degree;
  const double alpha1 = (rotor_arc - stator_arc) / 2;
  const double a = ((tau - rotor_arc) / 2 + alpha) * radius;
  const double b = (alpha1 - alpha) * radius;
  const double c = stator_arc * radius;
  const double d = (alpha1 + alpha) * radius;
  const double e = (tau - stator_arc) / 2 * radius - d;
  const auto two_arcs = [&](double width, double overhang) {  // eqs. 14-15 and 19-20
    const double both = beta1 + beta2;
    if (x2 >= width) return std::log(1 + both * width / (gap + beta1 * overhang)) / both;
    return std::log(1 + both * x2 / (gap + beta1 * overhang)) / both +
           std::log(1 + beta1 * (width - x2) / (gap + h_r + beta1 * (x2 + overhang))) / beta1;
  };
  const auto one_arc = [&](double width) { return std::log(1 + beta1 * width / gap) / beta1; };  // eqs. 16 and 18
  return two_arcs(a, b) + one_arc(b) + c / gap + one_arc(d) + two_arcs(e, d);
}

struct Tooth {
  double width, pitch, flank_angle;
  double reach = unlimited;
  double height = 0;

  /// What a flux line adds to the gap's own length to reach this tooth, at `x` from its centre.
  double detour(double x) const {
    const double beside = std::max(0.0, std::abs(x) - width / 2);
    return beside <= reach ? flank_angle * beside : height;
  }
};

double brute_force_shape(const Tooth& fixed, const Tooth& moving, double offset, double length = gap) {
  const double from = std::max(-fixed.pitch / 2, offset - moving.pitch / 2);
  const double to = std::min(fixed.pitch / 2, offset + moving.pitch / 2);
  if (from >= to) return 0;
  return integral([&](double x) { return 1 / (length + fixed.detour(x) + moving.detour(x - offset)); }, from, to);
}

const Tooth stator_tooth{radius * stator_arc, radius * 15 * degree, beta1};
const Tooth rotor_tooth{radius * rotor_arc, radius * 22.5 * degree, beta2};
const Tooth rail_tooth{4, 10, pi / 2, 3 / (pi / 2), 3};
const Tooth mover_tooth{6, 15, pi / 2};

Near near_shape(double shape) { return {per_shape * shape, 1e-8, 1e-9 * per_shape}; }

}  // namespace

TEST_CASE("in interval 1 the tooth gap is the paper's eqs. 14-21") {
  // Eq. 13 puts x2 at 0.45 mm for the low rotor tooth, inside a and e, and at 4.5 mm for the high one, outside them.
  for (const double height : {6.0, 60.0}) {
    GapProbe probe = rotary("", fmt::format(", height: {0}, reach: {0}/tan(90 - 8.5/2)", height));
    for (const double alpha : {0.0, 0.1, 0.37, 0.5}) {
      CAPTURE(height);
      CAPTURE(alpha);
      CHECK(probe.at({{"theta", alpha}}).permeance(0, 0).value ==
            Near{per_shape * published_shape(alpha * degree, height, height / std::tan(beta2))});
    }
  }
}

TEST_CASE("over all eight intervals the tooth gap is the integral over its flux lines, with the exact slope") {
  struct Case {
    std::string stator_keys, rotor_keys;
    double stator_reach, stator_height, rotor_reach, rotor_height;
  };
  for (const Case& teeth :
       {Case{"", "", unlimited, 0, unlimited, 0}, Case{", height: 2", ", height: 4", 2 / beta1, 2, 4 / beta2, 4},
        Case{", height: 12, reach: 0.8", ", height: 6, reach: 0.45", 0.8, 12, 0.45, 6}}) {
    CAPTURE(teeth.rotor_keys);
    GapProbe probe = rotary(teeth.stator_keys, teeth.rotor_keys);
    const Tooth fixed{stator_tooth.width, stator_tooth.pitch, beta1, teeth.stator_reach, teeth.stator_height};
    const Tooth moving{rotor_tooth.width, rotor_tooth.pitch, beta2, teeth.rotor_reach, teeth.rotor_height};
    const auto pair = [&](double theta) { return probe.at({{"theta", theta}}).permeance(0, 0); };
    for (int step = -50; step <= 50; ++step) {
      const double theta = 0.013 + 0.39 * step;  // the two pitches part at 18.75 degrees
      CAPTURE(theta);
      CHECK(pair(theta).value == near_shape(brute_force_shape(fixed, moving, radius * theta * degree)));
      CHECK(pair(theta).slopes[2] == Near{derivative([&](double at) { return pair(at).value; }, theta, 1e-4), 1e-6});
    }
  }
}

TEST_CASE("the tooth gap is continuous where intervals meet, and pulls nowhere when aligned") {
  GapProbe probe = rotary(", height: 2", ", height: 6, reach: 0.45");
  const auto pair = [&](double theta) { return probe.at({{"theta", theta}}).permeance(0, 0); };
  // Each edge of a tooth or of its pitch meets one of the other tooth's at a multiple of a quarter degree.
  for (int quarter = -80; quarter <= 80; ++quarter) {
    CAPTURE(quarter);
    const double theta = quarter / 4.0;
    const Dual before = pair(theta - 1e-8);
    const Dual after = pair(theta + 1e-8);
    CHECK(before.value == Near{pair(theta).value, 0, 1e-7 * per_shape});
    CHECK(after.value == Near{pair(theta).value, 0, 1e-7 * per_shape});
    CHECK(pair(theta).slopes[2] == Near{(before.slopes[2] + after.slopes[2]) / 2, 0, 1e-6 * per_shape});
  }
  CHECK(pair(0).slopes[2] == Near{0, 0, 1e-12 * per_shape});
}

TEST_CASE("one tooth gap finds every pair that interacts, across the seam and after many turns") {
  GapProbe probe = rotary(", first: 2", ", first: -5");
  for (const double theta : {0.0, 9.1, -171.3, 359.0, 3611.0}) {
    CAPTURE(theta);
    probe.at({{"theta", theta}});
    for (int s = 0; s < 24; ++s) {
      for (int r = 0; r < 16; ++r) {
        const double offset = radius * degree * std::remainder(theta - 5 + 22.5 * r - 2 - 15 * s, 360);
        CHECK(probe.permeance(s, r).value == near_shape(brute_force_shape(stator_tooth, rotor_tooth, offset)));
      }
    }
  }
}

TEST_CASE("an eccentric rotor narrows the gap on one side, and shifts its teeth along the others") {
  for (const double side : {1.0, -1.0}) {
    CAPTURE(side);
    GapProbe probe = rotary("", "", side > 0 ? "" : ", rotor: outside");
    const double offset = radius * 3 * degree;
    probe.at({{"theta", 3}, {"x", 0.2}});
    CHECK(probe.permeance(0, 0).value ==
          near_shape(brute_force_shape(stator_tooth, rotor_tooth, offset, gap - side * 0.2)));
    CHECK(probe.permeance(12, 8).value ==
          near_shape(brute_force_shape(stator_tooth, rotor_tooth, offset, gap + side * 0.2)));
    CHECK(probe.permeance(6, 4).value == near_shape(brute_force_shape(stator_tooth, rotor_tooth, offset - 0.2)));

    const auto pair = [&](double x, double y) { return probe.at({{"theta", 3}, {"x", x}, {"y", y}}).permeance(3, 2); };
    CHECK(pair(0.1, -0.2).slopes[0] ==
          Near{derivative([&](double x) { return pair(x, -0.2).value; }, 0.1, 1e-4), 1e-7});
    CHECK(pair(0.1, -0.2).slopes[1] ==
          Near{derivative([&](double y) { return pair(0.1, y).value; }, -0.2, 1e-4), 1e-7});
    CHECK(refusal([&] { pair(0.3, 0.4); }) == Containing{"the rotor touches the stator"});
  }
}

TEST_CASE("open rows of teeth run off each other's ends, and periodic ones come round") {
  for (const bool periodic : {false, true}) {
    GapProbe probe = linear(periodic ? "periodic" : "open");
    for (const double x : {-40.0, -24.3, -3.2, 0.0, 7.7, 21.1, 31.5, 95.3}) {
      CAPTURE(periodic);
      CAPTURE(x);
      probe.at({{"x", x}});
      for (int s = 0; s < 3; ++s) {
        for (int r = 0; r < 2; ++r) {
          const double offset = x + 1 + 15 * r - 10 * s;
          CHECK(probe.permeance(s, r).value ==
                near_shape(brute_force_shape(rail_tooth, mover_tooth, periodic ? std::remainder(offset, 30) : offset)));
        }
      }
    }
    const auto pair = [&](double x, double y) { return probe.at({{"x", x}, {"y", y}}).permeance(1, 0); };
    CHECK(pair(5.3, 0).slopes[0] == Near{derivative([&](double x) { return pair(x, 0).value; }, 5.3, 1e-4), 1e-7});
    CHECK(pair(5.3, 0).slopes[1] == Near{derivative([&](double y) { return pair(5.3, y).value; }, 0, 1e-4), 1e-7});
  }
}

TEST_CASE("teeth that fill their pitch make a smooth gap") {
  GapProbe probe(
      "type: tooth_gap, radius: 47.5, gap: 0.5, depth: 60, angle: theta, from: {node: 's{j}', count: 7, arc: 360/7}, "
      "to: {node: 'r{j}', count: 3, arc: 120}",
      7, 3);
  for (const double theta : {0.0, 11.0, 60.0, 360.0 / 14}) {
    CHECK(probe.at({{"theta", theta}}).permeance().value == near_shape(2 * pi * radius / gap));
    CHECK(probe.permeance().slopes[2] == Near{0, 0, 1e-8 * per_shape});
  }
}

}  // namespace emnet::test::tooth_gap_test
