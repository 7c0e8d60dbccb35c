#pragma once

#include "networks/lumped/network_solver.hpp"

namespace emnet::test {

/// The largest net flux into a node of the solved circuit, over the largest flux of a branch.
double flux_imbalance(const NetworkSolver& solver);

/// The largest MMF by which a branch misses its own law, over the largest MMF across a branch or inside one.
double mmf_imbalance(const NetworkSolver& solver);

}  // namespace emnet::test
