#include "models/identities.hpp"

#include <fmt/core.h>

#include "support/checks.hpp"
#include "support/circuit_laws.hpp"

namespace emnet::test::identities_test {
namespace {

const ModelKind lumped{"network", {1e-8, 1e-6, 1e-5, 1e-5, 1e-5}, {}, 1e-13};

}  // namespace

TEST_CASE("flux is conserved at every node of a lumped model, and every branch obeys its law") {
  for_each_case(lumped, [](const Case& it) {
    NetworkSolver solver(it.model, {});
    REQUIRE(solver.solve(settings_for(*it.model, it.point)).convergence.converged);
    CHECK(flux_imbalance(solver) < it.kind.tolerances.exact);
    CHECK(mmf_imbalance(solver) < it.kind.tolerances.exact);
  });
}

TEST_CASE("both inductance matrices are symmetric, with a positive diagonal") {
  for_each_case(lumped, check_symmetric_inductances);
}

TEST_CASE("flux linkage is the magnets' share plus the apparent inductance times the currents") {
  for_each_case(lumped, check_apparent_inductance);
}

TEST_CASE("along a current, the co-energy's slope is the flux linkage, and that one's the incremental inductance") {
  for_each_case(lumped, check_slopes_along_currents);
}

TEST_CASE("force and torque are the co-energy's slopes at constant currents") {
  for_each_case(lumped, check_slopes_along_motion);
}

TEST_CASE("a warm start gives what a cold one does") { for_each_case(lumped, check_warm_start); }

TEST_CASE("a sweep on two threads gives what it does on one") {
  for_each_case(lumped, [](const Case& it) {
    const std::string varied = it.point.empty() ? it.model->parameters().names().at(0) : it.point.rbegin()->first;
    const double start = it.parameters_at(it.point)[it.model->parameters().index_of(varied)].value;
    std::vector<std::string> vary{fmt::format("{0}={1}:0.002:{1} + 0.06", varied, start)};
    for (const auto& [parameter, value] : it.point) {
      if (parameter != varied) vary.push_back(fmt::format("{}={}", parameter, value));
    }
    const std::vector<Values> one = sweep_rows(it.model, vary, 1);
    const std::vector<Values> two = sweep_rows(it.model, vary, 2);
    REQUIRE(one.size() == 31);
    REQUIRE(two.size() == 31);
    for (size_t row = 0; row < one.size(); ++row) check_same(two[row], one[row], it.kind.tolerances.repeated);
  });
}

TEST_CASE("over-relaxation with its stopping rule tightened gives what Newton does") {
  double worst = 0;
  for_each_case(lumped, [&](const Case& it) {
    const Solution sor = solve(it.model, it.point, {.method = Method::sor, .tolerance = 1e-9});
    const Solution newton = solve(it.model, it.point);
    CAPTURE(sor.failure);
    check_same(sor.values, newton.values, it.kind.tolerances.sor);
    worst = std::max(worst, worst_difference(sor.values, newton.values).size);
  });
  MESSAGE("worst difference between SOR and Newton: ", worst);
}

}  // namespace emnet::test::identities_test
