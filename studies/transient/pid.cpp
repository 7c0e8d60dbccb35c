#include "studies/transient/pid.hpp"

#include <algorithm>

namespace emnet {

void Pid::sample(double error_now, double offset_now, State& state) const {
  const double period = 1 / frequency;
  if (state.samples > 0) {
    state.derivative = (filter * state.derivative + kd * (error_now - state.error)) / (filter + period);
  }
  const double others = offset_now + kp * error_now + state.derivative;
  if (state.samples > 0) {
    // Against windup, the integral grows only until it brings the output to a limit.
    state.integral = std::clamp(state.integral + ki * period * error_now, std::min(state.integral, low - others),
                                std::max(state.integral, high - others));
  }
  state.output = std::clamp(others + state.integral, low, high);
  state.error = error_now;
  ++state.samples;
}

}  // namespace emnet
