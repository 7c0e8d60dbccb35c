#pragma once

#include "elements/fem2d/cell_network.hpp"

namespace emnet {

/// Solves a loaded network by `iterate_permeability`, each quadrature point of a saturating cell being a tube.
Convergence relax_permeabilities(CellNetwork& network, double tolerance, int max_iterations,
                                 const IterationWatcher& watch);

}  // namespace emnet
