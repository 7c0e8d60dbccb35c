#include "support/checks.hpp"
#include "support/circuit_laws.hpp"
#include "support/random_network.hpp"
#include "support/solving.hpp"

namespace emnet::test::random_networks_test {
namespace {

double highest_flux_density_in_steel(const NetworkSolver& solver) {
  const Circuit& circuit = solver.placed().circuit();
  double highest = 0;
  for (size_t b = 0; b < circuit.branches.size(); ++b) {
    for (const Slice& slice : circuit.slices_of(circuit.branches[b])) {
      highest = std::max(highest, std::abs(solver.state().flux()[b]) / slice.area.value);
    }
  }
  return highest;
}

}  // namespace

TEST_CASE("1,000 random saturating networks converge from cold, to fluxes that obey both circuit laws") {
  int most_iterations = 0;
  int all_iterations = 0;
  int saturated = 0;
  double worst_imbalance = 0;
  for (unsigned seed = 0; seed < 1000; ++seed) {
    CAPTURE(seed);
    NetworkSolver solver(model_from(random_network(seed)), {});
    const Results& results = solver.solve({});
    CAPTURE(results.failure);
    CHECK(results.convergence.converged);
    const double flux_error = flux_imbalance(solver);
    const double mmf_error = mmf_imbalance(solver);
    CHECK(flux_error < 1e-8);
    CHECK(mmf_error < 1e-8);
    worst_imbalance = std::max({worst_imbalance, flux_error, mmf_error});
    most_iterations = std::max(most_iterations, results.convergence.iterations);
    all_iterations += results.convergence.iterations;
    if (highest_flux_density_in_steel(solver) > 2) ++saturated;
  }
  CHECK(saturated > 500);
  MESSAGE(saturated, " networks pass 2 T; iterations: mean ", all_iterations / 1000.0, ", most ", most_iterations,
          "; worst imbalance ", worst_imbalance);
}

}  // namespace emnet::test::random_networks_test
