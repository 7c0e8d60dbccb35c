// What C++ has beyond what Python's tests reach through it.
#include <thread>

#include "interfaces/api/public.hpp"
#include "support/scratch.hpp"

namespace emnet::test::studies_test {
namespace {

/// A jaw of 1 kg whose weight 2 A carry at a gap of 1 m: the co-energy is i^2 / (2 gap).
Model hanging_jaw() {
  return Model::from_string(R"(
emnet: 1
parameters: {i: 1.5, gap: 1}
coils: {main: {current: i, resistance: 3}}
bodies: {jaw: {translate: [0, gap]}}
network: [{type: permeance, from: a, to: a, value: 1/gap, coil: main, turns: 1}]
simulation:
  duration: 0.1
  sources: [{coil: main, current: 2}]
  motion: {gap: {mass: 1, gravity: 2}}
)");
}

TEST_CASE("a linear model has its matrices row by row, and its stiffnesses by name") {
  const LinearModel linear = linearize(hanging_jaw());
  REQUIRE(linear.status() == Status::solved);
  REQUIRE(linear.states() == std::vector<std::string>{"motion.gap.position", "motion.gap.speed"});
  CHECK(linear.equilibrium("sources.main.current") == Near{2, 1e-6});
  CHECK(linear.current_stiffness("gap", "main") == Near{-2, 1e-4});
  CHECK(linear.displacement_stiffness("gap", "gap") == Near{4, 1e-4});
  CHECK(linear.a()[1] == Near{1});
  CHECK(linear.a()[2] == Near{4, 1e-4});
  CHECK(linear.b()[linear.inputs().size()] == Near{-2, 1e-4});
  CHECK(linear.c().size() == 2 * linear.outputs().size());
  CHECK(linear.d().size() == linear.inputs().size() * linear.outputs().size());
  CHECK(linear.poles()[0].real() == Near{2, 1e-4});
  CHECK(error_of([&] { linear.current_stiffness("gap", "man"); }).cause() == Containing{"did you mean 'main'"});
}

TEST_CASE("a study of one point takes no axis, and only a sweep takes a slice") {
  const Points axis = Points().vary("gap", {1, 2});
  CHECK(error_of([&] { simulate(hanging_jaw(), axis); }).cause() == Containing{"'gap' is varied"});
  CHECK(error_of([&] { report(hanging_jaw(), axis.slice(0, 1)); }).cause() == Containing{"only a sweep"});
}

TEST_CASE_FIXTURE(Scratch, "each study calls back on the caller's thread, and can be cancelled") {
  const Model model = hanging_jaw();
  const Reference reference = Reference::from_string("gap,coenergy\n1,1.125\n2,0.5625\n");
  const std::thread::id caller = std::this_thread::get_id();
  for (const bool goes_on : {true, false}) {
    Progress last;
    const Options options = Options().set_progress([&](const Progress& at) {
      CHECK(std::this_thread::get_id() == caller);
      last = at;
      return goes_on;
    });
    const auto check = [&](const auto& outcome) {
      CHECK(outcome.status() == (goes_on ? Status::solved : Status::cancelled));
      CHECK(outcome.message() == (goes_on ? "" : "cancelled"));
      CHECK(last.points_done == (goes_on ? last.points : 0));
    };
    check(simulate(model, {}, options));
    check(linearize(model, {}, Find::currents, options));
    check(ac(model, AcDrive(50).add_current("i", 1), {}, options));
    check(compare(model, reference, {}, options));
    check(report(model, reference, Points().vary("gap", {1, 2}), options));
    const std::string file = path(goes_on ? "done.csv" : "cancelled.csv");
    check(export_model(model, Format::table, file, Points().vary("gap", {1, 2}), options));
    CHECK(std::filesystem::exists(file) == goes_on);
  }
}

TEST_CASE("a cancelled stepper has no values, and stays cancelled") {
  bool goes_on = true;
  Stepper stepper(shipped("solenoid-pull-in"), {},
                  Options().set_accuracy(0.2).set_progress([&](const Progress&) { return goes_on; }));
  REQUIRE(stepper.results()["time"] == 0);
  goes_on = false;
  CHECK(stepper.step(1e-3).status() == Status::cancelled);
  goes_on = true;
  CHECK(stepper.step(1e-3).status() == Status::cancelled);
  CHECK(std::isnan(stepper.results()["time"]));
}

}  // namespace
}  // namespace emnet::test::studies_test
