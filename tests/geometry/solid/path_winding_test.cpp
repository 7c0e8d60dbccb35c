#include "base/core/constants.hpp"
#include "geometry/solid/solid_symmetry.hpp"
#include "networks/drawing/coil_sizes.hpp"
#include "networks/factory/make_solver.hpp"
#include "support/checks.hpp"
#include "support/solids.hpp"

namespace emnet::test::path_winding_test {
namespace {

const std::string coil = "coils: {c: {current: 1}}";

std::string wound(const std::string& sizes, const std::string& more = "") {
  return "{winding: {z: [-4, 4], build: 2, " + sizes + "}, coil: c, turns: 6" + more + "}";
}

std::string refused(const std::string& regions) {
  return refusal([&] { make_solver(solid_from(regions, coil))->prepare({}); });
}

size_t images_of(const std::string& regions) {
  return find_symmetry(solid_of(solid_from(regions, coil)), {}).images().size();
}

}  // namespace

TEST_CASE("the current density of a winding along a path is the curl of its source field") {
  for (const char* sizes : {"path: [[0, 0], {arc: 50}, [9, 1], [12, 8], {arc: -80}, [20, 12]], width: 3",
                            "path: [[0, 0], [12, 0], {arc: 70}, [12, 9], [7, 6], {arc: -30}, [0, 9], [0, 0]]"}) {
    CAPTURE(sizes);
    const SolidWinding winding = solid_of(solid_from(wound(sizes, ", rotate: 20"), coil)).windings[0];
    const Box3 box = winding.box();
    int in_copper = 0;
    for (int k = 1; k <= 4000; ++k) {
      Vector3 p;
      for (size_t axis = 0; axis < 3; ++axis)
        p[axis] =
            box.along[axis].low + std::fmod(k * std::sqrt(std::array{2, 3, 5}[axis]), 1) * box.along[axis].width();
      Vector3 curl;
      for (size_t axis = 0; axis < 3; ++axis) {
        const Vector3 step = 1e-10 * Vector3::along(axis);
        curl += cross(Vector3::along(axis), winding.source_at(p + step) - winding.source_at(p - step)) / 2e-10;
      }
      in_copper += winding.has_copper_at(p) ? 1 : 0;
      REQUIRE(length(curl - winding.current_density_at(p)) < 1e-5 * winding.turns / winding.copper_area());
    }
    CHECK(in_copper > 100);
  }
}

TEST_CASE("the copper's section is the build times the width, or times a flat loop's height") {
  CHECK(coil_sizes(solid_of(solid_from(wound("path: [[0, 0], [9, 0]], width: 3"), coil)))[0].area == Near{6e-6});
  CHECK(coil_sizes(solid_of(solid_from(wound("path: [[0, 0], [9, 0], [0, 9], [0, 0]]"), coil)))[0].area == Near{16e-6});
}

TEST_CASE("windings along paths have their symmetries, and no more") {
  const std::string arc = "path: [[20, -9], {through: [22, 0]}, [20, 9]], width: 3";
  const std::string three = ", repeat: {index: k, count: 3}, rotate: 120*k";
  CHECK(images_of(wound(arc, three)) == 12);
  CHECK(images_of(wound(arc + " + k/100", three)) == 2);
  CHECK(images_of(wound("path: [[20, -9], [22, 3], [20, 9]], width: 1", three)) == 6);
  CHECK(images_of(wound("path: [[9, -2], [20, -5], [20, 5], [9, 2], [9, -2]]", three)) == 12);
  CHECK(images_of(wound("path: [[20 + k/100, -9], [20 + k/100, 9]], width: 3", three)) == 2);
}

TEST_CASE("a path that copper cannot follow is refused at its place") {
  const auto cause = [](const std::string& sizes) { return refused(wound(sizes)); };
  CHECK(cause("path: [[0, 0], [20, 0], [20, 9], [9, 9], [9, -9]], width: 1") == Containing{"model.yaml:5"});
  CHECK(cause("path: [[0, 0], [20, 0], [20, 9], [9, 9], [9, -9]], width: 1") == Containing{"corners 1 and 4 meet"});
  CHECK(cause("path: [[0, 0], [9, 9], [9, 0], [0, 9], [0, 0]]") == Containing{"crosses itself"});
  CHECK(cause("path: [[0, 0], [9, 0], {arc: 90}, [10, 1], [10, 9]], width: 3") ==
        Containing{"bends too tightly for its copper, at or after corner 2"});
  CHECK(cause("path: [[0, 0], [9, 0], [9, 2], [0, 2]], width: 3") == Containing{"bends too tightly"});
  CHECK(cause("path: [[0, 0], [9, 0], [9, 9], [6, 9], [6, 4], [3, 4], [3, 9], [0, 9], [0, 0]]") ==
        Containing{"bends too tightly"});
  CHECK(cause("path: [[0, 0], [20, 0], [20, 9], [9, 9], [9, 2]], width: 3") == Containing{"overlaps itself"});
  CHECK(cause("path: [[0, 0], {arc: 355}, [0.5, 0]], width: 1") == Containing{"the winding "});
  CHECK(cause("path: [[0, 0], [20, 0], [0, 9]], width: 1") == Containing{"turns by 155.8 degrees at corner 2"});
  CHECK(cause("path: [[0, 0], [2, 0], [2, 9]], width: 3") == Containing{"corner 2 of its path within a coil side"});
  CHECK(cause("path: [[0, 0], [1, 0]], width: 3") == Containing{"two sides overlap"});
  CHECK(cause("path: [[0, 0], [0, 0], [9, 0]], width: 3") == Containing{"corners 1 and 2 of its path at one point"});
  CHECK(cause("path: [[0, 0], [9, 0], [0, 9]]") == Containing{"an open path needs a 'width'"});
  CHECK(cause("path: [[0, 0], [9, 0], [0, 9], [0, 0]], width: 1") == Containing{"a closed path takes no 'width'"});
  CHECK(cause("path: [[0, 0], [9, 0], {arc: 90}], width: 1") == Containing{"ends at another"});
  CHECK(cause("path: [[0, 0], [9, 0]], width: 1, axis: y") == Containing{"takes no 'axis'"});
}

TEST_CASE("a winding along a path may touch iron, but not cut it") {
  const std::string saddle = ", " + wound("path: [[0, 0], {arc: 90}, [20, 0]], width: 3");
  CHECK(refused("{rectangle: {x: [5, 15], y: [-9, 9]}, z: [-4, 4], material: iron}" + saddle) == "accepted");
  CHECK(refused("{rectangle: {x: [5, 15], y: [-9, 9]}, z: [-4, 4.1], material: iron}" + saddle) ==
        Containing{"cuts the"});
  CHECK(refused("{rectangle: {x: [1, 15], y: [-9, 9]}, z: [-3, 3], material: iron}" + saddle) ==
        Containing{"cuts the"});
  const std::string loop = ", " + wound("path: [[0, 0], [9, 0], {arc: 90}, [0, 9], [0, 0]]");
  CHECK(refused("{sector: {r: [0, 9], angle: [0, 90]}, z: [-9, 9], material: iron}" + loop) == "accepted");
  CHECK(refused("{sector: {r: [0, 9.1], angle: [0, 90]}, z: [-9, 9], material: iron}" + loop) ==
        Containing{"cuts the"});
}

}  // namespace emnet::test::path_winding_test
