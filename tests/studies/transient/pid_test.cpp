#include "studies/transient/pid.hpp"

#include <cmath>

#include "support/checks.hpp"

namespace emnet::test::pid_test {

TEST_CASE("on a ramp, a PID gives the ramp, its sum and its slope, and no kick at the start") {
  const Pid pid{.kp = 2, .ki = 30, .kd = 0.5, .frequency = 100};
  Pid::State state;
  pid.sample(1, 7, state);
  CHECK(state.output == Near{7 + 2});
  for (int k = 1; k <= 10; ++k) pid.sample(1 + 0.1 * k, 7, state);
  CHECK(state.output == Near{7 + 2 * 2 + 30 * 0.01 * (10 + 0.1 * 55) + 0.5 * 10});
  CHECK(pid.next_sample(state) == Near{0.11});
}

TEST_CASE("a filtered derivative nears the slope with the filter's time constant") {
  const Pid pid{.kd = 1, .frequency = 1e3, .filter = 0.5};
  Pid::State state;
  for (int k = 0; k <= 500; ++k) pid.sample(1e-3 * k, 0, state);
  CHECK(state.output == Near{1 - std::exp(-1), 1e-3});
}

TEST_CASE("a PID leaves its limit as soon as the error turns, however long it has stayed there") {
  for (const double sign : {1, -1}) {
    const Pid pid{.kp = 1, .ki = 100, .frequency = 100, .low = -3, .high = 3};
    Pid::State state;
    for (int k = 0; k < 100; ++k) pid.sample(sign, 0, state);
    CHECK(state.output == 3 * sign);
    pid.sample(-0.25 * sign, 0, state);
    CHECK(state.output == Near{sign * (2 - 0.25 - 0.25)});
  }
}

}  // namespace emnet::test::pid_test
