#include "interfaces/api/public.hpp"

namespace emnet::test::drawn_test {
namespace {

const std::string force = "bodies.armature.force_y";

TEST_CASE("a law of one's own gives the closed form in a drawing") {
  // Around a round wire H is I / (2 pi r) in any material, so that B in the ring is the law's there.
  Extensions extensions;
  extensions.add_b_of_h("arctan", {}, [](const Inputs&, Dual h) { return mu0 * h + 1.2 * atan(h / 300); });
  const Model model = Model::from_string(R"(emnet: 1
units: {length: mm}
parameters: {i: 1}
materials: {iron: {law: arctan}}
coils: {wire: {current: i}}
geometry:
  kind: planar
  depth: 1000
  regions:
    - {sector: {r: [22, 24]}, coil: wire, turns: -1}
    - {sector: {r: [10, 20]}, material: iron}
    - {circle: {r: 4}, coil: wire, turns: 1}
)",
                                         {}, extensions);
  Solver solver(model, Options().set_accuracy(1e-3));
  for (const double current : {10.0, 300.0}) {
    const double a = current / (2 * std::numbers::pi * 300);
    const auto integral = [a](double r) { return r * std::atan(a / r) + a / 2 * std::log(r * r + a * a); };
    const double in_iron = 1.2 * (integral(0.02) - integral(0.01));
    const double area = 24 * 24 - 22 * 22;
    const double sheath = std::pow(24, 4) / (area * area) * std::log(24.0 / 22) - (3 * 24 * 24 - 22 * 22) / (4 * area);
    const double in_vacuum = 2e-7 * current * (0.25 + std::log(22.0 / 4) + sheath);
    CHECK(solver.set("i", current).solve()["coils.wire.flux_linkage"] == Near{in_iron + in_vacuum, 1e-3});
  }
}

TEST_CASE("a drawn solve can be cancelled at any stage, and the next one is whole") {
  int calls = 0;
  int cancel_at = 0;
  Solver solver(shipped("solenoid"), Options().set_progress([&](const Progress&) { return ++calls != cancel_at; }));
  const Results whole = solver.solve();
  const int whole_calls = calls;
  REQUIRE(whole_calls > 4);
  for (const int stage : {1, whole_calls / 2, whole_calls}) {
    calls = 0;
    cancel_at = stage;
    solver.set("gap", stage == 1 ? 2 : 1);
    CHECK(solver.solve().status() == Status::cancelled);
    CHECK(calls == stage);
  }
  CHECK(solver.solve()[force] == Near{whole[force]});
  calls = 0;
  cancel_at = 1;
  CHECK(solver.svg({Layer::field}).empty());
  CHECK(solver.svg() == Containing{"</svg>"});
}

TEST_CASE("an accuracy that is missed leaves its values") {
  Solver solver(shipped("solenoid"), Options().set_accuracy(1e-5).set_max_loops(1500));
  const Results& results = solver.solve();
  CHECK(results.status() == Status::inaccurate);
  CHECK(results.message() == Containing{"raise max_loops"});
  CHECK(results["accuracy.estimate"] > 1e-5);
  CHECK(results[force] < 0);
}

TEST_CASE("a slice of a drawn sweep is solved on the network of the whole") {
  const Model model = shipped("solenoid");
  const Points points = Points().vary("i", {0.1, 0.2, 0.5, 1, 2, 8});
  const Options options = Options().set_threads(1);
  const Table whole = sweep(model, points, options);
  const Table part = sweep(model, points.slice(1, 1), options);
  const Table alone = sweep(model, Points().vary("i", {0.2}), options);
  CHECK(part["accuracy.loops"][0] == whole["accuracy.loops"][1]);
  CHECK(alone["accuracy.loops"][0] != whole["accuracy.loops"][1]);
  CHECK(part[force][0] == Near{whole[force][1], 1e-4});
}

}  // namespace
}  // namespace emnet::test::drawn_test
