#include "support/checks.hpp"
#include "support/project.hpp"
#include "support/scratch.hpp"

namespace emnet::test::analytic_test {

TEST_CASE("--method analytic solves magnets, and says that it takes mu_r = 1") {
  const Outcome outcome = Scratch().emnet({"solve", source_path("models/magnet-pair.yaml"), "--method", "analytic"});
  CHECK(outcome.status == 0);
  CHECK(outcome.out == Containing{"closed form with mu_r = 1"});
  CHECK(outcome.out == Containing{"1009.2"});  // FEM gives 1009.26 N
  CHECK(outcome.err == Containing{"takes mu_r = 1, but 'ndfeb' has 1.124"});
}

TEST_CASE("--method analytic refuses the options of the other methods") {
  for (const char* option : {"--tolerance=1e-3", "--max-iterations=5", "--accuracy=2%"}) {
    const Outcome outcome =
        Scratch().emnet({"solve", source_path("models/magnet-pair.yaml"), "--method=analytic", option});
    CHECK(outcome.status == 2);
    CHECK(outcome.err == Containing{"--method analytic is exact"});
  }
}

}  // namespace emnet::test::analytic_test
