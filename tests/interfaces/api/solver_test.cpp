#include <thread>

#include "interfaces/api/public.hpp"

namespace emnet::test::solver_test {
namespace {

const std::string force = "bodies.jaw.force_y";

TEST_CASE("parameters stay set until they are reset, and results come by name or by handle") {
  const Model model = shipped("c-core");
  Solver solver(model);
  const ResultHandle handle = solver.result_handle(force);
  const Results first = solver.set("i", 2).set(model.parameter_handle("gap"), 0.5).solve();
  CHECK(first.status() == Status::solved);
  CHECK(first.message().empty());
  CHECK(first[force] == Near{CCore{2, 0.5}.force()});
  CHECK(first.unit(force) == "N");
  CHECK(solver.set("i", 3).solve()[handle] == Near{CCore{3, 0.5}.force()});
  CHECK(solver.get("gap") == 0.5);
  CHECK(solver.reset_parameters().solve()[handle] == Near{CCore{1.5, 1}.force()});
  CHECK(first[handle] == Near{CCore{2, 0.5}.force()});

  Solver narrow(model, Options().set_only({"branches.core.flux", force}));
  const Results& results = narrow.solve();
  CHECK(results.names() == std::vector<std::string>{force, "branches.core.flux"});
  CHECK(results.values()[1] == Near{CCore{1.5, 1}.flux()});
  CHECK(results[handle] == Near{CCore{1.5, 1}.force()});
  CHECK(!results.contains("coenergy"));
}

TEST_CASE("a handle follows its result when a parameter changes the count of branches") {
  Solver solver(Model::from_string(R"(emnet: 1
parameters: {n: 1}
network:
  - {repeat: {index: k, count: n}, name: "p{k}", type: permeance, from: a, to: b, value: 2}
  - {name: source, type: mmf_source, from: b, to: a, value: 3}
)"));
  const ResultHandle flux = solver.result_handle("branches.source.flux");
  CHECK(solver.set("n", 4).solve()[flux] == Near{24});
  const ResultHandle last = solver.result_handle("branches.p3.flux");
  CHECK(error_of([&] { solver.set("n", 2).solve()[last]; }).cause() == Containing{"unknown result"});
}

TEST_CASE("wrong input is refused, and the solver stays usable") {
  const Model model = shipped("c-core");
  Solver solver(model);
  const Results& results = solver.solve();
  const auto cause = [](const std::function<void()>& action) { return error_of(action).cause(); };
  CHECK(cause([&] { solver.set("gapp", 1); }) == Containing{"did you mean 'gap'?"});
  CHECK(cause([&] { solver.set("gap", std::nan("")); }) == Containing{"not a finite number"});
  CHECK(cause([&] { solver.set(shipped("c-core").parameter_handle("i"), 1); }) == Containing{"another model"});
  CHECK(cause([&] { results["bodies.jaw.forcey"]; }) == Containing{"did you mean '" + force});
  CHECK(cause([&] { Solver(model, Options().set_only({"bodys"})).solve(); }) ==
        "only: no result fits 'bodys'; did you mean 'bodies'?");
  CHECK(cause([] { Options().set_accuracy(1); }) == Containing{"is a fraction"});
  CHECK(cause([] { Options().set_tolerance(std::nan("")); }) == Containing{"must be from"});
  CHECK(cause([&] { solver.svg({Layer::cells}); }) == Containing{"drawn as a graph"});

  CHECK(error_of([&] { solver.set("gap", -1).solve(); }).line() == 14);
  CHECK(std::isnan(results[force]));
  CHECK(solver.set("gap", 2).solve()[force] == Near{CCore{1.5, 2}.force()});
}

TEST_CASE("not converging is a result, and so are warnings") {
  const Model model = Model::from_string(ring_of("{bh: [[100, 1], [1000, 1.5]]}"));
  Solver hurried(model, Options().set_max_iterations(1));
  const Results& failed = hurried.set("h", 700).solve();
  CHECK(failed.status() == Status::not_converged);
  CHECK(failed.message() == Containing{"raise max_iterations"});
  CHECK(std::isnan(failed["branches.ring.b"]));

  Solver solver(model);
  REQUIRE(solver.set("h", 2000).solve().warnings().size() == 1);
  CHECK(solver.solve().warnings()[0] == Containing{"past the end of its B-H table"});
  CHECK(solver.set("h", 100).solve().warnings().empty());
}

TEST_CASE("a solve can be watched and cancelled, and the next one is right") {
  for (const Method method : {Method::newton, Method::sor}) {
    enum { go_on, cancel, fail } action = cancel;
    int last_iteration = 0;
    const auto watch = [&](const Progress& progress) {
      last_iteration = progress.iteration;
      if (action == fail) throw std::domain_error("the caller's own");
      return action == go_on || progress.iteration < 1;
    };
    Solver solver(Model::from_string(ring_of("{bh: [[100, 1], [700, 1.4], [9000, 1.8]]}")),
                  Options().set_method(method).set_tolerance(1e-9).set_progress(watch));
    CHECK(solver.set("h", 700).solve().status() == Status::cancelled);
    CHECK(last_iteration == 1);
    action = fail;
    CHECK_THROWS_AS(solver.solve(), std::domain_error);
    action = go_on;
    const Results& results = solver.solve();
    CHECK(results["branches.ring.b"] == Near{1.4, 1e-6});
    CHECK(last_iteration == results.iterations());
  }
}

TEST_CASE("one model serves many threads") {
  const Model model = shipped("c-core");
  std::vector<std::vector<double>> forces(4);
  {
    std::vector<std::jthread> threads;
    for (size_t t = 0; t < forces.size(); ++t) {
      threads.emplace_back([&, t] {
        Solver solver(model);
        solver.set("i", 1.0 + static_cast<double>(t));
        for (int gap = 1; gap <= 50; ++gap) forces[t].push_back(solver.set("gap", gap).solve()[force]);
      });
    }
  }
  for (int t = 0; t < 4; ++t) {
    for (int gap = 1; gap <= 50; ++gap) CHECK(forces[t][gap - 1] == Near{CCore{1.0 + t, 1.0 * gap}.force()});
  }
}

TEST_CASE("a picture shows the solver's point") {
  const std::string svg = Solver(shipped("c-core")).set("gap", 0.25).svg({Layer::field});
  CHECK(svg == Containing{"<svg"});
  CHECK(svg == Containing{"gap = 0.25"});
}

}  // namespace
}  // namespace emnet::test::solver_test
