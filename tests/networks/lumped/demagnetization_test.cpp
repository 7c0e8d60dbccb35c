#include "support/calculus.hpp"
#include "support/checks.hpp"
#include "support/magnets.hpp"
#include "support/probe.hpp"
#include "support/project.hpp"

namespace emnet::test::demagnetization_test {
namespace {

/// One metre of the magnet, so that `mmf` is its H.
SharedModel bar_of(const std::string& keys) {
  return probe("type: magnet, length: 1000, width: 10, depth: 10, material: m", "materials: {m: {" + keys + "}}");
}

double b_under(double h, const std::string& keys) { return solve(bar_of(keys), {{"mmf", h}})["branches.it.b"]; }

std::string refused(const std::string& keys) {
  return refusal([&] { bar_of(keys); });
}

}  // namespace

TEST_CASE("AlNiCo works where the load line meets its curve") {
  // Between the rows at -37680 and -23100 A/m, with B = -mu0 H 40 / 1.5.
  const double slope = (1.181 - 1.097) / (37680 - 23100);
  const double h = -(1.097 + slope * 37680) / (slope + mu0 * 40 / 1.5);
  const Solution straight = solve(magnet_and_gap(alnico + ", interpolation: linear"));
  CHECK(straight["branches.magnet.h"] == Near{h});
  CHECK(straight["branches.gap.b"] == Near{-mu0 * h * 40 / 1.5});
  CHECK(straight["branches.magnet.mu_r"] == Near{slope / mu0});

  const Solution smooth = solve(magnet_and_gap(alnico));
  CHECK(smooth["branches.gap.b"] == Near{1.12, 0.01});
  CHECK(smooth.warnings.empty());
  CHECK(solve(magnet_and_gap(alnico), {}, {.method = Method::sor, .tolerance = 1e-9})["branches.gap.b"] ==
        Near{smooth["branches.gap.b"], 1e-6});
}

TEST_CASE("a straight line between the ends of a bent curve is warned of, once") {
  const SharedModel model = Model::from_file(source_path("tests/faults/alnico-advice.yaml"));
  REQUIRE(model->warnings().size() == 1);
  CHECK(model->warnings()[0] == Containing{"give its demagnetization curve as 'bh"});
  CHECK(solve(model).warnings.empty());
  CHECK(magnet_and_gap("br: 1.2, hc: 9e5")->warnings().empty());
  CHECK(magnet_and_gap("br: 1.1, mu_r: 3.5")->warnings().empty());  // a recoil line is meant as it is
}

TEST_CASE("a straight curve gives every result of the same magnet by 'br' and 'hc'") {
  for (const double current : {-500.0, 0.0, 900.0}) {
    const Values point{{"i", current}};
    check_same(solve(magnet_and_gap("bh: [[0, 1.2], [-9e5, 0]]"), point).values,
               solve(magnet_and_gap("br: 1.2, hc: 9e5"), point).values, 1e-9);
  }
}

TEST_CASE("the co-energy of a magnet with a curve is the integral of B dH from H = 0") {
  Session session(bar_of(alnico));
  const auto b = [&](double h) { return session.solve({{"mmf", h}})["branches.it.b"]; };
  for (const double h : {-50e3, -20e3, 10e3})
    CHECK(session.solve({{"mmf", h}})["coenergy"] == Near{-1e-4 * integral(b, h, 0), 1e-7});
}

TEST_CASE("forces, flux linkage and inductances of a magnet with a curve are slopes of its co-energy") {
  for (const std::string& keys : {alnico, hot_neodymium}) {
    const SharedModel model = magnet_and_gap(keys);
    for (const double current : {-9.0, 0.0, -700.0}) {
      const Values point{{"i", current}, {"gap", 1.5}, {"width", 10}, {"length", 40}};
      const auto slope = [&](const std::string& result, const std::string& parameter) {
        const auto at = [&](double value) {
          Values moved = point;
          moved[parameter] = value;
          return solve(model, moved)[result];
        };
        return derivative(at, point.at(parameter), 1e-3);
      };
      const Solution solution = solve(model, point);
      CHECK(solution["bodies.jaw.force_y"] == Near{1e3 * slope("coenergy", "gap"), 1e-5});
      CHECK(solution["bodies.magnet.force_x"] == Near{1e3 * slope("coenergy", "width"), 1e-5});
      CHECK(solution["bodies.magnet.force_y"] == Near{1e3 * slope("coenergy", "length"), 1e-5});
      CHECK(solution["coils.main.flux_linkage"] == Near{slope("coenergy", "i"), 1e-5});
      CHECK(solution["inductance.incremental.main.main"] == Near{slope("coils.main.flux_linkage", "i"), 1e-4});
      CHECK(solution["coils.main.flux_linkage"] ==
            Near{solution["coils.main.magnet_flux_linkage"] + current * solution["inductance.apparent.main.main"]});
    }
  }
}

TEST_CASE("a magnet stays straight above its knee, however few rows it has there") {
  for (const double h : {-1e5, -4e5, -5.9e5}) CHECK(b_under(h, hot_neodymium) == Near{1.1 + h * 0.8 / 6e5});
  double last = -1;
  for (int h = -660'000; h <= -590'000; h += 1000) {
    const double b = b_under(h, hot_neodymium);
    CHECK(b > last);
    last = b;
  }
}

TEST_CASE("rows of negative B are followed, and so is a drop at one H") {
  CHECK(b_under(-6.6e5, hot_neodymium) == Near{-0.6});
  const std::string cold = "bh: [[-1.2e6, -1.5], [-1.2e6, -0.36], [0, 1.2]]";
  CHECK(b_under(-1.1e6, cold) == Near{1.2 - 1.3e-6 * 1.1e6});
  const Solution dropped = solve(magnet_and_gap(cold), {{"i", -490}});
  CHECK(dropped["branches.magnet.h"] == Near{-1.2e6, 1e-4});
  CHECK(dropped["branches.magnet.b"] == Near{mu0 * (-49000 + 1.2e6 * 0.04) / 1.5e-3, 0.01});
}

TEST_CASE("a solution outside the curve is warned of, and one at its ends is not") {
  const auto warnings = [](const std::string& keys, double h) { return solve(bar_of(keys), {{"mmf", h}}).warnings; };
  CHECK(warnings(alnico, 0).empty());
  CHECK(warnings(alnico, -54060).empty());
  CHECK(warnings(alnico, -55000) == Containing{"model.yaml:3: the magnet 'm' is driven outside its demagnetization"});
  CHECK(warnings(alnico, 5000) == Containing{"from 0 to 1.252 T"});
  CHECK(warnings(hot_neodymium, 1e5).empty());
  CHECK(warnings(hot_neodymium, -6.5e5).empty());
  CHECK(warnings(hot_neodymium, -6.7e5) == Containing{"from -0.6 to 1.1 T"});
  CHECK(warnings("bh: [[-4e5, 0.6], [0, 1.12]]", -3e5).empty());
  CHECK(warnings("bh: [[-4e5, 0.6], [0, 1.12]]", -5e5) == Containing{"from 0.6 to 1.12 T"});
}

TEST_CASE("a demagnetization curve follows its parameters") {
  Session session(model_from(R"(
parameters: {br: 1.2, hc: 9e5}
materials: {m: {bh: [[-hc, 0], [0, br]]}}
network:
  - {type: mmf_source, from: b, to: a, value: -3e5}
  - {name: it, type: magnet, from: a, to: b, length: 1000, width: 1, depth: 1, material: m})"));
  CHECK(session.solve()["branches.it.b"] == Near{0.8});
  CHECK(session.solve({{"br", 1}, {"hc", 6e5}})["branches.it.b"] == Near{0.5});
}

TEST_CASE("what is no demagnetization curve is refused with its cause") {
  CHECK(refused("bh: [[54060, 0], [43050, 1], [0, 1.25]]") == Containing{"needs its H negative"});
  CHECK(refused("bh: [[-1000e3, 0], [-950e3, 1.1], [0, 1.2]]") == Containing{"the intrinsic curve"});
  CHECK(refused("bh: [[-900, 0], [0, 1.2]]") == Containing{"check the unit of H"});
  CHECK(refused("bh: [[-9e5, 0], [0, 1200]]") == Containing{"no magnet has a remanence of 1200 T"});
  CHECK(refused("bh: [[-54060, 0], [-43050, 1]]") == Containing{"add the remanence at H = 0"});
  CHECK(refused("bh: [[-5e4, 0], [0, 1.2], [-4e4, 0], [0, 1.1]]") == Containing{"one branch at one temperature"});
  CHECK(refused(alnico + ", stacking_factor: 0.9") == Containing{"no effect on a magnet with a demagnetization curve"});
  CHECK(bar_of("bh: [[-11000, 0], [0, 1.2]]")->warnings().at(0) == Containing{"check the unit of H"});  // in Oe
  CHECK(refusal([] {
          permeance_of("type: rectangle, length: 1, width: 1, depth: 1, material: m",
                       "materials: {m: {" + alnico + "}}");
        }) == Containing{"needs 'type: magnet'"});
}

}  // namespace emnet::test::demagnetization_test
