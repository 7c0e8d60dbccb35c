#include "studies/transient/half_bridge.hpp"

#include <algorithm>
#include <limits>

namespace emnet {
namespace {

/// Closing both switches is taken to start a current. If the coil's own voltage is higher, the diodes block again.
HalfBridge::State unblocked_if_switched_on(const HalfBridge::State& before, HalfBridge::State after) {
  if (after.enabled && after.driving && !(before.enabled && before.driving)) after.blocked = false;
  return after;
}

}  // namespace

double HalfBridge::voltage(const State& state) const {
  if (!state.enabled) return -supply;
  if (state.driving) return supply;
  return soft ? 0 : -supply;
}

HalfBridge::State HalfBridge::react(State state, const Reading& reading) const {
  constexpr double voltage_margin = 1e-5;  // of the supply, against rounding in the induced voltage
  const State before = state;
  state.enabled = reading.enabled;
  if (reference.given() && reading.current > reading.reference + band / 2) state.driving = false;
  if (reference.given() && reading.current < reading.reference - band / 2) state.driving = true;
  if (!state.blocked) {
    state.blocked = reading.current < -reading.current_margin;
  } else if (reading.induced) {
    state.blocked = voltage(state) <= *reading.induced + voltage_margin * supply;
  }
  return unblocked_if_switched_on(before, state);
}

double HalfBridge::next_edge(const State& state) const {
  if (!duty.given()) return std::numeric_limits<double>::infinity();
  const double next_period = static_cast<double>(state.periods) / frequency;
  return state.driving ? std::min(state.drive_until, next_period) : next_period;
}

HalfBridge::State HalfBridge::pass_edge(State state, double duty_now) const {
  const State before = state;
  const auto periods = static_cast<double>(state.periods);
  if (state.driving && state.drive_until < periods / frequency) {
    state.driving = false;
    return state;
  }
  state.driving = duty_now > 0;
  state.drive_until = (periods + std::min(duty_now, 1.0)) / frequency;
  ++state.periods;
  return unblocked_if_switched_on(before, state);
}

}  // namespace emnet
