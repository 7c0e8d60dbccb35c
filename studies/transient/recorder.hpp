#pragma once

#include "studies/transient/dense_output.hpp"
#include "studies/transient/energy_drift.hpp"
#include "studies/transient/simulate.hpp"

namespace emnet {

/// Makes a run's rows, at even times. A step's rows are drafted first, since any of them may show it to be too long.
class Recorder {
 public:
  /// Tells the listener the columns. The plant's start must stand at time 0.
  Recorder(const Simulation& simulation, double interval, const std::vector<std::string>& only,
           const RunListener& listener, const ResultLayout& results, Plant& plant, DenseOutput& dense,
           const EnergyDrift& drift, const SignalBoard& board);

  /// The time of the first row that is not yet written.
  double next_time() const { return time_of(written_); }

  /// Makes this the time of the next row, and of the last.
  void end_with_row_at(double time) {
    rows_ = written_ + 1;
    last_time_ = time;
  }

  /// Drafts the rows before `until` from the step just attempted, in place of the last draft. Returns their worst error
  /// against what is allowed. If `may_fail`, it stops at the first that is over that.
  double draft(double until, bool may_fail);

  /// Gives the drafted rows to the listener.
  void commit();

  /// Whether any of the columns holds the field's energy.
  bool shows_stored_energy() const { return shows_stored_energy_; }

 private:
  std::vector<std::string> column_names(const ResultLayout& layout) const;
  void select(const std::vector<std::string>& names, const std::vector<std::string>& only);
  double time_of(size_t row) const;
  double body_energy(const Instant& instant) const;
  void add_circuits(const Instant& instant, double share);
  void add_energies(const Instant& instant, const Eigen::VectorXd& y, double share);
  double draft_row(double time);

  const Simulation& simulation_;
  const RunListener& listener_;
  Plant& plant_;
  DenseOutput& dense_;
  const EnergyDrift& drift_;
  const SignalBoard& board_;
  double interval_, last_time_;
  size_t rows_, written_ = 0, width_ = 0;
  double first_stored_, first_in_bodies_;  // J
  bool shows_stored_energy_ = false;
  std::vector<size_t> selected_;
  std::vector<double> values_, drafted_;
  Eigen::VectorXd drafted_currents_, drafted_voltages_;  // each coil's largest
  Warnings warnings_, drafted_warnings_;
};

}  // namespace emnet
