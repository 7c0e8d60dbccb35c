#pragma once

#include "networks/fem2d/drawing_results.hpp"

namespace emnet {

/// How good the mean of several slices' results is. Their errors are taken to add up, whereas their values may cancel.
struct SliceAccuracy {
  explicit SliceAccuracy(std::span<const PointAccuracy* const> slices);

  /// The accuracy of each slice that is sure to bring the mean within `accuracy`.
  double needed_of_slices(double accuracy) const;

  std::vector<Goal> goals;
  std::vector<double> errors;
  std::vector<double> slice_scales;  // the mean of what the slices judge each goal against
  ErrorEstimate estimate{{}, {}, 0};
};

}  // namespace emnet
