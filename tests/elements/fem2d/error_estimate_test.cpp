#include "elements/fem2d/error_estimate.hpp"

#include "support/checks.hpp"
#include "support/meshes.hpp"

namespace emnet::test::error_estimate_test {
namespace {

/// A box that is solved for 1 A, with the error of its flux linkage measured.
struct Measured {
  explicit Measured(const Mesher& mesher) : generated(mesher) {
    generated.load(std::array{0.0}, std::array{1.0});
    REQUIRE(generated.network.solve(1e-12, 5).converged);
    generated.find_forces({});
    std::vector<Goal> goals = goals_of(generated);
    error = measure_error(generated, goals, {1e-12, false, false});
    linkage = goals.at(0).value;
  }

  double estimate() const { return error->estimate.absolute[Goal::linkage]; }

  GeneratedNetwork generated;
  std::optional<MeasuredError> error;
  double linkage;
};

/// Of a square conductor within flux-tight walls: the series of Saint-Venant's torsion of a square bar.
double square_inductance() {
  double sum = 0;
  for (int n = 1; n < 2000; n += 2) sum += std::tanh(n * pi / 2) / std::pow(n, 5);
  return mu0 * box_turns * box_turns / 12 * (1 - 192 / std::pow(pi, 5) * sum);
}

}  // namespace

TEST_CASE("where the solution is a cubic, the correction finds all of the error") {
  // An endless solenoid that is wound from its axis outwards has H = J (R - r).
  const double exact = mu0 * box_turns * box_turns * pi * box_side / 6;
  Meshed solenoid(box_model(true, 0, "flux-normal", "flux-normal"));
  solenoid.refine_to(box_side / 3);
  Measured measured(solenoid.mesher);
  const double error = std::abs(exact - measured.linkage);
  REQUIRE(error > 1e-6 * exact);
  // The estimate is twice the correction's change, with the scatter of its parts added.
  CHECK(measured.estimate() / error == Near{2.2, 0, 0.4});

  EnrichedSpace& enriched = measured.generated.enriched();
  const Loops& winding = enriched.space().windings()[0];
  enriched.correct(winding, EnrichedSpace::Precision::difference);
  CHECK(winding.dot(enriched.corrected_flux()) == Near{exact, 0, 1e-5 * error});
}

TEST_CASE("where the solution is in the space, the estimate is 0") {
  const Meshed slab(box_model(false, 0, "flux-tight", "flux-normal"));
  CHECK(Measured(slab.mesher).error->estimate.worst_goal < 1e-12);
}

TEST_CASE("on every mesh the estimate bounds the true error, by a factor of under three") {
  Meshed square(box_model(false, 0, "flux-tight", "flux-tight"));
  for (const double cells_across : {2, 4, 8, 16}) {
    CAPTURE(cells_across);
    square.refine_to(box_side / cells_across);
    const Measured measured(square.mesher);
    const double error = square_inductance() - measured.linkage;  // a Galerkin solution has too little energy
    CHECK(measured.estimate() / error == Near{2, 0, 1});
    CHECK(measured.error->estimate.of_coenergy / (error / square_inductance()) == Near{2, 0, 1});
  }
}

TEST_CASE("refining by the indicators reaches an error with fewer cells than refining everywhere") {
  const std::string text = box_model(false, 0, "flux-tight", "flux-tight");
  Meshed uniform(text);
  uniform.refine_to(box_side / 24);
  const Measured reference(uniform.mesher);
  const double wanted = square_inductance() - reference.linkage;

  Meshed adapted(text);
  for (int round = 0;; ++round) {
    REQUIRE(round < 40);
    const Measured measured(adapted.mesher);
    const double error = square_inductance() - measured.linkage;
    if (error <= wanted) {
      CHECK(measured.generated.mesh.cells.size() < reference.generated.mesh.cells.size() * 3 / 4);
      break;
    }
    adapted.mesher.refine(plan_refinement(measured.generated, measured.error->indicators, error / wanted), 100'000);
  }
}

}  // namespace emnet::test::error_estimate_test
