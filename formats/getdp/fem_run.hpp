#pragma once

#include "formats/getdp/getdp.hpp"

namespace emnet {

/// Runs the programs `gmsh` and `getdp` from the PATH, in a temporary folder. Throws an InputError if one is missing,
/// and a FemFailure if one fails.
FemAnswer run_fem(const GetdpProblem& problem);

}  // namespace emnet
