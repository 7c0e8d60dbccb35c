#include "materials/laws/bh_curve.hpp"

#include "base/core/error.hpp"
#include "materials/readers/bh_repair.hpp"
#include "support/calculus.hpp"
#include "support/checks.hpp"

namespace emnet::test::bh_curve_test {
namespace {

// Few rows, unevenly spaced about a sharp knee: an ordinary spline overshoots on these.
const std::vector<BhPoint> knee{{0, 0}, {50, 0.3}, {100, 1}, {150, 1.05}, {5000, 1.6}, {6000, 1.61}, {100000, 2}};

size_t refused_row(const std::vector<BhPoint>& rows) {
  try {
    repair_bh_table(rows);
  } catch (const ValueError& error) {
    return error.item();
  }
  return rows.size();
}

}  // namespace

TEST_CASE("either interpolation gives a law that a solver can rely on") {
  for (const Interpolation interpolation : {Interpolation::cubic, Interpolation::linear}) {
    CAPTURE(interpolation);
    const BhCurve curve(knee, interpolation);
    const auto h = [&](double b) { return curve.at(b).h; };
    for (const BhPoint& point : knee) CHECK(h(point.b) == Near{point.h});
    for (int k = 1; k <= 2500; ++k) {
      const double b = k * 1e-3;
      REQUIRE(h(b) > h(b - 1e-3));
      REQUIRE(curve.at(b).slope > 0);
      REQUIRE(h(-b) == -h(b));
    }
    for (const double b : {0.01, 0.7, 1.02, 1.3, 1.605, 1.9, 2.7, -1.3}) {
      CAPTURE(b);
      CHECK(curve.at(b).slope == Near{derivative(h, b, 1e-5), 1e-7});
      CHECK(curve.at(b).energy == Near{integral(h, 0, b), 1e-8});
      CHECK(curve.b_at(std::abs(h(b))) == Near{std::abs(b)});
    }
    CHECK(h(3) == Near{100000 + 1 / mu0});
  }
}

TEST_CASE("linear interpolation is the paper's eq. 26") {
  CHECK(BhCurve(knee, Interpolation::linear).at(1.2).h == Near{150 + (5000 - 150) * (1.2 - 1.05) / (1.6 - 1.05)});
}

TEST_CASE("cubic interpolation has no kink at a row") {
  const BhCurve curve(knee, Interpolation::cubic);
  for (const double b : {0.3, 1.0, 1.05, 1.6, 1.61}) {
    CHECK(curve.at(b - 1e-11).slope == Near{curve.at(b + 1e-11).slope, 1e-6});
  }
}

TEST_CASE("cubic interpolation follows a smooth law much closer than linear") {
  const auto law = [](double b) { return 100 * std::sinh(3 * b); };
  std::vector<BhPoint> points;
  for (int k = 0; k <= 40; ++k) points.push_back({law(0.05 * k), 0.05 * k});
  for (const double b : {0.51, 1.025, 1.535}) {
    CHECK(BhCurve(points, Interpolation::cubic).at(b).h == Near{law(b), 1e-4});
    CHECK(BhCurve(points, Interpolation::linear).at(b).h > 1.001 * law(b));
  }
}

TEST_CASE("a table of one row is a line up to it, and vacuum's slope from there") {
  const BhCurve curve({{0, 0}, {200, 1}}, Interpolation::cubic);
  CHECK(curve.at(0.25).h == Near{50});
  CHECK(curve.at(1.5).h == Near{200 + 0.5 / mu0});
}

TEST_CASE("stacked sheets carry flux in parallel with the air between them") {
  const BhCurve solid(knee, Interpolation::linear);
  const BhCurve stack = solid.stacked(0.9);
  for (const double h : {20.0, 3000.0, 1e6}) CHECK(stack.b_at(h) == Near{0.9 * solid.b_at(h) + 0.1 * mu0 * h});
}

TEST_CASE("only a table that stops short of saturation is a guess past its end") {
  const BhCurve short_table({{0, 0}, {100, 1}, {5000, 1.6}}, Interpolation::cubic);
  CHECK(!short_table.is_guessed_at(1.59));
  CHECK(short_table.is_guessed_at(-1.61));
  CHECK(!BhCurve({{0, 0}, {100, 1}, {1e5, 2}, {2e5, 2.13}}, Interpolation::cubic).is_guessed_at(5));
}

TEST_CASE("a repair adds the origin and drops a repeated row, and neither counts as a change") {
  const RepairedTable table = repair_bh_table({{100, 1}, {100, 1}, {5000, 1.6}});
  REQUIRE(table.points.size() == 3);
  CHECK(table.points[0].b == 0);
  CHECK(table.points[2].h == 5000);
  CHECK(table.changes.empty());
}

TEST_CASE("a repair leaves out noise and names its rows") {
  const RepairedTable table = repair_bh_table({{0, 0}, {100, 1}, {110, 0.999}, {100, 1.01}, {5000, 1.6}, {1e5, 1.61}});
  CHECK(table.points.size() == 3);
  REQUIRE(table.changes.size() == 3);
  CHECK(table.changes[0].row == 2);
  CHECK(table.changes[1].what == Containing{"H does not rise"});
  CHECK(table.changes[2].what == Containing{"under mu0"});
}

TEST_CASE("what is more than noise is refused with its row") {
  CHECK(refused_row({{0, 0}, {100, 1}, {200, 0.8}, {900, 1.5}}) == 2);  // B falls
  CHECK(refused_row({{0, 0}, {100, 1}, {50, 1.2}, {900, 1.5}}) == 2);   // H falls
  CHECK(refused_row({{-100, -1}, {0, 0}, {100, 1}}) == 0);
  CHECK(refused_row({{0, 0.4}, {100, 1}}) == 0);             // a remanence
  CHECK(refused_row({{0, 0}, {1, 100}, {1.6, 5000}}) == 1);  // the columns swapped
  CHECK(refusal([] { repair_bh_table({{0, 0}, {1e6, 1}}); }) == Containing{"no row above"});
}

}  // namespace emnet::test::bh_curve_test
