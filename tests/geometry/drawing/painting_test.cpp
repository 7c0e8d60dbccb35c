#include <fmt/core.h>

#include "geometry/drawing/domain.hpp"
#include "support/checks.hpp"
#include "support/drawings.hpp"

namespace emnet::test::painting_test {
namespace {

/// The first of `regions` is on line 11.
SharedModel planar(const std::string& regions, const std::string& bodies = "{}", const std::string& kind = "planar") {
  return model_from(
      fmt::format("parameters: {{x: 0, theta: 0}}\n"
                  "materials: {{iron: {{mu_r: 1000}}}}\n"
                  "coils: {{main: {{current: 1}}}}\n"
                  "bodies: {}\n"
                  "geometry:\n"
                  "  kind: {}\n"
                  "  {}\n"
                  "  regions:\n{}",
                  bodies, kind, kind == "axisymmetric" ? "" : "depth: 10", regions));
}

std::vector<double> areas_in_mm2(const std::string& regions) {
  const SharedModel model = planar(regions);
  std::vector<double> areas = paint(drawing_of(*model)).visible_areas;
  for (double& area : areas) area *= 1e6;
  return areas;
}

std::string refusal_of(const std::string& regions, const std::string& bodies = "{}",
                       const std::string& kind = "planar") {
  return refusal([&] {
    const SharedModel model = planar(regions, bodies, kind);
    const Domain domain(drawing_of(*model));
  });
}

Sliding sliding_of(const std::string& name) {
  const SharedModel model = shipped_model(name);
  return Domain(drawing_of(*model)).sliding;
}

const std::string block = "  - {name: block, rectangle: {x: [0, 10], y: [0, 10]}, material: iron}\n";

}  // namespace

TEST_CASE("each shape has its area") {
  const auto area = [](const std::string& shape) {
    return areas_in_mm2("  - {material: iron, " + shape + "}\n").at(0);
  };
  CHECK(area("rectangle: {x: [3, -1], y: [0, 5]}") == Near{20});
  CHECK(area("circle: {r: 3, center: [7, 1]}") == Near{9 * pi});
  CHECK(area("sector: {r: [2, 3]}") == Near{5 * pi});
  CHECK(area("sector: {r: [0, 3], angle: [200, -70]}") == Near{9 * pi * 270 / 360});
  CHECK(area("polygon: [[0, 0], [0, 4], [4, 4], [4, 3], [1, 3], [1, 0], [0, 0]]") == Near{7});
  CHECK(area("polygon: [[2, 0], {arc: 180}, [-2, 0]]") == Near{2 * pi});
  CHECK(area("polygon: [[0, 0], [4, 0], [4, 4], {through: [2, 2]}, [0, 4]]") == Near{16 - 2 * pi});
  const auto within = [](double r) { return std::sqrt(r * r - 1) + r * r * std::asin(1 / r); };  // |y| < 1 and x > 0
  CHECK(area("tooth: {r: [3, 5], width: 2}, rotate: 33") == Near{within(5) - within(3)});
}

TEST_CASE("a later region hides an earlier one") {
  const std::vector<double> areas = areas_in_mm2(block +
                                                 "  - {circle: {r: 4, center: [10, 10]}, coil: main, turns: 1}\n"
                                                 "  - {circle: {r: 4, center: [14, 10]}}\n");
  CHECK(areas[0] == Near{100 - 4 * pi});
  CHECK(areas[1] == Near{16 * pi - 16 * (2 * pi / 3 - std::sqrt(3.0) / 2)});  // less the lens of two equal circles
  CHECK(areas[2] == Near{16 * pi});
}

TEST_CASE("a region moves by its inner groups first and by its body last, and its magnetization turns with it") {
  const SharedModel model = planar(
      "  - {rotate: 90, body: arm, regions: [{circle: {r: 1}, translate: [5, 0], material: NdFeB, magnetization: "
      "30}]}\n",
      "{arm: {rotate: 90, pivot: [0, 2], translate: [0, 10]}}");
  const Region region = drawing_of(*model).regions.at(0);
  CHECK(region.outline.box().centre().x == Near{-3e-3});
  CHECK(region.outline.box().centre().y == Near{12e-3});
  CHECK(angle_of(region.magnetization.parallel) == Near{-150 * degree});
}

TEST_CASE("a wrong region is refused by name and line") {
  const std::string mover = "{mover: {translate: [x, 0]}}";
  const auto moving = [](const std::string& x) {
    return "  - {name: slug, rectangle: {x: " + x + ", y: [2, 4]}, material: iron, body: mover}\n";
  };
  CHECK(refusal_of(block + "  - {name: tie, polygon: [[0, 0], [1, 1], [1, 0], [0, 1]]}\n") ==
        Containing{"model.yaml:12: the polygon of the region 'tie' crosses itself"});
  CHECK(refusal_of(block + moving("[10, 12]"), mover) == "accepted");  // a contact
  CHECK(refusal_of(block + moving("[9, 12]"), mover) ==
        Containing{":12: the region 'slug' of the body 'mover' overlaps"});
  CHECK(refusal_of(moving("[2, 4]") + block, mover) ==
        Containing{":11: the region 'slug' of the body 'mover' overlaps"});
  CHECK(refusal_of(block + moving("[10.01, 12]"), mover) == "accepted");
  CHECK(refusal_of("  - {name: wire, circle: {r: 1, center: [5, 5]}, coil: main, turns: 9}\n" + block) ==
        Containing{":11: the region 'wire' carries a coil, but later regions hide all of it"});
  CHECK(refusal_of("  - {name: hub, sector: {r: [-1, 2]}}\n") ==
        Containing{":11: the sector of the region 'hub' has a negative radius"});
  CHECK(refusal_of("  - {name: pin, rectangle: {x: [-1, 2], y: [0, 1]}}\n", "{}", "axisymmetric") ==
        Containing{":11: the region 'pin' reaches a negative radius"});
  CHECK(refusal_of(block, mover) == Containing{":6: no visible region of iron, magnet or coil has 'body: mover'"});
  CHECK(refusal_of("  - {circle: {r: 1}, material: NdFeB}\n") ==
        Containing{":11: the region is of the magnet 'NdFeB', and needs"});
  CHECK(refusal_of("  - {circle: {r: 1}, material: iron, magnetization: 0}\n") ==
        Containing{":11: 'magnetization' has no effect"});
  CHECK(refusal_of("  - {circle: {r: 1}, material: iron, turns: 3}\n") ==
        Containing{":11: 'coil' and 'turns' go together"});
  CHECK(refusal_of("  - {cirle: {r: 1}}\n") == Containing{":11: unknown key 'cirle'; did you mean 'circle'?"});
  CHECK(refusal_of("  - {circle: {r: 1}}\n") == Containing{"nothing but air"});
}

TEST_CASE("sliding interfaces halve the gaps that a body moves along") {
  const Sliding bsrm = sliding_of("bsrm");
  REQUIRE(bsrm.interfaces.size() == 2);
  CHECK(bsrm.turns);
  CHECK(bsrm.interfaces[0].at == Near{32.75e-3});
  CHECK(bsrm.interfaces[1].at == Near{47.25e-3});
  CHECK(bsrm.bodies == std::vector{no_body, 0, no_body});

  const Sliding linear = sliding_of("linear-motor");
  REQUIRE(linear.interfaces.size() == 2);
  CHECK(!linear.turns);
  CHECK(linear.interfaces[1].at == Near{4e-3});
  CHECK(sliding_of("plunger").interfaces.empty());
}

TEST_CASE("a body does not slide where its motion changes another part's shape") {
  const auto interfaces = [](const std::string& air) {
    const SharedModel model = planar(
        "  - {sector: {r: [6, 9]}, material: iron}\n"
        "  - {rectangle: {x: [-4, 4], y: [-1, 1]}, material: iron, body: rotor}\n" +
            air,
        "{rotor: {rotate: theta}}");
    return Domain(drawing_of(*model)).sliding.interfaces.size();
  };
  CHECK(interfaces("") == 1);
  CHECK(interfaces("  - {circle: {r: 0.5, center: [0, 3]}}\n") == 0);
  CHECK(interfaces("  - {circle: {r: 0.5}}\n") == 1);
}

TEST_CASE("a hole in a body that does not move with it is warned of") {
  const auto warnings = [](const std::string& hole) {
    const SharedModel model =
        planar("  - {circle: {r: 5}, material: iron, body: rotor}\n" + hole, "{rotor: {rotate: theta}}");
    return Domain(drawing_of(*model)).warnings;
  };
  CHECK(warnings("  - {circle: {r: 1, center: [2, 0]}}\n").at(0) ==
        Containing{":12: the region cuts a hole in the body 'rotor'"});
  CHECK(warnings("  - {circle: {r: 1, center: [2, 0]}, body: rotor}\n").empty());
  CHECK(warnings("  - {circle: {r: 1}}\n").empty());
}

TEST_CASE("a symmetry that the model contradicts is refused") {
  const auto refusal_with = [](const std::string& name, const std::string& symmetry) {
    return refusal([&] {
      const SharedModel model = shipped_with(name, "symmetry: " + symmetry);
      const Domain domain(drawing_of(*model));
    });
  };
  CHECK(refusal_with("srm-6-4", "{antiperiodic: 2}") == "accepted");
  CHECK(refusal_with("srm-6-4", "{periodic: 2}") == Containing{"180 degrees on, in its turns"});
  CHECK(refusal_with("srm-6-4", "{antiperiodic: 4}") == Containing{"the model contradicts this symmetry"});
  CHECK(refusal_with("srm-6-4", "{antiperiodic: 3}") == Containing{"an even number"});
  CHECK(refusal_with("plunger", "{periodic: 2, x: [0, 9]}") == Containing{"along y only"});
}

}  // namespace emnet::test::painting_test
