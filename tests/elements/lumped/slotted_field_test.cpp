#include "elements/lumped/slotted_field.hpp"

#include <fmt/core.h>

#include <limits>
#include <numeric>

#include "elements/lumped/slotted_table.hpp"
#include "support/calculus.hpp"
#include "support/checks.hpp"
#include "support/gap_probe.hpp"

namespace emnet::test::slotted_field_test {
namespace {

constexpr double deep = std::numeric_limits<double>::infinity();

/// Carter's permeance of one pitch against a plane, over mu0 and the depth.
double against_plane(const SlottedRow& row, double gap) {
  const double v = row.slot() / (2 * gap);
  return row.pitch / gap - 4 / pi * (v * std::atan(v) - std::log(std::hypot(1, v)));
}

double across_gap(const SlottedField::Shapes& shapes) {
  return std::accumulate(shapes.facing.begin(), shapes.facing.end(), 0.0);
}

std::string teeth(const std::string& keys, const std::string& rotor_keys = "count: 4, arc: 40") {
  return fmt::format(
      "type: tooth_gap, field: laplace, depth: 50, angle: theta, eccentricity: [x, y], {}, "
      "from: {{node: 's{{j}}', count: 4, arc: 45}}, to: {{node: 'r{{j}}', {}}}",
      keys, rotor_keys);
}

}  // namespace

TEST_CASE("teeth that face a plane have the permeances of the conformal map") {
  const SlottedRow row{14, 6, deep};
  for (const double gap : {0.1, 0.5, 3.0}) {
    CAPTURE(gap);
    const SlottedField::Shapes shapes = SlottedField(row, {20, 20 - gap / 10, deep}, gap).solve(3);
    CHECK(across_gap(shapes) == Near{against_plane(row, gap), 0.005});
    // Half the difference between the fields of opposite and of equal neighbours.
    const double v = row.slot() / (2 * gap);
    CHECK(shapes.next == Near{0.5 + (std::log(std::hypot(1, v) / (4 * v)) + std::atan(v) / v) / pi, 0, 0.01});
  }
}

TEST_CASE("like rows in line are two rows that face the plane between them") {
  const SlottedRow row{14, 6, deep};
  CHECK(across_gap(SlottedField(row, row, 0.5).solve(0)) == Near{against_plane(row, 0.25) / 2, 0.005});
}

TEST_CASE("slots of no depth leave a uniform field, and a pair's permeance is the same from either row") {
  const SlottedRow stator{12, 6, 12};
  const SlottedRow rotor{18, 7, 6};
  CHECK(across_gap(SlottedField({12, 6, 1e-6}, {18, 7, 1e-6}, 1).solve(4)) == Near{12, 1e-3});
  const SlottedField::Shapes forth = SlottedField(stator, rotor, 0.5).solve(7.5);
  const SlottedField::Shapes back = SlottedField(rotor, stator, 0.5).solve(-7.5);
  CHECK(forth.facing.at(-forth.first) == Near{back.facing.at(-back.first), 0.002});
}

TEST_CASE("the table follows the field between its grid points, with exact slopes") {
  const SlottedRow stator{12, 6, 12};
  const SlottedRow rotor{18, 7, 6};
  SlottedTable table(stator, rotor);
  const auto pair = [&](const Dual& offset, const Dual& gap) {
    const SlottedTable::Shapes& shapes = table.at(offset, gap);
    return shapes.facing.at(-shapes.first);
  };
  for (const double offset : {-6.6, 0.13}) {
    const SlottedField::Shapes solved = SlottedField(stator, rotor, 0.47).solve(offset);
    const Dual shape = pair({offset, {1, 0, 0}}, {0.47, {0, 1, 0}});
    CHECK(shape.value == Near{solved.facing.at(-solved.first), 0.003});
    CHECK(table.at(offset, 0.47).next.value == Near{solved.next, 0, 0.003});
    CHECK(shape.slopes[0] == Near{derivative([&](double x) { return pair(x, 0.47).value; }, offset, 1e-4), 1e-7});
    CHECK(shape.slopes[1] == Near{derivative([&](double g) { return pair(offset, g).value; }, 0.47, 1e-4), 1e-7});
  }
}

TEST_CASE("'field: laplace' joins the teeth that face each other, and leaves no torque where they are in line") {
  GapProbe probe(teeth("radius: 10, gap: 0.5", "count: 4, arc: 45"), 4, 4);
  probe.at({{"theta", -270}});
  Dual sum;
  for (int tooth = 0; tooth < 4; ++tooth) sum += probe.permeance(0, tooth);
  CHECK(sum.value == Near{mu0 * 0.05 * against_plane({5 * pi, 2.5 * pi, deep}, 0.25) / 2, 0.005});
  CHECK(sum.slopes[2] == Near{0, 0, 1e-7 * sum.value});
  CHECK(probe.permeance(0, 3).value > 0.95 * sum.value);
}

TEST_CASE("'field: laplace' refuses what it does not cover") {
  const auto refused = [](const std::string& keys, int count = 4) {
    return refusal([&] { GapProbe(keys, 4, count); });
  };
  const std::string usual = "radius: 10, gap: 0.5";
  CHECK(refused(teeth(usual, "count: 4, arc: 90")) == Containing{"a slot's width"});
  CHECK(refused(teeth("radius: 10, gap: 0.001")) == Containing{"1/2000 of a pitch"});
  CHECK(refused(teeth(usual, "count: 17, arc: 5"), 17) == Containing{"four times"});
  CHECK(refused(teeth(usual, "count: 4, arc: 40, height: 0")) == Containing{"must not be 0"});
  CHECK(refused(teeth(usual, "count: 4, arc: 40, height: 3, reach: 1")) == Containing{"'reach' has no effect"});
  CHECK(refused(teeth("radius: 10 + x, gap: 0.5")) == Containing{"must not follow a body"});
}

}  // namespace emnet::test::slotted_field_test
