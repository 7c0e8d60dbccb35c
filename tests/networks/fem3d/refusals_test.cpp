#include "networks/factory/make_solver.hpp"
#include "support/checks.hpp"
#include "support/solids.hpp"

namespace emnet::test::solid_refusals_test {
namespace {

const std::string plate = "{name: plate, rectangle: {x: [-9, 9], y: [-9, 9]}, z: [-2, 0], material: iron}";
const std::string lid = ", {name: lid, rectangle: {x: [-9, 9], y: [-9, 9]}, z: [0, 2], material: iron, body: b}";

std::string refused(const std::string& regions, const std::string& before = "", const std::string& more = "") {
  return refusal([&] { make_solver(solid_from(regions, before, more))->prepare({}); });
}

}  // namespace

TEST_CASE("a region needs its z, and a coil its winding") {
  CHECK(refused("{name: a, circle: {r: 1}, material: iron}") == Containing{"the region 'a' of a solid needs a 'z"});
  CHECK(refused("{circle: {r: 1}, z: [0, 1], coil: c, turns: 1}", "coils: {c: {current: 1}}") ==
        Containing{"drawn as a 'winding'"});
  CHECK(refused(plate, "", ", depth: 1") == Containing{"a solid takes no 'depth'"});
  CHECK(refusal([] { solve("geometry: {kind: planar, depth: 1, regions: [{circle: {r: 1}, z: [0, 1]}]}"); }) ==
        Containing{"'z' is for a geometry of 'kind: solid'"});
}

TEST_CASE("a winding may not cut iron") {
  CHECK(refused(plate + ", {winding: {axis: x, x: [0, 2], y: [-9, 9], z: [-2, -0.1], build: 1}, coil: c, turns: 1}",
                "coils: {c: {current: 1}}") == Containing{"the winding cuts the region 'plate'"});
}

TEST_CASE("a thin round winding may not cut the corner of a core") {
  CHECK(
      refused("{name: core, rectangle: {x: [-9, 9], y: [-7.2, 7.2]}, z: [-7.2, 7.2], material: iron}, "
              "{winding: {axis: x, x: [0, 2], y: [-10, 10], z: [-10, 10], radius: 10, build: 0.05}, coil: c, turns: 1}",
              "coils: {c: {current: 1}}") == Containing{"the winding cuts the region 'core'"});
}

TEST_CASE("a body must be visible") {
  CHECK(refused(plate + lid + ", {circle: {r: 20}, z: [0.5, 4]}", "bodies: {b: {translate: [0, 0, 1]}}") ==
        Containing{"hide all of the body 'b'"});
}

TEST_CASE("a force across a hairline gap comes with a warning") {
  const auto warnings_at = [](const std::string& gap) {
    return solve(solid_from("{circle: {r: 5}, z: [-2, 0], material: iron},"
                            "{circle: {r: 5}, z: [0, 2], material: rigid, magnetization: +z, body: b}",
                            "bodies: {b: {translate: [0, 0, " + gap + "]}}"))
        .warnings;
  };
  CHECK(warnings_at("0.002") == Containing{"under a thousandth of its radius"});
  CHECK(warnings_at("0.1").empty());
}

TEST_CASE("a body may not overlap another part, touch it, or tilt into it") {
  CHECK(refused(plate + lid, "bodies: {b: {translate: [0, 0, -1]}}") == Containing{"overlaps the region 'plate'"});
  CHECK(refused(plate + lid, "bodies: {b: {}}") == Containing{"touches the region 'plate'"});
  CHECK(refused(plate + lid, "bodies: {b: {translate: [0, 0, 1], tilt: [8, 0]}}") ==
        Containing{"collides with the region"});
}

}  // namespace emnet::test::solid_refusals_test
