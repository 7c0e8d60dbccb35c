// These hold for any one network, however coarse, so each drawing keeps its first. Forces and threads agree only within
// the accuracy, and tests/networks/fem2d/ holds them to that.

#include "models/identities.hpp"
#include "support/checks.hpp"

namespace emnet::test::drawn_identities_test {
namespace {

const ModelKind drawn{"geometry",
                      {1e-7, 1e-6, 1e-5, 0, 1e-5},
                      {.tolerance = 1e-9, .max_loops = 1, .only = {"coenergy", "coils", "inductance"}},
                      1e-11};

}  // namespace

TEST_CASE("a drawn model's inductances are symmetric, and give its flux linkage") {
  for_each_case(drawn, check_symmetric_inductances);
  for_each_case(drawn, check_apparent_inductance);
}

TEST_CASE("a drawn model's flux linkage and incremental inductance are slopes along the currents") {
  for_each_case(drawn, check_slopes_along_currents);
}

}  // namespace emnet::test::drawn_identities_test
