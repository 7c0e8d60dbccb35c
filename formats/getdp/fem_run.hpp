#pragma once

#include <stdexcept>
#include <vector>

#include "formats/getdp/getdp.hpp"

namespace emnet {

/// Gmsh or GetDP has run, and has given no answer.
class FemFailure : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;
};

struct FemAnswer {
  struct Value {
    double net;
    double gross;  // the same integral with nothing cancelling
  };

  std::vector<Value> values;  // in the order of the problem's results
  size_t nodes = 0;
  double gmsh_seconds = 0, getdp_seconds = 0;
};

/// Runs the programs `gmsh` and `getdp` from the PATH, in a temporary folder. Throws an InputError if one is missing,
/// and a FemFailure if one fails.
FemAnswer run_fem(const GetdpProblem& problem);

}  // namespace emnet
