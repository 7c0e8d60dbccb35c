#pragma once

#include <optional>
#include <span>
#include <vector>

#include "networks/format/parameters.hpp"

namespace emnet {

/// A lumped network's last solutions. Where the settings take a step that they have taken before, the fluxes are
/// predicted to change as they did then. That costs far less than one iteration, as it must for a small network, and
/// nothing is allocated after the first `add`.
class StepHistory {
 public:
  explicit StepHistory(size_t parameter_count) : parameter_count_(parameter_count) {}

  /// Keeps the fluxes of the branches that `tubes` lists.
  void add(std::span<const Setting> settings, std::span<const int> tubes, std::span<const double> flux);
  void clear() { count_ = 0; }

  /// The tubes' fluxes, until the next call; empty if the step is a new one.
  std::span<const double> predict(std::span<const Setting> settings);

 private:
  /// Age 0 is the last solution.
  size_t slot(size_t age) const { return (newest_ + capacity_ - age) % capacity_; }
  const double* place(size_t age) const { return places_.data() + slot(age) * parameter_count_; }
  const double* fluxes(size_t age) const { return fluxes_.data() + slot(age) * prediction_.size(); }

  bool sets_the_same_parameters(std::span<const Setting> settings) const;
  bool was_like_step(size_t age, std::span<const Setting> settings) const;
  std::optional<size_t> age_of_guide(std::span<const Setting> settings) const;
  void add_step(size_t age, double weight);

  size_t parameter_count_;
  size_t capacity_ = 0, count_ = 0, newest_ = 0;
  std::vector<int> parameters_;
  std::vector<double> places_, fluxes_, prediction_;
};

}  // namespace emnet
