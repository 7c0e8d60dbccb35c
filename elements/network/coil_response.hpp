#pragma once

#include <span>
#include <vector>

#include "elements/network/circuit_state.hpp"

namespace emnet {

/// The coils' small-signal and frozen-permeability behaviour at a solution. Matrices are row by row:
/// [j * coils + k] is the linkage of coil j for each ampere in coil k.
struct CoilResponse {
  std::vector<double> incremental;       // H
  std::vector<double> apparent;          // H
  std::vector<double> magnet_linkage;    // Wb; the flux linkage is this plus `apparent` times the currents
  std::vector<double> mmf, source_flux;  // work space, for each branch

  void resize(size_t coils) {
    incremental.resize(coils * coils);
    apparent.resize(coils * coils);
    magnet_linkage.resize(coils);
  }
};

/// Each coil's turns times the flux that they enclose.
void link_flux(const Circuit& circuit, std::span<const double> flux, std::span<double> linkages);

/// Fills a `response` of the right size, at the state's solution. False if the equations are singular.
bool find_coil_response(CircuitState& state, CoilResponse& response);

}  // namespace emnet
