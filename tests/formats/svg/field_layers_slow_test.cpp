#include "formats/svg/field_layers.hpp"

#include <fmt/core.h>

#include "base/core/constants.hpp"
#include "networks/fem2d/drawing_solver.hpp"
#include "networks/field/field_view.hpp"
#include "support/checks.hpp"

namespace emnet::test::field_layers_test {
namespace {

std::shared_ptr<const Model> magnet_model(const std::string& rest) {
  return std::make_shared<Model>(SourceFile{"m.yaml", "emnet: 1\nmaterials: {pm: {br: 1.2, mu_r: 1}}\n" + rest}, ".");
}

Point in_model(const View& view, Point pixel) {
  return {view.box().x.low + pixel.x / view.scale(), view.box().y.high - pixel.y / view.scale()};
}

}  // namespace

TEST_CASE("a sector that has slid is sampled as the whole machine where it stands") {
  // A cylinder magnetized across has B = Br / 2 within. The coil carries no current, and gives the rotor a stator.
  DrawingSolver solver(magnet_model(R"(
parameters: {theta: 0}
coils: {c: {current: 0}}
bodies: {rotor: {rotate: theta}}
geometry:
  kind: rotary
  depth: 2
  symmetry: {antiperiodic: 2}
  regions:
    - {circle: {r: 1}, material: pm, magnetization: 0, body: rotor}
    - {sector: {r: [1.5, 1.8], angle: [-20, 20]}, repeat: {index: k, count: 2}, rotate: 180*k, coil: c, turns: [1, -1]}
)"),
                       {});
  solver.solve({});
  REQUIRE(solver.solve(std::vector<Setting>{{0, 50}}).convergence.converged);
  REQUIRE(solver.generated().offsets[0] == Near{50 * degree});
  const View view(Box{{-2, 2}, {-2, 2}});
  const SampledField field(*solver.field(), view);
  double flux_error = 0;
  double b_error = 0;
  Box reached;
  for (size_t k = 0; k < field.b.size(); ++k) {
    const Point p = in_model(view, field.facets.points[k]);
    const double exact = 2 * 0.6 * cross(direction(50 * degree), p) / std::max(1.0, squared(p));
    flux_error = std::max(flux_error, std::abs(field.flux[k] - exact));
    if (length(p) < 0.9) b_error = std::max(b_error, std::abs(field.b[k] - 0.6));
    reached.include(p);
  }
  CHECK(flux_error < 0.01 * 1.2);
  CHECK(b_error < 0.01 * 0.6);
  CHECK(reached.x.width() == Near{4, 0.03});
  CHECK(reached.y.width() == Near{4, 0.03});
}

TEST_CASE("a magnetized sphere is sampled with B = 2/3 Br up to the axis") {
  // The search coil gives the refinement a result to work for.
  DrawingSolver solver(magnet_model(R"(
coils: {search: {current: 0}}
geometry:
  kind: axisymmetric
  regions: [{sector: {r: [0, 1], angle: [-90, 90]}, material: pm, magnetization: 90, coil: search, turns: 1}]
)"),
                       {.accuracy = 1e-4});  // that of the flux linkage, whose error goes with the square of B's
  REQUIRE(solver.solve({}).convergence.converged);
  const View view(Box{{0, 2}, {-2, 2}});
  const SampledField field(*solver.field(), view);
  Interval b;
  for (size_t k = 0; k < field.b.size(); ++k) {
    if (length(in_model(view, field.facets.points[k])) < 0.9) b.include(field.b[k]);
  }
  CHECK(b.low == Near{0.8, 0.01});
  CHECK(b.high == Near{0.8, 0.01});
  CHECK(std::ranges::max(field.flux) == Near{0.8 * pi, 0.01});
}

TEST_CASE("a thin yoke is painted with the field that probes give, and has no streaks") {
  const auto model = magnet_model(R"(units: {length: mm}
coils: {c: {current: 1}}
geometry:
  kind: planar
  depth: 20
  regions:
    - {rectangle: {x: [-60, 60], y: [-40, 40]}, material: M470-50A}
    - {rectangle: {x: [-56, 56], y: [-36, 36]}}
    - {rectangle: {x: [-4, 4], y: [-36, 30]}, material: M470-50A}
    - {rectangle: {x: [5, 15], y: [-20, 20]}, coil: c, turns: 200}
    - {rectangle: {x: [-15, -5], y: [-20, 20]}, coil: c, turns: -200}
)");
  DrawingSolver solver(model, {.only = {"coenergy"}, .for_picture = true});
  REQUIRE(solver.solve({}).convergence.converged);
  const View view(Box{{-0.07, 0.07}, {-0.05, 0.05}});
  const SampledField field(*solver.field(), view);
  const Box leg{{0.0561, 0.0599}, {-0.033, -0.01}};
  std::vector<std::string> probes;
  std::vector<double> painted;
  for (size_t k = 0; k < field.b.size(); ++k) {
    const Point p = in_model(view, field.facets.points[k]);
    if (!leg.contains(p)) continue;
    probes.push_back(fmt::format("p{}={},{}", k, 1e3 * p.x, 1e3 * p.y));
    painted.push_back(field.b[k]);
  }
  REQUIRE(probes.size() > 100);
  DrawingSolver probed(model, {.accuracy = 0.003, .only = {"probes.*.b"}, .probes = probes});
  const Results& results = probed.solve({});
  for (size_t k = 0; k < painted.size(); ++k)
    CHECK(painted[k] == Near{results.values[results.layout->wanted()[k]], 0.03});
}

}  // namespace emnet::test::field_layers_test
