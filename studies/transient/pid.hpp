#pragma once

#include <limits>

#include "studies/transient/source.hpp"

namespace emnet {

/// A sampled controller, whose output is held from one sample to the next.
struct Pid {
  struct State {
    long samples = 0;  // taken so far
    double integral = 0, derivative = 0, error = 0, output = 0;
  };

  Source error, offset;
  double kp = 0, ki = 0, kd = 0;
  double frequency = 0;  // Hz
  double filter = 0;     // the derivative's time constant, s
  double low = -std::numeric_limits<double>::infinity();
  double high = std::numeric_limits<double>::infinity();

  double next_sample(const State& state) const { return static_cast<double>(state.samples) / frequency; }

  /// Both the integral and the derivative are backward differences.
  void sample(double error_now, double offset_now, State& state) const;
};

}  // namespace emnet
