#include <fmt/core.h>

#include "base/core/constants.hpp"
#include "base/core/quadrature.hpp"
#include "geometry/drawing/point.hpp"
#include "support/calculus.hpp"
#include "support/checks.hpp"
#include "support/solving.hpp"

namespace emnet::test::magnet_solver_test {
namespace {

SolveOptions analytic() { return {.method = Method::analytic}; }

const char* const force_x = "bodies.upper.force_x";
const char* const force_y = "bodies.upper.force_y";
const char* const torque = "bodies.upper.torque";

/// The first region stands on line 10.
SharedModel drawing_of(const std::string& regions) {
  return model_from(R"(parameters: {x: 0, y: 0, angle: 0}
materials: {ideal: {br: 1.2, mu_r: 1}, iron: {mu_r: 1000}}
bodies: {upper: {translate: [x, y], rotate: angle, pivot: [2, 13]}}
geometry:
  kind: planar
  depth: 1000
  regions:
)" + regions);
}

std::string magnet(const std::string& shape, double magnetization, const std::string& more = "") {
  return fmt::format("    - {{{}, material: ideal, magnetization: {}{}}}\n", shape, magnetization, more);
}

std::string lower_square() { return magnet("rectangle: {x: [0, 10], y: [0, 10]}", 90); }
std::string upper_square() { return magnet("rectangle: {x: [0, 10], y: [10, 20]}", 90, ", body: upper"); }

struct Filament {
  Point at;
  double area;
};

/// Gauss's points of the quadrilateral with these corners, of which the last two may be one.
std::vector<Filament> filaments_of(Point p, Point q, Point r, Point s) {
  constexpr int panels = 3;
  std::vector<GaussPoint> rule;
  for (int panel = 0; panel < panels; ++panel) {
    for (const GaussPoint& point : gauss4) rule.push_back({(panel + point.at) / panels, point.weight / panels});
  }
  std::vector<Filament> filaments;
  for (const auto& [u, u_weight] : rule) {
    for (const auto& [v, v_weight] : rule) {
      const Point low = p + u * (q - p);
      const Point high = s + u * (r - s);
      const double stretch = std::abs(cross((1 - v) * (q - p) + v * (r - s), high - low));
      filaments.push_back({low + v * (high - low), u_weight * v_weight * stretch});
    }
  }
  return filaments;
}

}  // namespace

TEST_CASE("the force in all four layouts is the integral of Tian's kernel over both sections") {
  Session session(shipped_model("magnet-pair"), analytic());
  const std::vector<Filament> lower = filaments_of({0, 0}, {10, 0}, {10, 15}, {0, 15});
  for (const auto& [right, top, beta1, beta2] :
       {std::array{0.0, 0.0, 90.0, -90.0}, {1, 0, 30, 75}, {0, 1, 0, 0}, {1, 1, -20, 160}}) {
    const Point origin{5, 15 + 6};
    const Point tip = origin + Point{right * 10, (1 - top) * 15};
    Point sum;
    for (const Filament& upper : filaments_of(origin + Point{0, top * 15}, origin + Point{10, top * 15}, tip, tip)) {
      for (const Filament& source : lower) {
        // Eqs. 1 and 2.
        const Point r = upper.at - source.at;
        const double phase = (beta1 + beta2) * degree - 3 * angle_of(r);
        sum += upper.area * source.area / std::pow(length(r), 3) * Point{-std::cos(phase), std::sin(phase)};
      }
    }
    const Point expected = 1.13 * 1.13 / (pi * mu0) * 1e-3 * sum;
    const Solution solution =
        session.solve({{"h", 6}, {"right", right}, {"top", top}, {"beta1", beta1}, {"beta2", beta2}});
    CHECK(solution[force_x] == Near{expected.x, 0, 1e-5 * length(expected)});
    CHECK(solution[force_y] == Near{expected.y, 0, 1e-5 * length(expected)});
  }
}

TEST_CASE("force and torque are the slopes of the co-energy") {
  Session session(
      drawing_of(lower_square() + magnet("polygon: [[0, 12], [9, 13], [3, 15], [1, 24]]", 35, ", body: upper")),
      analytic());
  const Values point{{"x", 1.5}, {"y", 0.5}, {"angle", 8}};
  const auto slope = [&](const std::string& name) {
    const auto coenergy = [&](double value) {
      Values moved = point;
      moved[name] = value;
      return session.solve(moved)["coenergy"];
    };
    return derivative(coenergy, point.at(name), 1e-2);
  };
  const Solution solution = session.solve(point);
  CHECK(solution[force_x] == Near{slope("x") * 1e3, 1e-7});
  CHECK(solution[force_y] == Near{slope("y") * 1e3, 1e-7});
  CHECK(solution[torque] == Near{slope("angle") / degree, 1e-7});
}

TEST_CASE("a square bar has the co-energy of a demagnetizing factor of a half") {
  const Solution solution =
      solve(drawing_of(magnet("rectangle: {x: [0, 10], y: [0, 10]}", 25, ", body: upper")), {}, analytic());
  CHECK(solution["coenergy"] == Near{-1.2 * 1.2 * 1e-4 / (4 * mu0)});
  CHECK(solution[force_y] == 0);
}

TEST_CASE("no position is singular: flush sides, and contact along a face or at a corner") {
  Session session(drawing_of(lower_square() + upper_square()), analytic());
  for (const double x : {0.0, 4.0, 10.0, 13.0}) {
    CAPTURE(x);
    check_same(session.solve({{"x", x}}).values, session.solve({{"x", x + 1e-4}, {"y", 1e-4}}).values, 5e-4);
  }
  check_same(session.solve({{"y", 2}}).values, session.solve({{"x", 1e-7}, {"y", 2}}).values, 1e-7);
}

TEST_CASE("far apart, two magnets are line dipoles") {
  Session session(drawing_of(lower_square() + upper_square()), analytic());
  for (const double distance : {0.59, 0.61, 50.0}) {
    const double expected = -std::pow(1.2 * 1e-4, 2) / (pi * mu0 * std::pow(distance, 3));
    CHECK(session.solve({{"y", distance * 1e3 - 10}})[force_y] == Near{expected, 1e-6});
  }
}

TEST_CASE("only what is left visible of overlapping regions counts") {
  const std::string painted = magnet("rectangle: {x: [-5, 10], y: [0, 10]}", 90) +
                              magnet("rectangle: {x: [6, 10], y: [0, 10]}", 20) +
                              "    - {rectangle: {x: [-9, 0], y: [-1, 11]}}\n";
  const std::string tiled = magnet("rectangle: {x: [0, 6], y: [0, 4]}", 90) +
                            magnet("rectangle: {x: [0, 6], y: [4, 10]}", 90) +
                            magnet("rectangle: {x: [6, 10], y: [0, 10]}", 20);
  check_same(solve(drawing_of(painted + upper_square()), {{"y", 2}}, analytic()).values,
             solve(drawing_of(tiled + upper_square()), {{"y", 2}}, analytic()).values, 1e-10);
}

TEST_CASE("the closed form says that it takes mu_r = 1") {
  Session session(shipped_model("magnet-pair"), analytic());
  const Solution permeable = session.solve();
  const Solution ideal = session.solve({{"mu", 1}});
  CHECK(permeable.warnings == Containing{"takes mu_r = 1, but 'ndfeb' has 1.124"});
  CHECK(ideal.warnings.empty());
  CHECK(permeable.values == ideal.values);
}

TEST_CASE("the closed form refuses what it cannot do") {
  const auto refusal_of = [](const SharedModel& model) { return refusal([&] { solve(model, {}, analytic()); }); };
  const auto beside_a_magnet = [&](const std::string& region) {
    return refusal_of(drawing_of(region + upper_square()));
  };
  CHECK(refusal_of(shipped_model("c-core")) == Containing{"is a lumped network"});
  CHECK(refusal_of(shipped_model("u-magnet")) == Containing{"has a coil"});
  CHECK(refusal_of(model_from("geometry: {kind: axisymmetric, regions: [{rectangle: {x: [0, 1], y: [0, 1]}}]}")) ==
        Containing{"is axisymmetric"});
  const std::string iron = beside_a_magnet("    - {rectangle: {x: [0, 5], y: [0, 5]}, material: iron}\n");
  CHECK(iron == Containing{"model.yaml:10: --method analytic"});
  CHECK(iron == Containing{"that is no magnet"});
  CHECK(beside_a_magnet(magnet("sector: {r: [1, 4], angle: [0, 90]}", 0)) == Containing{"has a curved side"});
  CHECK(beside_a_magnet("    - {rectangle: {x: [1, 5], y: [0, 5]}, material: ideal, magnetization: outward}\n") ==
        Containing{"is magnetized radially"});
  CHECK(beside_a_magnet(magnet("rectangle: {x: [0, 10], y: [0, 11]}", 0)) == Containing{"overlaps"});
  CHECK(refusal_of(drawing_of(lower_square())) == Containing{"no visible magnet has 'body: upper'"});
}

}  // namespace emnet::test::magnet_solver_test
