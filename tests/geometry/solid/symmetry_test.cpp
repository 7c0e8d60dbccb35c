#include "geometry/solid/solid_symmetry.hpp"
#include "support/checks.hpp"
#include "support/solids.hpp"

namespace emnet::test::solid_symmetry_test {
namespace {

SolidSymmetry symmetry_of(const std::string& regions, const std::string& before = "") {
  const Solid solid = solid_of(solid_from(regions, before));
  return find_symmetry(solid, std::array{solid.moves_to(solid.places)});
}

const std::string cuboid = "{rectangle: {x: [1, 5], y: [-1, 2]}, z: [3, 4], material: rigid, magnetization: ";

}  // namespace

TEST_CASE("a cuboid magnet has three mirrors, and its flux crosses the one across its magnetization") {
  const SolidSymmetry upright = symmetry_of(cuboid + "+z}");
  CHECK(upright.images().size() == 8);
  CHECK(upright.level_sign == -1);
  CHECK(upright.signs == std::array{1.0, 1.0});
  const SolidSymmetry lying = symmetry_of(cuboid + "0}");
  CHECK(lying.level_sign == 1);
  CHECK(lying.signs == std::array{1.0, -1.0});
  CHECK(symmetry_of(cuboid + "30}").sides == SolidSymmetry::Sides::periodic);
}

TEST_CASE("a tilt keeps only the mirror across its axis") {
  CHECK(symmetry_of(cuboid + "+z, body: b}", "bodies: {b: {tilt: [10, 0]}}").images().size() == 2);
  CHECK(symmetry_of(cuboid + "+z, body: b}", "bodies: {b: {tilt: [10, 5]}}").images().size() == 1);
}

TEST_CASE("a symmetry must hold for each coil by itself") {
  const auto count_for = [](const std::string& coils) {
    return symmetry_of("{repeat: {index: k, count: 3}, rotate: 120*k, turns: 1, coil: " + coils +
                           ", winding: {axis: x, x: [5, 7], y: [-1, 1], z: [-1, 1], build: 1}}",
                       "coils: {A: {current: 1}, B: {current: 1}}")
        .images()
        .size();
  };
  CHECK(count_for("A") == 12);
  CHECK(count_for("[A, B, B]") == 4);
}

}  // namespace emnet::test::solid_symmetry_test
