#include <filesystem>

#include "formats/spice/spice.hpp"
#include "support/checks.hpp"
#include "support/magnets.hpp"
#include "support/netlist.hpp"
#include "support/project.hpp"
#include "support/random_network.hpp"
#include "support/solving.hpp"

namespace emnet::test::spice_ngspice_test {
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

TEST_CASE("ngspice solves every shipped network to the same fluxes") {
  int count = 0;
  for (const auto& file : std::filesystem::directory_iterator(source_path("models"))) {
    if (file.path().extension() != ".yaml") continue;
    const SharedModel model = Model::from_file(file.path());
    if (model->root().find("network") == nullptr) continue;
    INFO(file.path().filename().string());
    CHECK(difference_from_ngspice(model) < 1e-3);
    ++count;
  }
  CHECK(count >= 12);
}

TEST_CASE("ngspice solves the shipped networks to the same fluxes at other points") {
  for (const double current : {0.1, 300.0})
    CHECK(difference_from_ngspice(shipped_model("pitch-magnet-sliced"), {{"i", current}, {"fringing", 1}}) < 1e-3);
  CHECK(difference_from_ngspice(shipped_model("c-core"), {{"gap", 0}}) < 1e-3);
  CHECK(difference_from_ngspice(shipped_model("bsrm-paper"), {{"theta", 3}, {"ia", 10}, {"ex", 0.1}}) < 1e-3);
  CHECK(difference_from_ngspice(shipped_model("srm-6-4-lumped"), {{"ia", 20}}) < 1e-3);
  CHECK(difference_from_ngspice(shipped_model("linear-srm-lumped"), {{"x", 5000}}) < 1e-3);
}

TEST_CASE("ngspice solves magnets with a curve to the same fluxes") {
  CHECK(difference_from_ngspice(magnet_and_gap(alnico)) < 1e-3);
  CHECK(difference_from_ngspice(magnet_and_gap(alnico + ", interpolation: linear"), {{"i", -10}}) < 1e-3);
  CHECK(difference_from_ngspice(magnet_and_gap(hot_neodymium), {{"i", -265}}) < 1e-3);  // at negative B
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

}  // namespace emnet::test::spice_ngspice_test
