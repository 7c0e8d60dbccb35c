#include "export/spice.hpp"
#include "support/checks.hpp"
#include "support/netlist.hpp"
#include "support/random_network.hpp"
#include "support/solving.hpp"

namespace emnet::test {
namespace {

/// Each flux is measured against itself, or against 5% of the largest where it is smaller than that.
double difference_from_ngspice(const SharedModel& model, const Values& settings = {}) {
  NetworkSolver solver(model, {});
  solver.prepare(settings_for(*model, settings));
  const Values fluxes = ngspice_fluxes(spice_netlist(*model, solver));
  REQUIRE(!fluxes.empty());
  const Solution solution = solve(model, settings);
  double largest = 0;
  for (const auto& [path, flux] : fluxes) largest = std::max(largest, std::abs(flux));
  double worst = 0;
  for (const auto& [path, flux] : fluxes) {
    worst = std::max(worst, std::abs(solution[path] - flux) / std::max(std::abs(flux), 0.05 * largest));
  }
  return worst;
}

}  // namespace

TEST_CASE("ngspice solves the shipped networks to the same fluxes") {
  CHECK(difference_from_ngspice(shipped_model("c-core")) < 1e-3);
  CHECK(difference_from_ngspice(shipped_model("c-core"), {{"gap", 0}}) < 1e-3);
  CHECK(difference_from_ngspice(shipped_model("magnet-ring")) < 1e-3);
  CHECK(difference_from_ngspice(shipped_model("bsrm-paper"), {{"theta", 3}, {"ia", 10}, {"ex", 0.1}}) < 1e-3);
  CHECK(difference_from_ngspice(shipped_model("srm-6-4-lumped"), {{"ia", 20}}) < 1e-3);
  CHECK(difference_from_ngspice(shipped_model("linear-srm-lumped"), {{"x", 5000}}) < 1e-3);
}

TEST_CASE("ngspice solves a sample of the random networks to the same fluxes") {
  double worst = 0;
  for (unsigned seed = 0; seed < 1000; seed += 40) {
    CAPTURE(seed);
    const double difference = difference_from_ngspice(model_from(random_network(seed)));
    CHECK(difference < 1e-3);
    worst = std::max(worst, difference);
  }
  MESSAGE("worst difference from ngspice: ", worst);
}

}  // namespace emnet::test
