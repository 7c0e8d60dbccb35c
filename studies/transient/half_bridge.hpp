#pragma once

#include <optional>

#include "studies/transient/source.hpp"

namespace emnet {

/// An asymmetric half-bridge of two ideal switches and two ideal diodes, which lets current flow one way only.
struct HalfBridge {
  struct State {
    bool enabled = false;
    bool driving = true;  // what the chopper asks for
    bool blocked = false;
    long periods = 0;  // of PWM, begun so far
    double drive_until = 0;

    bool operator==(const State&) const = default;
  };

  /// What the bridge sees at one instant.
  struct Reading {
    bool enabled;
    double reference, current;
    double current_margin;          // a current counts as reversed only beyond this
    std::optional<double> induced;  // the voltage across the coil, where it is known
  };

  double supply = 0;  // V
  bool soft = false;  // chops with one switch, so that the current freewheels at 0 V
  Source enable;
  Source reference;  // of the current, for hysteresis
  double band = 0;   // A, from top to bottom
  Source duty;
  double frequency = 0;  // of PWM, Hz

  /// Across the coil, unless the diodes block.
  double voltage(const State& state) const;

  /// The state that the reading calls for.
  State react(State state, const Reading& reading) const;

  /// When PWM next switches, or infinity.
  double next_edge(const State& state) const;

  /// Passes that edge. A period's duty is that at its start.
  State pass_edge(State state, double duty_now) const;
};

}  // namespace emnet
