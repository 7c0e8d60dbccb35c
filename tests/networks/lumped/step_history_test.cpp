#include "networks/lumped/step_history.hpp"

#include <array>

#include "support/checks.hpp"
#include "support/solving.hpp"

namespace emnet::test::step_history_test {
namespace {

/// Two branches, of which the second is a tube.
class History {
 public:
  void add(double x, double y, double flux) { history_.add(at(x, y), std::array{1}, std::array{0.0, flux}); }
  std::vector<double> predict(double x, double y) { return predict(at(x, y)); }
  std::vector<double> predict(std::span<const Setting> settings) {
    const std::span<const double> fluxes = history_.predict(settings);
    return {fluxes.begin(), fluxes.end()};
  }

 private:
  static std::array<Setting, 2> at(double x, double y) { return {{{0, x}, {1, y}}}; }
  StepHistory history_{3};
};

TEST_CASE("a sum of two curves is predicted exactly from a grid's second row on") {
  History history;
  const auto flux = [](double x, double y) { return 5 * x + y * y * y; };
  for (int x = 0; x < 20; ++x) {
    for (int y = 0; y < 5; ++y) {
      if (5 * x + y > 5) CHECK(history.predict(x, y) == std::vector{flux(x, y)});
      history.add(x, y, flux(x, y));
    }
  }
}

TEST_CASE("a line is extrapolated, but not by another step or along another parameter") {
  History history;
  history.add(0.1, 0, 1);
  CHECK(history.predict(0.2, 0).empty());
  history.add(0.2, 0, 4);
  CHECK(history.predict(0.3, 0) == std::vector{7.0});
  CHECK(history.predict(0.2, 0).empty());
  CHECK(history.predict(0.31, 0).empty());
  CHECK(history.predict(0.3, 1).empty());
  CHECK(history.predict(std::array<Setting, 2>{{{2, 0.3}, {1, 0}}}).empty());
}

TEST_CASE("a motor's map has the results of cold solutions, in fewer iterations than the same with uneven steps") {
  const SharedModel model = shipped_model("bsrm-paper");
  Session even(model);
  Session uneven(model);
  int saved = 0;
  for (int k = 0; k < 80; ++k) {
    const int row = k / 10;
    const Values point{{"theta", 2 + 0.25 * row}, {"ia", 1 + k % 10}};
    const Solution predicted = even.solve(point);
    check_same(predicted.values, solve(model, point).values, 1e-7);
    saved +=
        uneven.solve({{"theta", point.at("theta")}, {"ia", point.at("ia") + 1e-5 * k * k}}).convergence.iterations -
        predicted.convergence.iterations;
  }
  CHECK(saved > 40);
}

}  // namespace
}  // namespace emnet::test::step_history_test
