#pragma once

#include "solver/circuit_state.hpp"

namespace emnet {

/// The method of Zhang et al. (2022), eqs. 22-27: solve the nodal equations by over-relaxation, update each
/// permeability from its B, and stop when no saturating branch's B has changed by `tolerance` tesla.
Convergence iterate_permeability(CircuitState& state, double tolerance, int max_iterations);

}  // namespace emnet
