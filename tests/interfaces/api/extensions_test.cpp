#include "interfaces/api/public.hpp"

namespace emnet::test::extensions_test {
namespace {

/// Two branches in a ring, of which the first is given and the second is a source of 100 A.
std::string driven(const std::string& branch) {
  return R"(emnet: 1
units: {length: mm}
parameters: {x: 2, y: 3, theta: 30}
materials: {iron: {bh: [[100, 1], [10100, 2]], interpolation: linear}}
bodies: {mover: {translate: [x, y], rotate: theta}}
network:
  - {name: own, from: a, to: b, )" +
         branch + R"(}
  - {type: mmf_source, from: b, to: a, value: 100}
)";
}

Extensions own_elements() {
  Extensions extensions;
  extensions.add_permeance("skewed",
                           {Key::length("gap").positive(), Key::length("side"), Key::angle("skew").or_default(0)},
                           [](const Inputs& in) {
                             if (in["side"] > 1) throw std::range_error("'side' is over a metre");
                             return mu0 * in["side"] * in["side"] * cos(in["skew"]) / in["gap"];
                           });
  extensions.add_tube("stepped", {Key::length("length")}, [](const Inputs& in, Tube& tube) {
    tube.add_slice(in["length"], 1e-4);
    tube.add_slice(in["length"], 2e-4);
  });
  extensions.add_permeance("careless", {}, [](const Inputs& in) { return in["size"]; });
  return extensions;
}

Results solve(const std::string& text, const Extensions& extensions) {
  return Solver(Model::from_string(text, {}, extensions)).solve();
}

TEST_CASE("the forces on an element of one's own are the derivatives of its permeance") {
  const Results results = solve(driven("type: skewed, gap: x, side: 10*y, skew: theta"), own_elements());
  const double permeance = mu0 * 0.03 * 0.03 * std::sqrt(0.75) / 2e-3;
  const double coenergy = permeance * 100 * 100 / 2;
  CHECK(results["branches.own.flux"] == Near{100 * permeance});
  CHECK(results["bodies.mover.force_x"] == Near{-coenergy / 2e-3});
  CHECK(results["bodies.mover.force_y"] == Near{2 * coenergy / 3e-3});
  CHECK(results["bodies.mover.torque"] == Near{-coenergy / std::sqrt(3)});

  const Results still = solve(driven("type: skewed, gap: 1, side: 10"), own_elements());
  CHECK(still["branches.own.flux"] == Near{100 * mu0 * 0.1});
  CHECK(still["bodies.mover.torque"] == 0);
}

TEST_CASE("a tube of one's own saturates where it is narrow") {
  // With B in the narrow slice, 100 A / 20 mm = 100 + 1e4 (B - 1) + 100 B / 2.
  const Results results = solve(driven("type: stepped, length: 10*x, material: iron"), own_elements());
  const double b = 14'900.0 / 10'050;
  CHECK(results["branches.own.b"] == Near{b});
  const double narrow = 50 + 100 * (b - 1) + 5000 * (b - 1) * (b - 1);  // J/m^3
  const double wide = 50 * b * b / 4;
  CHECK(results["bodies.mover.force_x"] == Near{-10 * (1e-4 * narrow + 2e-4 * wide)});
}

TEST_CASE("an element's faults are located in the model") {
  const auto cause = [](const std::string& branch) {
    const Error error = error_of([&] { solve(driven(branch), own_elements()); });
    CHECK(error.line() == 7);
    return error.cause();
  };
  CHECK(cause("type: skewd") == Containing{"did you mean 'skewed'?"});
  CHECK(cause("type: skewed, gap: 1, sidee: 1") == Containing{"did you mean 'side'?"});
  CHECK(cause("type: skewed, gap: 1") == "the key 'side' is missing");
  CHECK(cause("type: skewed, gap: 0, side: 1") == Containing{"must be positive"});
  CHECK(cause("type: skewed, gap: 1, side: 2000") == "'side' is over a metre");
  CHECK(cause("type: skewed, gap: 1, side: 1, skew: 180") == Containing{"negative permeance"});
  CHECK(cause("type: stepped, length: -1") == Containing{"a slice of length -0.001 m"});
  CHECK(cause("type: careless") == Containing{"has not declared"});
}

TEST_CASE("extensions belong to the models that are given them, and win over built-in names") {
  const auto twice = [](const Inputs& in) { return 2 * in["value"]; };
  Extensions extensions;
  const Model before = Model::from_string(driven("type: permeance, value: 1"), {}, extensions);
  extensions.add_permeance("permeance", {Key::number("value")}, twice);
  CHECK(Solver(before).solve()["branches.own.flux"] == Near{100});
  CHECK(Solver(Model::unpack(before.pack(), extensions)).solve()["branches.own.flux"] == Near{200});
  CHECK(error_of([&] { extensions.add_permeance("permeance", {}, twice); }).cause() == Containing{"added twice"});
  CHECK(error_of([&] { extensions.add_permeance("p", {Key::number("to")}, twice); }).cause() == Containing{"taken"});
  CHECK(error_of([&] { extensions.add_tube("t", {}, nullptr); }).cause() == Containing{"is empty"});
}

TEST_CASE("each function of a Dual has the slope of its values") {
  const auto all = [](Dual x) {
    return std::vector{sqrt(x),       exp(x),    log(x),    sin(x),  cos(x),           tan(x),
                       asin(x),       acos(x),   atan(x),   tanh(x), pow(x, x),        pow(2, x),
                       pow(x - 1, 3), min(x, 1), max(x, 1), abs(-x), (1 + x) / (x * x)};
  };
  const std::vector<Dual> at = all({0.3, 1});
  for (size_t k = 0; k < at.size(); ++k) {
    CAPTURE(k);
    CHECK(at[k].slope == Near{(all(0.3 + 1e-6)[k].value - all(0.3 - 1e-6)[k].value) / 2e-6, 1e-8});
  }
}

TEST_CASE("a law B(H) holds in flux density, inductance and co-energy, and follows the parameters") {
  Extensions extensions;
  extensions.add_b_of_h("arctan", {Key::number("js"), Key::number("knee").or_default(300)},
                        [](const Inputs& in, Dual h) { return mu0 * h + in["js"] * atan(h / in["knee"]); });
  Solver solver(Model::from_string(ring_of("{law: arctan, js: k, stacking_factor: 0.9}"), {}, extensions));
  for (const double k : {1.0, 1.2}) {
    for (const double h : {0.7, 55.0, -310.0, 4e3, 2.5e5}) {
      CAPTURE(h);
      const Results& results = solver.set("k", k).set("h", h).solve();
      const double js = 0.9 * k;
      const double x = h / 300;
      CHECK(results["branches.ring.b"] == Near{mu0 * h + js * std::atan(x), 2e-6});
      CHECK(results["inductance.incremental.main.main"] == Near{mu0 + js / 300 / (1 + x * x), 2e-3});
      CHECK(results["coenergy"] == Near{mu0 * h * h / 2 + js * (h * std::atan(x) - 150 * std::log1p(x * x)), 2e-6});
    }
  }
}

TEST_CASE("a law H(B) holds until it is flatter than vacuum") {
  const auto brauer = [](auto b) { return (0.3774 * exp(2.97 * b * b) + 388.33) * b; };
  Extensions extensions;
  extensions.add_h_of_b("brauer", {}, [&](const Inputs&, Dual b) { return brauer(b); });
  Solver solver(Model::from_string(ring_of("{law: brauer}"), {}, extensions));
  const auto b_at = [&](double h) { return solver.set("h", h).solve()["branches.ring.b"]; };
  for (const double b : {0.013, 0.77, 1.51, 1.93}) CHECK(b_at(brauer(b)) == Near{b, 2e-6});
  CHECK(b_at(2e6) - b_at(1e6) == Near{mu0 * 1e6});
}

TEST_CASE("a law that no material could have is refused at its line") {
  const auto cause = [](const std::function<Dual(Dual)>& b, const std::string& entry = "{law: own}") {
    Extensions extensions;
    extensions.add_b_of_h("own", {}, [&](const Inputs&, Dual h) { return b(h); });
    const Error error = error_of([&] { Model::from_string(ring_of(entry), {}, extensions); });
    CHECK(error.line() == 3);
    return error.cause();
  };
  CHECK(cause([](Dual h) { return sin(h / 1000); }) == Containing{"the law 'own': B must rise with H"});
  CHECK(cause([](Dual h) { return 1 + mu0 * h; }) == Containing{"must start from B = 0"});
  CHECK(cause([](Dual h) { return asin(h / 1000); }) == Containing{"not finite at H = "});
  CHECK(cause([](Dual h) { return mu0 * h / 2; }) == Containing{"under the line of vacuum"});
  CHECK(cause([](Dual h) { return (min(h, 100) + max(h - 1000, 0)) / 1000; }) == Containing{"rises again"});
  CHECK(cause([](Dual h) { return h; }, "{law: owm}") == Containing{"did you mean 'own'?"});
  CHECK(cause([](Dual h) { return h; }, "{law: own, mu_r: 1}") == Containing{"unknown key 'mu_r'"});
}

}  // namespace
}  // namespace emnet::test::extensions_test
