#pragma once

#include "studies/transient/plant.hpp"

namespace emnet {

/// The values within the step just attempted, at a share of it, and their errors. An instant that is returned, and the
/// board, hold until the next call or evaluation.
class DenseOutput {
 public:
  /// Against what is allowed. An error in a voltage does not carry over to the next step, so it may not matter.
  struct Errors {
    double currents = 0, voltages = 0;

    double worst(bool with_voltages) const { return with_voltages ? std::max(currents, voltages) : currents; }
  };

  struct Solved {
    const Instant& instant;
    const Eigen::VectorXd& y;
    const Results& results;
    Errors errors;
  };

  DenseOutput(Plant& plant, FieldSampler& sampler, const Radau& radau)
      : plant_(plant), sampler_(sampler), radau_(radau), instant_(plant.at_start()) {}

  double time_at(double share) const { return radau_.time() + share * radau_.size(); }
  double share_at(double time) const { return (time - radau_.time()) / radau_.size(); }

  /// The worst error of the cubics, against what is allowed. This may solve the field once more.
  double estimate_error(bool with_voltages);

  /// With the field from the cubics too.
  const Instant& interpolate(double share);

  /// With the field solved at `time`, which is that of the share but for rounding.
  Solved solve_in_full(double share, double time);

  /// The slope of a coil's flux linkage.
  double induced_voltage(int coil, double share) const;

  /// Across each coil and its resistance, at the instant last returned, which lies at this share.
  const Eigen::VectorXd& voltages(double share);

  /// The integral of i dpsi in the coils whose currents are imposed, which the state's `electrical` leaves out.
  double energy_of_imposed_currents(double share) const;

 private:
  double linkage_with(const Radau::Weights& weights, int coil) const;
  double lag() const { return radau_.size() / slope_per_error; }
  void find_shortfall();
  Errors measure_defect(double share);

  Plant& plant_;
  FieldSampler& sampler_;
  const Radau& radau_;
  Instant instant_;
  Eigen::VectorXd z_, y_, rate_, shortfall_, voltages_;
};

}  // namespace emnet
