#pragma once

#include "interfaces/cli/arguments.hpp"

namespace emnet {

/// What only `emnet simulate` and `emnet linearize` are told.
struct DynamicsArguments {
  std::string duration;
  std::string interval;
  std::string find = "currents";
};

// Each throws an InputError for bad input.
ExitStatus run_simulate(const Arguments& arguments, const DynamicsArguments& dynamics);
ExitStatus run_linearize(const Arguments& arguments, const DynamicsArguments& dynamics);

}  // namespace emnet
