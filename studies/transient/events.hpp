#pragma once

#include <optional>

#include "studies/transient/dense_output.hpp"

namespace emnet {

/// All that interrupts the equations: samples, edges of PWM and corners of tables, whose times are known, and the
/// switching of bridges and diodes and the meeting and leaving of stops, which are found within a step.
class Events {
 public:
  struct Found {
    double share;  // of the step
    Switches switches;
  };

  Events(const Simulation& simulation, Plant& plant, DenseOutput& dense, SignalBoard& board);

  /// The state at time 0, with the first samples taken and the switches set.
  RunState begin();

  double next_scheduled() const;

  /// Where the steps stop: the simulation's duration, unless this says otherwise.
  void pause_at(double time) { end_ = time; }
  double end() const { return end_; }

  /// The first event within the step just attempted.
  std::optional<Found> find();

  /// Takes the switches found, if any, then whatever is due, and then what follows at once from these. The plant's
  /// start must stand at the state.
  void pass(const std::optional<Found>& found, RunState& state);

  /// As `pass`, after a pause in which sources may have changed.
  void resume(RunState& state);

 private:
  void settle_switches(RunState& state);
  void react(const Instant& instant, std::optional<double> share, Switches& next);
  void react_in_diodes(const Instant& instant, std::optional<double> share, Switches& next);
  void meet_stops(const Switches& next, RunState& state) const;
  void adopt(const Switches& next, RunState& state);
  void keep_linkages(const FieldSample& before, RunState& state);
  void pass_scheduled(RunState& state);
  void refresh(RunState& state);

  const Simulation& simulation_;
  Plant& plant_;
  DenseOutput& dense_;
  SignalBoard& board_;
  double tolerance_, instant_, end_;
  bool can_switch_;
  size_t corners_passed_ = 0;
  Switches next_;
  FieldSample before_;
  std::vector<DiodeReading> readings_;
};

}  // namespace emnet
