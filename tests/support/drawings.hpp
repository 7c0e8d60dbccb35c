#pragma once

#include <string>

#include "geometry/drawing/drawing.hpp"
#include "support/solving.hpp"

namespace emnet::test {

/// The model's regions at its own values of the parameters, but for `values`. The drawing refers to the model.
Drawing drawing_of(const Model& model, const Values& values = {});

/// A shipped drawn model, with `keys` added to its `geometry`.
SharedModel shipped_with(const std::string& name, const std::string& keys);

/// The worst difference in flux linkage, force and torque. Each counts against the largest expected value of its kind.
double worst_main_difference(const Values& actual, const Values& expected);

}  // namespace emnet::test
