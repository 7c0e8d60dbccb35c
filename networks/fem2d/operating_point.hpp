#pragma once

#include <vector>

#include "elements/fem2d/flux_history.hpp"
#include "networks/drawing/probes.hpp"

namespace emnet {

/// What a drawn model's settings come to.
struct OperatingPoint {
  FluxHistory::Place place;  // the values that were set
  std::vector<Dual> parameters;
  std::vector<double> currents;  // A
  std::vector<Probe> probes;
};

}  // namespace emnet
