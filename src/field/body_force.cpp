#include "field/body_force.hpp"

#include "solver/sparse_cholesky.hpp"

namespace emnet {
namespace {

constexpr double unknown = -1;

/// 1 on the body's iron and magnets, and 0 on all others and on the sliding cuts.
std::vector<double> given_motion(const Mesh& mesh, int body) {
  std::vector<double> motion(mesh.vertex_count, unknown);
  for (const Cell& cell : mesh.cells) {
    const Region& region = mesh.domain.drawing.region(cell.region);
    if (!region.magnetic) continue;
    for (const int vertex : cell.vertices) motion[vertex] = region.body == body ? 1 : 0;
  }
  for (const auto& cut : mesh.cuts) {
    for (const Mesh::CutSide& side : cut[0]) {
      for (const int corner : {1, 2}) motion[mesh.cells[side.cell].vertices[(side.side + corner) % 3]] = 0;
    }
  }
  return motion;
}

/// Lets the air between follow as smoothly as it can, by Laplace's equation.
std::vector<double> smooth_motion(const Mesh& mesh, int body) {
  std::vector<double> motion = given_motion(mesh, body);
  std::vector<bool> in_zone(mesh.cuts.size() + 1);
  for (const Cell& cell : mesh.cells) {
    const Region& region = mesh.domain.drawing.region(cell.region);
    if (region.magnetic && region.body == body) in_zone[cell.zone] = true;
  }

  struct Spring {
    int a, b;
    double stiffness;
  };
  std::vector<Spring> springs;
  std::vector<int> number(motion.size(), -1);
  std::vector<SparseCholesky::Coupling> couplings;
  int count = 0;
  for (const Cell& cell : mesh.cells) {
    for (int k = 0; k < 3 && in_zone[cell.zone]; ++k) {
      const int a = cell.vertices[(k + 1) % 3];
      const int b = cell.vertices[(k + 2) % 3];
      for (const int end : {a, b}) {
        if (motion[end] == unknown && number[end] < 0) number[end] = count++;
      }
      if (a == b || (number[a] < 0 && number[b] < 0)) continue;
      springs.push_back({a, b,
                         dot(cell.corners[(k + 1) % 3] - cell.corners[k], cell.corners[(k + 2) % 3] - cell.corners[k]) /
                             cell.straight_area()});
      if (number[a] >= 0 && number[b] >= 0) couplings.emplace_back(number[a], number[b]);
    }
  }
  SparseCholesky matrix;
  matrix.analyze(count, couplings);
  std::vector<double> pull(count);
  for (const auto& [a, b, stiffness] : springs) {
    for (const auto& [own, other] : {std::pair(a, b), std::pair(b, a)}) {
      if (number[own] < 0) continue;
      matrix.values()[matrix.diagonal_slot(number[own])] += stiffness;
      if (number[other] < 0) pull[number[own]] += stiffness * motion[other];
    }
    if (number[a] >= 0 && number[b] >= 0) matrix.values()[matrix.slot(number[a], number[b])] -= stiffness;
  }
  // Any motion of the air gives the same force for the exact field, so none at all will do if this fails.
  if (matrix.factorize()) {
    matrix.solve(pull);
  } else {
    std::ranges::fill(pull, 0);
  }
  for (size_t vertex = 0; vertex < motion.size(); ++vertex) {
    if (motion[vertex] == unknown) motion[vertex] = number[vertex] < 0 ? 0 : pull[number[vertex]];
  }
  return motion;
}

}  // namespace

BodyForce::BodyForce(const Mesh& mesh, int body) : body_(body), pivot_(mesh.domain.drawing.bodies[body].moved_pivot()) {
  const Drawing& drawing = mesh.domain.drawing;
  const bool whole = drawing.symmetry.sectors == 1;
  acts_ = {whole && !drawing.axisymmetric, whole, !drawing.axisymmetric};
  const std::vector<double> motion = smooth_motion(mesh, body);
  for (int c = 0; c < std::ssize(mesh.cells); ++c) {
    const Cell& cell = mesh.cells[c];
    const Region& region = drawing.region(cell.region);
    const Eigen::Vector3d shares(motion[cell.vertices[0]], motion[cell.vertices[1]], motion[cell.vertices[2]]);
    const bool stretches = shares.minCoeff() != shares.maxCoeff();
    const bool slips = region.coil != no_coil && shares[0] != (region.body == body ? 1 : 0);
    if (stretches || slips) cells_.push_back({c, shares});
  }
}

template <int Order>
BodyForce::Values BodyForce::evaluate(const CellSpace<Order>& space, const Loops& flux,
                                      std::span<const double> currents, std::array<Loops, 3>* derivatives) const {
  const Domain& domain = space.mesh().domain;
  if (derivatives != nullptr) derivatives->fill(Loops::Zero(space.size()));
  Values values;
  for (const auto& [cell, motion] : cells_) {
    const int index = space.mesh().cells[cell].region;
    const Region& region = domain.drawing.region(index);
    const double current_density = region.coil == no_coil ? 0 : domain.turn_densities[index] * currents[region.coil];
    const typename CellSpace<Order>::Turned turned = space.turned(cell, flux);
    std::array<typename CellSpace<Order>::Turned, 3> by_turned;
    for (int q = 0; q < CellSpace<Order>::sample_count; ++q) {
      const PointMap& map = space.sample(cell, q);
      const Eigen::Vector2d g = turned.col(q);
      const Eigen::Vector2d stretch = map.volume / (mu0 * map.scale) * map.to_turned *
                                      Eigen::Vector2d(motion[1] - motion[0], motion[2] - motion[0]);
      // A conductor moves wholly with its body, and so slips against the stretching air by the rest of the motion.
      const double slip =
          (region.body == body_ ? 1 : 0) - motion.dot(Basis<Order>::sampled()[q].values.template head<3>());
      const double current = map.volume * slip * current_density;
      const Eigen::Vector2d force = g * (g.dot(stretch) + current) - g.squaredNorm() / 2 * stretch;

      const Point arm = map.at - pivot_;
      const std::array<Eigen::Vector2d, 3> velocities{{{1, 0}, {0, 1}, {-arm.y, arm.x}}};
      const double size = force.norm();
      for (size_t axis = 0; axis < 3; ++axis) {
        const Eigen::Vector2d& v = velocities[axis];
        values.net[axis] += force.dot(v);
        values.gross[axis] += size * v.norm();
        by_turned[axis].col(q) = v * (g.dot(stretch) + current) + g.dot(v) * stretch - stretch.dot(v) * g;
      }
    }
    for (size_t axis = 0; axis < 3 && derivatives != nullptr; ++axis) {
      if (acts_[axis]) space.add_derivative(cell, by_turned[axis], (*derivatives)[axis]);
    }
  }
  for (size_t axis = 0; axis < 3; ++axis) {
    if (!acts_[axis]) values.net[axis] = values.gross[axis] = 0;
  }
  return values;
}

template BodyForce::Values BodyForce::evaluate(const CellSpace<network_order>&, const Loops&, std::span<const double>,
                                               std::array<Loops, 3>*) const;
template BodyForce::Values BodyForce::evaluate(const CellSpace<network_order + 1>&, const Loops&,
                                               std::span<const double>, std::array<Loops, 3>*) const;

}  // namespace emnet
