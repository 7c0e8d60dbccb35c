#pragma once

#include "elements/network/goal.hpp"
#include "networks/format/results.hpp"

namespace emnet {

/// The results under `accuracy`, and the errors of single results.
class AccuracyResults {
 public:
  /// Adds their names to the layout, which must outlive it.
  explicit AccuracyResults(ResultLayout& layout);

  /// Whether a wanted result depends on the goal.
  bool wants(const Goal& goal) const;

  /// `worst` is the result `accuracy.estimate`.
  void store(const ErrorEstimate& estimate, double worst, size_t unknowns, size_t cells,
             std::vector<double>& values) const;

  /// Of the co-energy and of the goals.
  std::vector<ResultError> errors(std::span<const Goal> goals, const ErrorEstimate& estimate, double coenergy,
                                  double accuracy) const;

  ResultHandle handle_of(const Goal& goal) const;

 private:
  const ResultLayout* layout_;
  ResultHandle estimate_, loops_, cells_;
  std::array<ResultHandle, 3> errors_;  // for each kind of goal
};

}  // namespace emnet
