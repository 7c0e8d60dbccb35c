#pragma once

#include "studies/transient/instant.hpp"

namespace emnet {

/// The slope of a cubic through a step's nodes errs by this many times its error between them, over the step's size.
/// With w(s) the product of s less each node's share, it is w'(1) over w at the middle.
inline constexpr double slope_per_error = 20;

/// The errors that a step may have. Each is a share of its quantity's largest size so far, and never under what the
/// solver's own noise would cause.
class Tolerances {
 public:
  /// `tolerance` is that of the state, and `longest_step` is in seconds.
  Tolerances(const Simulation& simulation, const StateLayout& layout, double tolerance, double longest_step);

  double relative() const { return tolerance_; }

  /// That of currents, voltages and the values within a step.
  double of_waveforms() const { return waveform_tolerance_; }

  /// Notes the sizes that the run has reached at a step's start.
  void note_peaks(const Instant& start, const Eigen::VectorXd& y);

  /// Only rows count for the waveforms: a spike between two rows may be any size, and must not loosen what is seen.
  void note_rows(const Eigen::VectorXd& currents, const Eigen::VectorXd& voltages);

  /// Sets all below for a step that ends with `y`. `noise` is the solver's, as a fraction. `df_dz` is that at the
  /// start, and `admittance` gives the loops' currents for errors in their flux linkages.
  void update(const StepNodes& nodes, const Eigen::VectorXd& y, double noise, const Eigen::MatrixXd& windings,
              const Eigen::MatrixXd& df_dz, const Eigen::MatrixXd& admittance);

  const ImplicitSystem::Allowance& allowance() const { return allowance_; }

  // For each coil, in V and A.
  const Eigen::VectorXd& voltages() const { return allowed_voltages_; }
  const Eigen::VectorXd& negligible_currents() const { return negligible_currents_; }

  /// The sizes against which a coil's errors count, at an instant that may lie beyond the last step.
  double linkage_scale(int coil, const FieldSample& field) const;
  double current_scale(int coil, const FieldSample& field) const;

 private:
  void find_scales(const StepNodes& nodes);
  void raise_idle_coils(Eigen::VectorXd& scales, double share, bool grows_with_turns) const;
  void allow_for_state(const StepNodes& nodes, const Eigen::VectorXd& y);

  const Simulation& simulation_;
  const StateLayout& layout_;
  double tolerance_, waveform_tolerance_, longest_step_;
  Eigen::VectorXd peak_currents_, peak_linkages_, peak_voltages_, peak_unknowns_;
  Eigen::VectorXd turns_;  // the root of each coil's largest inductance, which compares coils as their turns do
  double peak_energy_ = 0;
  Eigen::VectorXd currents_, linkages_, voltages_, noise_;  // the coils' scales in this step, and their noise in Wb
  Eigen::VectorXd allowed_voltages_, negligible_currents_, loop_noise_;
  ImplicitSystem::Allowance allowance_;
};

}  // namespace emnet
