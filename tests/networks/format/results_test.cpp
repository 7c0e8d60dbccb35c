#include "networks/format/results.hpp"

#include "support/checks.hpp"
#include "support/solving.hpp"

namespace emnet::test::results_test {
namespace {

SharedModel two_coils() {
  return model_from(R"(coils: {a: {current: 1}, b: {current: 2}}
bodies: {p: {}, q: {}}
geometry:
  kind: planar
  depth: 1
  regions:
    - {circle: {r: 1}, coil: a, turns: 1, body: p}
    - {circle: {r: 1, center: [3, 0]}, coil: b, turns: 1, body: q}
)");
}

}  // namespace

TEST_CASE("each handle leads to the result of its name") {
  ResultLayout layout(*two_coils(), {});
  const auto path_of = [&](ResultHandle result) { return layout.names().at(result).path(); };
  CHECK(path_of(layout.coenergy()) == "coenergy");
  CHECK(path_of(layout.current(1)) == "coils.b.current");
  CHECK(path_of(layout.flux_linkage(0)) == "coils.a.flux_linkage");
  CHECK(path_of(layout.force(1, 0)) == "bodies.q.force_x");
  CHECK(path_of(layout.force(0, 2)) == "bodies.p.torque");
  CHECK(path_of(layout.incremental_inductance(1, 0)) == "inductance.incremental.b.a");

  const ResultHandle added = layout.add({"regions", "a.b", "b_mean"}, "T");
  CHECK(layout.handle_of({"regions", "a.b", "b_mean"}) == added);
  CHECK_THROWS_AS(layout.handle_of({"regions", "a", "b", "b_mean"}), std::logic_error);
}

TEST_CASE("a coil response is stored with the linked coil first") {
  const ResultLayout layout(*two_coils(), {});
  std::vector<double> values(layout.names().size());
  layout.store({{1, 2, 3, 4}, {5, 6, 7, 8}, {9, 10}, {}, {}}, values);
  CHECK(values[layout.handle_of({"inductance", "incremental", "a", "b"})] == 2);
  CHECK(values[layout.handle_of({"inductance", "apparent", "b", "a"})] == 7);
  CHECK(values[layout.handle_of({"coils", "b", "magnet_flux_linkage"})] == 10);
}

TEST_CASE("the coil response is wanted only if one of its results is") {
  CHECK_FALSE(ResultLayout(*two_coils(), {"bodies", "coils.*.flux_linkage"}).wants_coil_response());
  CHECK(ResultLayout(*two_coils(), {"coils.a"}).wants_coil_response());
  CHECK(ResultLayout(*two_coils(), {"inductance.apparent.b.b"}).wants_coil_response());
}

}  // namespace emnet::test::results_test
