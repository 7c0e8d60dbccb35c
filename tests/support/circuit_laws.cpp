#include "support/circuit_laws.hpp"

namespace emnet::test {
namespace {

double largest_size(std::span<const double> values) {
  double largest = 0;
  for (const double value : values) {
    if (std::isnan(value)) return value;
    largest = std::max(largest, std::abs(value));
  }
  return largest;
}

}  // namespace

double flux_imbalance(const NetworkSolver& solver) {
  const Circuit& circuit = solver.placed().circuit();
  const std::span<const double> flux = solver.state().flux();
  std::vector<double> inflow(circuit.node_count);
  for (size_t b = 0; b < circuit.branches.size(); ++b) {
    inflow[circuit.branches[b].from] -= flux[b];
    inflow[circuit.branches[b].to] += flux[b];
  }
  return largest_size(inflow) / largest_size(flux);
}

double mmf_imbalance(const NetworkSolver& solver) {
  const Circuit& circuit = solver.placed().circuit();
  const std::span<const double> potentials = solver.state().potentials();
  std::vector<double> drives;
  drives.reserve(circuit.branches.size());
  for (const Branch& branch : circuit.branches) {
    drives.push_back(potentials[branch.from] - potentials[branch.to] + branch.mmf.value);
  }
  for (const Winding& winding : circuit.windings) {
    drives[winding.branch] += winding.turns.value * solver.currents()[winding.coil];
  }
  std::vector<double> misses = drives;
  for (size_t b = 0; b < misses.size(); ++b) {
    const Branch& branch = circuit.branches[b];
    const double flux = solver.state().flux()[b] - branch.source_flux.value;
    for (const Slice& slice : circuit.slices_of(branch)) {
      misses[b] -= slice.length.value * branch.curve->at(flux / slice.area.value).h;
    }
    if (branch.law != Branch::Law::linear) continue;
    misses[b] = branch.permeance.value > 0 ? misses[b] - flux / branch.permeance.value : 0;
  }
  return largest_size(misses) / std::max(largest_size(drives), largest_size(potentials));
}

}  // namespace emnet::test
