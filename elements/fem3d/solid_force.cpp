#include "elements/fem3d/solid_force.hpp"

namespace emnet {
namespace {

/// On the cell, from the values at its block's corners.
Cube weight_on(const SolidMesh& mesh, int cell, const std::array<double, 8>& weights) {
  Cube cube = Cube::zero();
  for (int corner = 0; corner < 8; ++corner) cube[(corner & 1) + 2 * (corner & 2) + 4 * (corner & 4)] = weights[corner];
  return restricted(cube, mesh.ranges_of(cell));
}

void find_air_field(const SolidNetwork& network, int cell, const CellMap& map, PointVectors& h) {
  Cube own;
  PointVectors slopes;
  network.mesh().space().gather(cell, network.potentials(), own);
  find_slopes(own, slopes);
  network.mesh().find_source_field(cell, map, network.strengths(), h);
  for (int r = 0; r < Cube::rows; ++r) h[r] = h[r] - map.maps[r].gradient(slopes[r]);
}

}  // namespace

SolidForce::SolidForce(const SolidDomain& domain, int body, const Vector3& pivot) : body_(body) {
  const Vector3& centre = domain.blocks.symmetry.centre;
  const double radius = domain.blocks.solid.box().half_diagonal();
  for (size_t component = 0; component < count; ++component) {
    const Vector3 axis = Vector3::along(axis_of(component));
    const Vector3 turn = is_torque(component) ? axis : Vector3{};
    const Vector3 at_centre = is_torque(component) ? cross(turn, centre - pivot) : axis;
    Motion& sum = motions_[component];
    for (const FieldImage& image : domain.images) {
      sum.shift += image.move.turn.transposed(at_centre);
      sum.turn += image.move.turn.determinant() * image.move.turn.transposed(turn);
    }
    can_act_[component] = length(sum.turn) > 1e-9 || length(sum.shift) > 1e-9 * (is_torque(component) ? radius : 1);
    sum.shift += cross(centre, sum.turn);
  }
}

inline void SolidForce::add_cell(const SolidNetwork& network, int cell, const std::array<double, 8>& weights,
                                 Sums& sums, std::span<std::optional<CellLoads>> derivatives) const {
  const SolidMesh& mesh = network.mesh();
  const CellMap map = mesh.map_of(cell);
  PointVectors h;
  PointVectors gradients;
  find_air_field(network, cell, map, h);
  find_slopes(weight_on(mesh, cell, weights), gradients);
  for (int r = 0; r < Cube::rows; ++r) gradients[r] = mu0 * map.maps[r].gradient(gradients[r]);

  for (size_t component = 0; component < count; ++component) {
    if (!can_act_[component]) continue;
    Lanes net = 0;
    Lanes gross = 0;
    PointVectors by_slopes;
    for (int r = 0; r < Cube::rows; ++r) {
      const LaneVector way =
          LaneVector(motions_[component].shift) + cross(LaneVector(motions_[component].turn), map.positions[r]);
      const LaneVector& g = gradients[r];
      // The work is quadratic in H, and this is minus its derivative.
      const LaneVector slope = dot(h[r], g) * way + dot(h[r], way) * g - dot(way, g) * h[r];
      const Lanes work = -0.5 * map.maps[r].volume * dot(slope, h[r]);
      net += work;
      gross += root_of(work * work);
      by_slopes[r] = map.maps[r].fluxes(slope);
    }
    sums(static_cast<Eigen::Index>(component), 0) += net.sum();
    sums(static_cast<Eigen::Index>(component), 1) += gross.sum();
    if (!derivatives[component]) continue;
    Cube own;
    test_slopes(by_slopes, own);
    derivatives[component]->set(cell, own);
  }
}

// Where a winding touches another part, the weight cannot be 1 or 0 all over its copper. The stress then counts the
// weight's share of the Lorentz force, and this puts that right.
void SolidForce::add_lorentz_force(const SolidNetwork& network, int cell, const std::array<double, 8>& weights,
                                   Sums& sums) const {
  const SolidMesh& mesh = network.mesh();
  const Blocks& blocks = mesh.domain().blocks;
  const CellMap map = mesh.map_of(cell);
  PointVectors h;
  find_air_field(network, cell, map, h);
  const Cube weight = weight_on(mesh, cell, weights);
  for (const int index : blocks.all[mesh.block_of(cell)].coppers) {
    const SolidWinding& winding = blocks.solid.windings[index];
    for (int point = 0; point < Cube::size; ++point) {
      double share = winding.body == body_ ? 1 : 0;
      for (int corner = 0; corner < 8; ++corner) {
        const int mode = (corner & 1) + 2 * (corner & 2) + 4 * (corner & 4);
        double product = weight[mode];
        for (size_t axis = 0; axis < 3; ++axis)
          product *= shape_values(gauss4[shape_along(point, axis)].at)[shape_along(mode, axis)];
        share -= product;
      }
      const Vector3 p = map.positions[point / 4][point % 4];
      const double factor = share * mu0 * network.strengths()[winding.coil] * map.maps[point / 4].volume[point % 4];
      const Vector3 force = factor * cross(winding.current_density_at(p), h[point / 4][point % 4]);
      for (size_t component = 0; component < count; ++component) {
        if (can_act_[component])
          sums(static_cast<Eigen::Index>(component), 0) +=
              dot(force, motions_[component].shift + cross(motions_[component].turn, p));
      }
    }
  }
}

SolidForce::Values SolidForce::evaluate(const SolidNetwork& network, std::array<bool, count> with_derivative) const {
  const SolidMesh& mesh = network.mesh();
  const Blocks& blocks = mesh.domain().blocks;
  std::array<std::optional<CellLoads>, count> derivatives;
  for (size_t component = 0; component < count; ++component) {
    if (with_derivative[component] && can_act_[component]) derivatives[component].emplace(mesh.space());
  }
  const Sums all = sum_over_indices(mesh.cell_count(), cells_per_task, Sums(Sums::Zero()), [&](int cell, Sums& sums) {
    const std::array<double, 8> weights = mesh.domain().morph.weights_of(body_, mesh.block_of(cell));
    const bool is_level = std::ranges::count(weights, weights[0]) == 8;
    if (!is_level) add_cell(network, cell, weights, sums, derivatives);
    const auto is_miscounted = [&](int winding) {
      return !is_level || weights[0] != (blocks.solid.windings[winding].body == body_ ? 1 : 0);
    };
    if (std::ranges::any_of(blocks.all[mesh.block_of(cell)].coppers, is_miscounted))
      add_lorentz_force(network, cell, weights, sums);
  });
  Values values;
  std::copy_n(all.col(0).data(), count, values.net.begin());
  std::copy_n(all.col(1).data(), count, values.gross.begin());
  for (size_t component = 0; component < count; ++component) {
    if (std::optional<CellLoads>& loads = derivatives[component]) values.derivatives[component] = loads->take_sum();
  }
  return values;
}

}  // namespace emnet
