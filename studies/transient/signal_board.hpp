#pragma once

#include <Eigen/Core>

#include "studies/transient/field_sampler.hpp"
#include "studies/transient/simulation.hpp"

namespace emnet {

/// The variables of a run at one instant, and the controllers' memory. Sources are read from here.
class SignalBoard {
 public:
  explicit SignalBoard(const Simulation& simulation);

  /// Tables over time keep to the pieces that follow this time.
  void begin_piece(double time) { since_ = time; }

  /// Sets all that needs nothing of the coils, and with that the given speeds and the field's imposed currents.
  void set_motion(double time, Eigen::VectorXd& speeds, FieldSample& field);

  /// Sets the rest.
  void set_coils(const FieldSample& field);

  double read(const Source& source) const { return source.value(variables_, time_, since_); }
  double variable(int index) const { return variables_[index].value; }

  /// When that signal is next sampled; infinity unless it is a controller.
  double next_sample(size_t signal) const;

  /// Its new output counts from the next `set_motion`.
  void sample(size_t signal);

 private:
  const Simulation& simulation_;
  double time_ = 0, since_ = 0;
  std::vector<Setting> settings_;
  std::vector<Dual> parameters_, variables_;
  std::vector<Pid::State> controllers_;  // one for each signal
};

}  // namespace emnet
