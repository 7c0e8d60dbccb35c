#include "support/checks.hpp"
#include "support/json.hpp"
#include "support/project.hpp"
#include "support/scratch.hpp"

namespace emnet::test::drawn_test {

TEST_CASE("--accuracy sets the estimate that a drawn model reports") {
  const Scratch scratch;
  const auto solved = [&](const std::string& accuracy) {
    return json_numbers(
        scratch.emnet({"solve", source_path("models/solenoid.yaml"), "--json", "--accuracy", accuracy}).out);
  };
  const auto rough = solved("5%");
  const auto fine = solved("0.001");
  CHECK(rough.at("accuracy.estimate") <= 0.05);
  CHECK(fine.at("accuracy.estimate") <= 0.001);
  CHECK(fine.at("accuracy.loops") > rough.at("accuracy.loops"));
}

TEST_CASE("at the size limit a drawn model gives its results, says so and exits with 1") {
  const Outcome outcome =
      Scratch().emnet({"solve", source_path("models/solenoid.yaml"), "--json", "--accuracy=0.01%", "--max-loops=1000"});
  CHECK(outcome.status == 1);
  CHECK(outcome.err == Containing{"at the size limit; raise --max-loops"});
  CHECK(json_numbers(outcome.out).at("accuracy.estimate") > 1e-4);
  CHECK(json_numbers(outcome.out).at("accuracy.loops") <= 1100);
}

TEST_CASE("an accuracy that is unclear, or has no effect, is bad input") {
  const Scratch scratch;
  CHECK(scratch.emnet({"solve", source_path("models/solenoid.yaml"), "--accuracy", "0.5"}).status == 2);
  CHECK(scratch.emnet({"solve", source_path("models/c-core.yaml"), "--accuracy", "1%"}).status == 2);
}

}  // namespace emnet::test::drawn_test
