#pragma once

#include <optional>

#include "dynamics/plant.hpp"

namespace emnet {

/// Where a run stands: the plant's unknowns and its state.
struct RunState {
  double time = 0;
  Eigen::VectorXd z, y;
};

/// All that interrupts the equations: samples, edges of PWM and corners of tables, whose times are known, and the
/// switching of bridges and the meeting and leaving of stops, which are found within a step.
class Events {
 public:
  struct Found {
    double share;  // of the step
    Switches switches;
  };

  Events(const Simulation& simulation, Plant& plant, SignalBoard& board, double tolerance);

  /// Two times that differ by less than this are one.
  double instant() const { return instant_; }

  /// The state at time 0, with the first samples taken and the switches set.
  RunState begin();

  double next_scheduled() const;

  /// The first event within the step just attempted, which began at `time`.
  std::optional<Found> find(const Radau& radau, double time, double size);

  /// Takes the switches found, if any, then whatever is due, and then what follows at once from these.
  void pass(const std::optional<Found>& found, RunState& state);

 private:
  void react(const Plant::Instant& instant, std::optional<double> share, Switches& next) const;
  void adopt(const Switches& next, RunState& state);
  void pass_scheduled(RunState& state);
  void refresh(RunState& state);

  const Simulation& simulation_;
  Plant& plant_;
  SignalBoard& board_;
  double tolerance_, instant_;
  bool can_switch_;
  size_t corners_passed_ = 0;
  Switches next_;
  Eigen::VectorXd z_, currents_;
};

}  // namespace emnet
