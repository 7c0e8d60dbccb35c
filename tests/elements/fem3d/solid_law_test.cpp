#include "elements/fem3d/solid_law.hpp"

#include "support/checks.hpp"

namespace emnet::test::solid_law_test {
namespace {

const auto steel = std::make_shared<BhCurve>(
    std::vector<BhPoint>{{0, 0}, {100, 0.8}, {400, 1.3}, {2000, 1.6}, {20000, 1.9}}, Interpolation::cubic);

Material stacked_steel(double factor) {
  return {.curve = std::make_shared<BhCurve>(steel->stacked(factor)), .stacking = factor, .sheet_curve = steel};
}

}  // namespace

TEST_CASE("B(H) is the inverse of H(B), and the two energies add up to B H") {
  const HbCurve inverse(*steel);
  for (const double b : {1e-7, 0.01, 0.5, 1.0, 1.55, 1.8, 2.5, 80.0}) {
    const BhState state = steel->at(b);
    CHECK(inverse.at(state.h).b == Near{b, 1e-5});
    CHECK(inverse.at(state.h).coenergy + state.energy == Near{b * state.h, 1e-5});
  }
}

TEST_CASE("B is the gradient of the co-energy, and the permeability that of B, in solid and in laminated steel") {
  const Matrix3 axes = Matrix3::rotation({0.3, -0.2, 0.5});
  for (const double factor : {1.0, 0.9}) {
    const SolidLaw law(stacked_steel(factor));
    for (const Vector3 h : {Vector3{50, -20, 30}, Vector3{900, 300, 4e4}, Vector3{-3e4, 1e4, 3e5}}) {
      const auto state_at = [&](const Vector3& field) { return law.at(field, axes, SolidLaw::Slope::tangent); };
      const Vector3 step = 1e-6 * length(h) * Vector3{0.6, 0.3, -0.7};
      const SolidLaw::State after = state_at(h + step);
      const SolidLaw::State before = state_at(h - step);
      CHECK(after.coenergy[0] - before.coenergy[0] == Near{2 * dot(state_at(h).b[0], step), 1e-4});
      const Vector3 change = after.b[0] - before.b[0];
      CHECK(length(change - 2 * state_at(h).permeability(step)[0]) < 1e-4 * length(change));
    }
  }
}

TEST_CASE("sheets carry flux beside the air between them, and across the stack in series with it") {
  const SolidLaw law(stacked_steel(0.9));
  CHECK(law.at(Vector3{2000, 0, 0}, {}, SolidLaw::Slope::tangent).b[0].x == Near{0.9 * 1.6 + 0.1 * mu0 * 2000, 1e-5});
  CHECK(law.at(Vector3{0, 0, 0.9 * 2000 + 0.1 * 1.6 / mu0}, {}, SolidLaw::Slope::tangent).b[0].z == Near{1.6, 1e-5});
  const SolidLaw linear({.mu_r = 1 + 0.9 * 999, .stacking = 0.9});
  CHECK(linear.at(Vector3{0, 0, 1}, {}, SolidLaw::Slope::tangent).b[0].z == Near{mu0 / (0.9 / 1000 + 0.1), 1e-12});
}

}  // namespace emnet::test::solid_law_test
