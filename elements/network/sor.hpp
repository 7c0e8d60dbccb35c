#pragma once

#include <functional>
#include <span>
#include <vector>

#include "elements/network/circuit_state.hpp"

namespace emnet {

/// A network as the method of fixed permeabilities sees it.
struct SecantNetwork {
  struct Tube {
    double b;           // T
    double reluctance;  // MMF over flux at that B, in any unit that `relax_with` takes back
  };

  /// The saturating tubes at the present fluxes, always in the same order.
  std::function<void(std::vector<Tube>&)> read_tubes;

  /// Solves with the tubes held at these reluctances. False if that stalls.
  std::function<bool(std::span<const double>)> relax_with;
};

SecantNetwork secant_network(CircuitState& state);

/// The method of Zhang et al. (2022), eqs. 22-27: solve the equations by over-relaxation, update each permeability from
/// its B, and stop when no saturating tube's B has changed by `tolerance` tesla.
Convergence iterate_permeability(const SecantNetwork& network, double tolerance, int max_iterations,
                                 const IterationWatcher& watch = {});

}  // namespace emnet
