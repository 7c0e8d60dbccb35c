#include "support/checks.hpp"
#include "support/solving.hpp"

namespace emnet::test::outputs_slow_test {

TEST_CASE("outputs read a drawn model's results") {
  const SharedModel model = model_from(R"(
materials: {ideal: {br: 1.2, mu_r: 1}}
geometry:
  kind: planar
  depth: 10
  regions: [{name: bar, rectangle: {x: [0, 5], y: [0, 5]}, material: ideal, magnetization: 90}]
outputs: {share: magnets.bar.b/1.2}
)");
  const Solution solution = solve(model, {}, {.only = {"outputs"}});
  CHECK(solution.values.size() == 1);
  CHECK(solution["outputs.share"] == Near{solve(model)["magnets.bar.b"] / 1.2});
  CHECK(solution["outputs.share"] > 0);
}

}  // namespace emnet::test::outputs_slow_test
