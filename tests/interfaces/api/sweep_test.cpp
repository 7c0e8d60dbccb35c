#include <algorithm>
#include <atomic>
#include <numeric>
#include <thread>

#include "interfaces/api/public.hpp"

namespace emnet::test::sweep_test {
namespace {

const std::string force = "bodies.jaw.force_y";

std::vector<double> from_one_to(size_t last) {
  std::vector<double> values(last);
  std::iota(values.begin(), values.end(), 1);
  return values;
}

TEST_CASE("a sweep gives a column for each name, with the last axis changing fastest") {
  const Points points = Points().vary("i", from_one_to(7)).vary("gap", from_one_to(10));
  const Table table = sweep(shipped("c-core"), points, Options().set_only({force}).set_threads(2));
  REQUIRE(table.size() == 70);
  CHECK(table.names() == std::vector<std::string>{"i", "gap", force});
  CHECK(table.unit(force) == "N");
  CHECK(table["i"][23] == 3);
  CHECK(table["gap"][23] == 4);
  for (size_t row = 0; row < table.size(); ++row) {
    CHECK(table.status(row) == Status::solved);
    CHECK(table[force][row] == Near{CCore{table["i"][row], table["gap"][row]}.force()});
  }
}

TEST_CASE("a wrong point has a row that says so, in a slice as in the whole") {
  const Model model = shipped("c-core");
  const Points points = Points().vary_together({"gap", "i"}, {1, 2, -1, 3, -2, 4, 0.5, 5});
  const Table whole = sweep(model, points);
  CHECK(whole.status(1) == Status::invalid);
  CHECK(whole.message(1) == Containing{"c-core.yaml:14: 'length' must not be negative"});
  CHECK(std::isnan(whole[force][1]));

  const Table wrong = sweep(model, points.slice(1, 2));
  CHECK(wrong.names() == whole.names());
  CHECK(wrong.message(1) == whole.message(2));
  const Table last = sweep(model, points.slice(1, 3).slice(2, 1));
  REQUIRE(last.size() == 1);
  CHECK(last[force][0] == Near{CCore{5, 0.5}.force()});
  CHECK(sweep(model, points.slice(4, 0)).size() == 0);

  const Table single = sweep(model, Points().set("gap", 3));
  CHECK(single[force][0] == Near{CCore{1.5, 3}.force()});
}

TEST_CASE("wrong points are refused") {
  const Model model = shipped("c-core");
  const auto cause = [](const std::function<void()>& action) { return error_of(action).cause(); };
  CHECK(cause([&] { sweep(model, Points().vary("gapp", {1})); }) == Containing{"did you mean 'gap'?"});
  CHECK(cause([&] { sweep(model, Points().vary("i", {1}).set("i", 2)); }) == "'i' is given twice");
  const Options watched = Options().set_progress([](const Progress&) { return true; });
  CHECK(error_of([&] { sweep(model, Points().vary("gap", {-1, -2}), watched); }).line() == 14);
  CHECK(cause([] { Points().vary("i", {}); }) == Containing{"no values"});
  CHECK(cause([] { Points().vary("i", {std::nan("")}); }) == Containing{"not a finite number"});
  CHECK(cause([] { Points().vary_together({"i", "gap"}, {1, 2, 3}); }) == Containing{"whole rows"});
  CHECK(cause([] { Points().slice(1, 1).size(); }) == Containing{"reaches past"});
  CHECK(cause([] { Points().slice(0, 1).vary("i", {1}); }) == Containing{"to a slice"});
  CHECK(cause([&] { sweep(model, Points()).status(1); }) == Containing{"no row 1"});
}

TEST_CASE("a sweep's progress is told on the caller's thread, from the start to the end") {
  std::vector<size_t> done;
  const auto watch = [&, caller = std::this_thread::get_id()](const Progress& progress) {
    CHECK(std::this_thread::get_id() == caller);
    CHECK(progress.points == 30);
    done.push_back(progress.points_done);
    return true;
  };
  sweep(shipped("c-core"), Points().vary("i", from_one_to(30)), Options().set_progress(watch));
  REQUIRE(done.size() >= 2);
  CHECK(done.front() == 0);
  CHECK(done.back() == 30);
  CHECK(std::ranges::is_sorted(done));
}

TEST_CASE("a cancelled sweep keeps the rows that it has finished") {
  // The element holds the sweep at its 100th point until the callback has stopped it, whatever the machine's speed.
  std::atomic<bool> held = false;
  std::atomic<int> refusals = 0;
  std::atomic<bool> released = false;
  Extensions extensions;
  extensions.add_permeance("gate", {Key::number("value")}, [&](const Inputs& in) {
    if (in["value"] == 100) {
      held = true;
      released.wait(false);
    }
    if (in["value"] > 100) std::this_thread::sleep_for(std::chrono::milliseconds(10));
    return in["value"];
  });
  const Model model = Model::from_string(R"(emnet: 1
parameters: {p: 1}
network: [{name: g, type: gate, from: a, to: b, value: p}, {type: mmf_source, from: b, to: a, value: 2}]
)",
                                         {}, extensions);
  bool throws = false;
  const auto watch = [&](const Progress&) {
    if (!held) return true;
    ++refusals;
    released = true;
    released.notify_all();
    if (throws) throw std::domain_error("the caller's own");
    return false;
  };
  const Points points = Points().vary("p", from_one_to(800));
  const Table table = sweep(model, points, Options().set_threads(1).set_progress(watch));
  CHECK(refusals == 1);
  CHECK(table["branches.g.flux"][0] == Near{2});
  CHECK(table.status(799) == Status::cancelled);
  CHECK(table["p"][799] == 800);
  CHECK(std::isnan(table["branches.g.flux"][799]));

  held = released = false;
  throws = true;
  CHECK_THROWS_AS(sweep(model, points, Options().set_threads(1).set_progress(watch)), std::domain_error);
}

}  // namespace
}  // namespace emnet::test::sweep_test
