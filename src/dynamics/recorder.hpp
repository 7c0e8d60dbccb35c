#pragma once

#include "dynamics/events.hpp"
#include "dynamics/simulate.hpp"

namespace emnet {

/// Makes a run's rows, at even times that have nothing to do with its steps.
class Recorder {
 public:
  /// Solves the first instant, and tells the listener the columns.
  Recorder(const Simulation& simulation, double interval, const std::vector<std::string>& only,
           const RunListener& listener, Plant& plant, const SignalBoard& board, const RunState& first);

  /// The rows before `until`, from the step just attempted.
  void record(const Radau& radau, double time, double size, double until);

  /// The first row's complaint that a drawing has missed its accuracy, if any.
  const std::string& shortfall() const { return shortfall_; }

 private:
  std::vector<std::string> column_names(const ResultLayout& layout) const;
  void select(const std::vector<std::string>& names, const std::vector<std::string>& only);
  double body_energy(const Plant::Instant& instant) const;
  void add_voltages(const Plant::Instant& instant, double share);
  void add_energies(const Plant::Instant& instant, double share);
  void write_row(double time, double share);

  const Simulation& simulation_;
  const RunListener& listener_;
  Plant& plant_;
  const SignalBoard& board_;
  double interval_;
  size_t rows_, written_ = 0, width_ = 0;
  double first_stored_ = 0, first_in_bodies_ = 0;  // J
  std::vector<size_t> selected_;
  std::vector<double> values_, row_;
  Eigen::VectorXd z_, y_;
  Warnings warnings_;
  std::string shortfall_;
};

}  // namespace emnet
