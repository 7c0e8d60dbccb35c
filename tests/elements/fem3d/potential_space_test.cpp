#include <random>

#include "elements/fem3d/solid_network.hpp"
#include "support/checks.hpp"
#include "support/solids.hpp"

namespace emnet::test::potential_space_test {
namespace {

double value_in(const SolidMesh& mesh, const Potentials& potentials, int cell, const Vector3& in_block) {
  Cube own;
  mesh.space().gather(cell, potentials, own);
  double sum = 0;
  for (int mode = 0; mode < Cube::size; ++mode) {
    double product = own[mode];
    for (size_t axis = 0; axis < 3; ++axis) {
      const Interval& range = mesh.ranges_of(cell)[axis];
      product *= shape_values((in_block[axis] - range.low) / range.width())[shape_along(mode, axis)];
    }
    sum += product;
  }
  return sum;
}

std::vector<CellTree::Cut> random_cuts(const CellTree& tree, std::mt19937& random) {
  std::vector<CellTree::Cut> cuts;
  for (size_t cell = random() % 9; cell < tree.cells().size(); cell += 1 + random() % 40)
    cuts.push_back({static_cast<int>(cell), random() % 3, static_cast<int>(random() % 3) - 1});
  return cuts;
}

/// The largest jump of the potential across any face.
double largest_jump(const SolidMesh& mesh, const Potentials& potentials) {
  const CellTree& tree = mesh.tree();
  double largest = 0;
  for (int cell = 0; cell < mesh.cell_count(); ++cell) {
    for (int face = 0; face < 6; ++face) {
      const CellTree::Passage through = tree.passage(tree.cells()[cell], face);
      if (through.block == PlanMesh::none) continue;
      const std::array<Interval, 3>& ranges = mesh.ranges_of(cell);
      Vector3 here;
      Vector3 there;
      here[face / 2] = face % 2 == 0 ? ranges[face / 2].low : ranges[face / 2].high;
      there[through.face / 2] = here[face / 2] == std::round(here[face / 2]) ? through.face % 2 : here[face / 2];
      for (size_t k = 0; k < 2; ++k) {
        const double t = here[through.own[k]] =
            ranges[through.own[k]].low + (k == 0 ? 0.31 : 0.83) * ranges[through.own[k]].width();
        there[through.other[k]] = k == 0 && through.is_reversed ? 1 - t : t;
      }
      const Vector3 beyond = there + (through.face % 2 == 0 ? 1e-9 : -1e-9) * Vector3::along(through.face / 2);
      const double other = value_in(mesh, potentials, tree.cell_at(through.block, beyond), there);
      largest = std::max(largest, std::abs(value_in(mesh, potentials, cell, here) - through.sign * other));
    }
  }
  return largest;
}

}  // namespace

TEST_CASE("any potential is continuous, however the cells are cut, and a finer mesh of cubic cells holds it") {
  // The magnet's symmetry is antiperiodic, so that the potential also passes a seam.
  Solid solid =
      solid_of(solid_from("{rectangle: {x: [-2, 2], y: [-1, 1]}, z: [0, 1], material: rigid, magnetization: 30}"));
  const SolidSymmetry symmetry = find_symmetry(solid, {});
  const SolidDomain domain(std::move(solid), symmetry, {});
  REQUIRE(symmetry.signs[0] == -1);
  std::mt19937 random(1);  // NOLINT(cert-msc32-c,cert-msc51-cpp): the same cases each time
  SolidMesh mesh(domain, CellTree(domain.blocks), domain.morph.moved({}));
  for (int round = 0; round < 4; ++round) {
    Potentials potentials(mesh.space().size());
    for (double& value : potentials) value = static_cast<double>(random() % 2001) / 1000 - 1;
    CHECK(largest_jump(mesh, potentials) < 1e-11);

    CellTree tree = mesh.tree();
    std::vector<CellTree::Cut> cuts = random_cuts(tree, random);
    for (int cell = 0; round == 2 && cell < mesh.cell_count(); ++cell) {
      for (size_t axis = 0; axis < 3; ++axis) {
        if (!tree.cells()[cell].is_cubic[axis]) cuts.push_back({cell, axis});
      }
    }
    const std::vector<int> origins = tree.refine(cuts);
    SolidMesh finer(domain, std::move(tree), mesh.shape());
    const Potentials transferred = finer.transferred(mesh, origins, potentials);
    double largest_change = 0;
    for (int cell = 0; cell < finer.cell_count(); ++cell) {
      const auto [u, v, w] = finer.ranges_of(cell);
      const Vector3 at{u.low + 0.2 * u.width(), v.low + 0.7 * v.width(), w.low + 0.4 * w.width()};
      largest_change = std::max(largest_change, std::abs(value_in(finer, transferred, cell, at) -
                                                         value_in(mesh, potentials, origins[cell], at)));
    }
    // The parts of a quadratic cell need not keep the cubic modes that it had from a neighbour.
    if (round >= 2) CHECK(largest_change < 1e-11);
    CHECK(finer.space().size() > mesh.space().size());
    mesh = std::move(finer);
  }
}

TEST_CASE("a cell's matrix has the energy of a cubic exactly") {
  BlockNodes nodes;
  for (int k = 0; k < 18; ++k)
    nodes[k] = {1.0 * (k % 3), 1.5 * (k / 3 % 3), k < 9 ? 0.0 : 5.0};  // NOLINT(bugprone-integer-division)
  const CellMap map(nodes, {{{0, 1}, {0, 1}, {0, 1}}});
  PointTensors metric;
  for (int r = 0; r < Cube::rows; ++r) metric[r] = map.maps[r].metric(LaneTensor::isotropic(1));
  // u^3 w, where the cell is 2 by 3 by 5.
  Cube potential = Cube::zero();
  potential[1 + 16] = potential[1 + 4 + 16] = 1;
  potential[2 + 16] = potential[2 + 4 + 16] = -3.0 / 8;
  potential[3 + 16] = potential[3 + 4 + 16] = -1.0 / 8;
  Cube fluxes;
  apply_metric(metric, potential, fluxes);
  CHECK(dot(potential, fluxes) == Near{30 * (9.0 / 5 / 3 / 4 + 1.0 / 7 / 25), 1e-13});
}

}  // namespace emnet::test::potential_space_test
