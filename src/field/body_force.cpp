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

/// Lets the air between follow by Laplace's equation. Small cells are stiffer, so that those round a corner, where the
/// field is least exact, move as one.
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
                             (cell.straight_area() * std::sqrt(cell.straight_area()))});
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

BodyForce::BodyForce(const Mesh& mesh, int body, std::vector<double> motion)
    : pivot_(mesh.domain.drawing.bodies[body].moved_pivot()), motion_(std::move(motion)) {
  const Drawing& drawing = mesh.domain.drawing;
  const std::optional<Mirror>& mirror = drawing.symmetry.mirror;
  const bool whole = drawing.symmetry.sectors == 1;
  acts_ = {whole && !drawing.axisymmetric, whole, !drawing.axisymmetric};
  if (mirror) acts_[mirror->normal.x != 0 ? 0 : 1] = acts_[2] = false;

  if (motion_.empty()) motion_ = smooth_motion(mesh, body);
  for (size_t c = 0; c < mesh.cells.size(); ++c) {
    const Cell& cell = mesh.cells[c];
    const Region& region = drawing.region(cell.region);
    const Shares shares{motion_[cell.vertices[0]], motion_[cell.vertices[1]], motion_[cell.vertices[2]]};
    const double own = region.body == body ? 1 : 0;
    const bool stretches = shares[0] != shares[1] || shares[0] != shares[2];
    const bool slips = region.coil != no_coil && shares[0] != own;
    if (!stretches && !slips) continue;

    if (batches_.empty() || batches_.back().batch != c / lane_count) batches_.push_back({c / lane_count});
    MovingBatch& moving = batches_.back();
    const auto lane = static_cast<int>(c % lane_count);
    for (int k = 0; k < 3; ++k) moving.slips[k].set(lane, own - shares[k]);
    if (region.coil == no_coil) continue;
    moving.coils[lane] = region.coil;
    moving.turn_densities.set(lane, mesh.domain.turn_densities[cell.region]);
  }
}

template <int Order>
BodyForce::Values BodyForce::evaluate(const CellSpace<Order>& space, const Loops& flux,
                                      std::span<const double> currents, std::array<Loops, 3>* derivatives) const {
  for (size_t axis = 0; axis < 3 && derivatives != nullptr; ++axis) (*derivatives)[axis].setZero(space.size());
  std::array<Lanes, 3> net{0, 0, 0};
  std::array<Lanes, 3> gross{0, 0, 0};
  vectorized([&] {
    for (const MovingBatch& moving : batches_) {
      const Lanes current_density = moving.turn_densities * Lanes::of([&](int lane) {
                                      return moving.coils[lane] == no_coil ? 0 : currents[moving.coils[lane]];
                                    });
      const typename CellSpace<Order>::Samples turned = space.turned(moving.batch, flux);
      std::array<typename CellSpace<Order>::Samples, 3> by_turned;
      for (int q = 0; q < CellSpace<Order>::sample_count; ++q) {
        const PointMap& map = space.sample(moving.batch, q);
        const LanePoint& g = turned[q];
        const LaneShares& slips = moving.slips;
        const LanePoint stretch =
            map.volume / (mu0 * map.scale) * map.turned({slips[0] - slips[1], slips[0] - slips[2]});
        // A conductor moves wholly with its body, and so slips against the stretching air.
        const Shares& at = cell_samples<Order>[q].shares;
        const Lanes current = map.volume * (at[0] * slips[0] + at[1] * slips[1] + at[2] * slips[2]) * current_density;
        const Lanes along = dot(g, stretch) + current;
        const LanePoint force = along * g - dot(g, g) / 2 * stretch;

        const std::array<LanePoint, 3> velocities{{{1, 0}, {0, 1}, {pivot_.y - map.at.y, map.at.x - pivot_.x}}};
        gross[0] += length(force);
        gross[2] += root_of(dot(force, force) * dot(velocities[2], velocities[2]));
        for (size_t axis = 0; axis < 3; ++axis) {
          const LanePoint& v = velocities[axis];
          net[axis] += dot(force, v);
          if (derivatives != nullptr) by_turned[axis][q] = along * v + dot(g, v) * stretch - dot(stretch, v) * g;
        }
      }
      for (size_t axis = 0; axis < 3 && derivatives != nullptr; ++axis) {
        if (acts_[axis]) space.add_derivative(moving.batch, by_turned[axis], (*derivatives)[axis]);
      }
    }
  });
  gross[1] = gross[0];
  Values values;
  for (size_t axis = 0; axis < 3; ++axis) {
    if (acts_[axis]) values.net[axis] = net[axis].sum();
    if (acts_[axis]) values.gross[axis] = gross[axis].sum();
  }
  return values;
}

template BodyForce::Values BodyForce::evaluate(const CellSpace<network_order>&, const Loops&, std::span<const double>,
                                               std::array<Loops, 3>*) const;
template BodyForce::Values BodyForce::evaluate(const CellSpace<network_order + 1>&, const Loops&,
                                               std::span<const double>, std::array<Loops, 3>*) const;

}  // namespace emnet
