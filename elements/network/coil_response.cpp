#include "elements/network/coil_response.hpp"

#include <algorithm>

namespace emnet {
namespace {

void find_inductance(CircuitState& state, size_t coils, std::vector<double>& mmf, std::vector<double>& matrix) {
  std::fill(matrix.begin(), matrix.end(), 0);
  const std::vector<Winding>& windings = state.circuit().windings;
  for (size_t driven = 0; driven < coils; ++driven) {
    std::fill(mmf.begin(), mmf.end(), 0);
    for (const Winding& winding : windings) {
      if (winding.coil == static_cast<int>(driven)) mmf[winding.branch] += winding.turns.value;
    }
    const std::span<const double> flux = state.respond(mmf, {});
    for (const Winding& winding : windings) {
      matrix[winding.coil * coils + driven] += winding.turns.value * flux[winding.branch];
    }
  }
}

}  // namespace

void link_flux(const Circuit& circuit, std::span<const double> flux, std::span<double> linkages) {
  std::fill(linkages.begin(), linkages.end(), 0);
  for (const Winding& winding : circuit.windings) linkages[winding.coil] += winding.turns.value * flux[winding.branch];
}

bool find_coil_response(CircuitState& state, CoilResponse& response) {
  const size_t coils = response.magnet_linkage.size();
  if (coils == 0) return true;
  const Circuit& circuit = state.circuit();
  std::vector<double>& mmf = response.mmf;
  std::vector<double>& source_flux = response.source_flux;
  mmf.resize(circuit.branches.size());
  source_flux.resize(circuit.branches.size());

  if (!state.linearize(CircuitState::Permeability::incremental)) return false;
  find_inductance(state, coils, mmf, response.incremental);
  if (!state.linearize(CircuitState::Permeability::frozen)) return false;
  find_inductance(state, coils, mmf, response.apparent);

  for (size_t b = 0; b < mmf.size(); ++b) {
    mmf[b] = circuit.branches[b].mmf.value;
    source_flux[b] = circuit.branches[b].source_flux.value;
  }
  link_flux(circuit, state.respond(mmf, source_flux), response.magnet_linkage);
  return true;
}

}  // namespace emnet
