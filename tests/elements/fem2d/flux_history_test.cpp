#include "elements/fem2d/flux_history.hpp"

#include "support/checks.hpp"

namespace emnet::test::flux_history_test {
namespace {

Eigen::VectorXd surface(double angle, double current) {
  return Eigen::Vector2d(std::tanh(current / 4) * std::cos(angle / 40), current * (1 + angle / 50));
}

}  // namespace

TEST_CASE("on a grid the prediction is far better than the nearest solution, whatever the units of its axes") {
  for (const double unit : {1e-6, 1.0, 1e4}) {
    FluxHistory history;
    double predicted = 0;
    double nearest = 0;
    for (int angle = 0; angle < 12; ++angle) {
      for (const double current : {2, 4, 6, 8}) {
        const Eigen::VectorXd exact = surface(angle, current);
        if (angle >= 3) {
          predicted += (history.predict({angle * unit, current}).value() - exact).norm();
          nearest += (surface(angle - 1, current) - exact).norm();
        }
        history.add({angle * unit, current}, exact);
      }
    }
    CHECK(predicted < nearest / 4);
  }
}

TEST_CASE("nothing is predicted from one solution, for the last point again, or for a point of other parameters") {
  FluxHistory history;
  history.add({0, 1}, surface(0, 1));
  CHECK_FALSE(history.predict({1, 1}).has_value());
  history.add({1, 1}, surface(1, 1));
  CHECK(history.predict({2, 1}).has_value());
  CHECK_FALSE(history.predict({1, 1}).has_value());
  CHECK_FALSE(history.predict({2}).has_value());
}

}  // namespace emnet::test::flux_history_test
