#include "elements/fem2d/body_force.hpp"

#include "solver/linalg/sparse_cholesky.hpp"

namespace emnet {
namespace {

constexpr double unknown = -1;

/// 1 on the body's iron and magnets, and else 0 on all others, on the sliding interfaces and on what bears a stress
/// outside.
std::vector<double> given_motion(const Mesh& mesh, int body) {
  std::vector<double> motion(mesh.vertex_count, unknown);
  for (const Mesh::OuterSide& outer : mesh.outer_sides) {
    if (outer.role != Domain::Role::far && !mesh.is_on_wall(outer)) continue;
    for (const int corner : {1, 2}) motion[mesh.cells[outer.cell].vertices[(outer.side + corner) % 3]] = 0;
  }
  for (const Cell& cell : mesh.cells) {
    const Region& region = mesh.domain.drawing.region(cell.region);
    if (!region.magnetic) continue;
    for (const int vertex : cell.vertices) motion[vertex] = std::max(motion[vertex], region.body == body ? 1.0 : 0.0);
  }
  for (const auto& interface : mesh.interfaces) {
    for (const Mesh::InterfaceSide& side : interface[0]) {
      for (const int corner : {1, 2}) motion[mesh.cells[side.cell].vertices[(side.side + corner) % 3]] = 0;
    }
  }
  return motion;
}

/// Lets the air between follow by Laplace's equation. Small cells are stiffer, so that those round a corner, where the
/// field is least exact, move as one.
std::vector<double> smooth_motion(const Mesh& mesh, int body) {
  std::vector<double> motion = given_motion(mesh, body);
  std::vector<bool> in_subdomain(mesh.interfaces.size() + 1);
  for (const Cell& cell : mesh.cells) {
    const Region& region = mesh.domain.drawing.region(cell.region);
    if (region.magnetic && region.body == body) in_subdomain[cell.subdomain] = true;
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
    for (int k = 0; k < 3 && in_subdomain[cell.subdomain]; ++k) {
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

void add_force(const LanePoint& force, const std::array<LanePoint, 3>& velocities, std::array<Lanes, 3>& net,
               std::array<Lanes, 3>& gross) {
  gross[0] += length(force);
  gross[2] += root_of(dot(force, force) * dot(velocities[2], velocities[2]));
  for (size_t axis = 0; axis < 3; ++axis) net[axis] += dot(force, velocities[axis]);
}

/// How the work along `v` changes with a field that is added to `g`.
LanePoint stress_change(const LanePoint& g, const Lanes& along, const LanePoint& stretch, const LanePoint& v) {
  return along * v + dot(g, v) * stretch - dot(stretch, v) * g;
}

}  // namespace

BodyForce::BodyForce(const Mesh& mesh, int body, std::vector<double> motion)
    : pivot_(mesh.domain.drawing.bodies[body].moved_pivot()), motion_(std::move(motion)) {
  const Drawing& drawing = mesh.domain.drawing;
  const std::optional<Mirror>& mirror = drawing.symmetry.mirror;
  const bool whole = drawing.symmetry.sectors == 1;
  acts_ = {whole && !drawing.axisymmetric, whole, !drawing.axisymmetric};
  if (mirror) acts_[mirror->normal.x != 0 ? 0 : 1] = acts_[2] = false;

  if (drawing.walls.periodic_axis()) acts_[2] = false;  // an endless body has no pivot
  if (motion_.empty()) motion_ = smooth_motion(mesh, body);
  contact_ = ContactStress(mesh, body, motion_);
  for (size_t c = 0; c < mesh.cells.size(); ++c) {
    const Cell& cell = mesh.cells[c];
    const Region& region = drawing.region(cell.region);
    const std::array moves{motion_[cell.vertices[0]], motion_[cell.vertices[1]], motion_[cell.vertices[2]]};
    const double own = region.body == body ? 1 : 0;
    const bool stretches = moves[0] != moves[1] || moves[0] != moves[2];
    const bool slips = region.coil != no_coil && moves[0] != own;
    // Iron that the body touches does not stretch; the contact's stress stands for that.
    if ((!stretches && !slips) || region.magnetic) continue;

    if (batches_.empty() || batches_.back().batch != c / lane_count) batches_.push_back({c / lane_count});
    MovingBatch& moving = batches_.back();
    const auto lane = static_cast<int>(c % lane_count);
    for (int k = 0; k < 3; ++k) moving.slips[k].set(lane, own - moves[k]);
    if (region.coil == no_coil) continue;
    moving.coils[lane] = region.coil;
    moving.is_own.set(lane, own);
    moving.turn_densities.set(lane, mesh.domain.turn_densities[cell.region]);
  }
}

Lanes BodyForce::current_density_in(const MovingBatch& moving, std::span<const double> currents) {
  return moving.turn_densities *
         Lanes::of([&](int lane) { return moving.coils[lane] == no_coil ? 0 : currents[moving.coils[lane]]; });
}

BodyForce::Strain BodyForce::strain_at(const MovingBatch& moving, const PointMap& map, const Barycentric& at,
                                       const Lanes& current_density) const {
  const std::array<Lanes, 3>& slips = moving.slips;
  // A conductor moves wholly with its body, and so slips against the stretching air.
  return {map.volume / (mu0 * map.scale) * map.turned({slips[0] - slips[1], slips[0] - slips[2]}),
          map.volume * (at[0] * slips[0] + at[1] * slips[1] + at[2] * slips[2]) * current_density,
          {{{1, 0}, {0, 1}, {pivot_.y - map.at.y, map.at.x - pivot_.x}}}};
}

BodyForce::Values BodyForce::acting(const std::array<Lanes, 3>& net, const std::array<Lanes, 3>& gross,
                                    Values beside) const {
  Values values;
  for (size_t axis = 0; axis < 3; ++axis) {
    if (!acts_[axis]) continue;
    values.net[axis] = net[axis].sum() + beside.net[axis];
    values.gross[axis] = gross[axis == 2 ? 2 : 0].sum() + beside.gross[axis];
  }
  return values;
}

template <int Order>
BodyForce::Values BodyForce::evaluate(const CellSpace<Order>& space, const Loops& flux,
                                      std::span<const double> currents, std::array<Loops, 3>* derivatives) const {
  for (size_t axis = 0; axis < 3 && derivatives != nullptr; ++axis) (*derivatives)[axis].setZero(space.size());
  std::array<Lanes, 3> net{0, 0, 0};
  std::array<Lanes, 3> gross{0, 0, 0};
  vectorized([&] {
    for (const MovingBatch& moving : batches_) {
      const Lanes current_density = current_density_in(moving, currents);
      const typename CellSpace<Order>::PointVectors turned = space.turned(moving.batch, flux);
      std::array<typename CellSpace<Order>::PointVectors, 3> by_turned;
      for (int q = 0; q < CellSpace<Order>::point_count; ++q) {
        const Strain strain =
            strain_at(moving, space.point_map(moving.batch, q), quadrature_rule<Order>[q].barycentric, current_density);
        const LanePoint& g = turned[q];
        const LanePoint& stretch = strain.stretch;
        const Lanes along = dot(g, stretch) + strain.current;
        const LanePoint force = along * g - dot(g, g) / 2 * stretch;
        add_force(force, strain.velocities, net, gross);
        for (size_t axis = 0; axis < 3 && derivatives != nullptr; ++axis)
          by_turned[axis][q] = stress_change(g, along, stretch, strain.velocities[axis]);
      }
      for (size_t axis = 0; axis < 3 && derivatives != nullptr; ++axis) {
        if (acts_[axis]) space.add_derivative(moving.batch, by_turned[axis], (*derivatives)[axis]);
      }
    }
  });
  Values at_contact;
  contact_.add(space, flux, pivot_, at_contact, derivatives);
  for (size_t axis = 0; axis < 3 && derivatives != nullptr && is_in_contact(); ++axis) {
    if (!acts_[axis]) (*derivatives)[axis].setZero();
  }
  return acting(net, gross, at_contact);
}

template <int Order>
BodyForce::Values BodyForce::evaluate_interaction(const CellSpace<Order>& space, const Loops& flux, const Loops& own,
                                                  std::span<const double> currents,
                                                  std::array<std::array<Loops, 3>, 2>* derivatives) const {
  for (size_t k = 0; k < 6 && derivatives != nullptr; ++k) (*derivatives)[k / 3][k % 3].setZero(space.size());
  // A wall mirrors the own field, whose stress then does add up to a force: half of its interaction with itself.
  const double of_itself = space.mesh().domain.drawing.walls.any_reflects() ? 0.5 : 0;
  const Loops rest = flux - (1 - of_itself) * own;
  // The rest is a difference, and so is noise for a body that is alone. This share of its own stress is then its scale.
  constexpr double rounding_share = 1e-6;
  std::array<Lanes, 3> left_out{0, 0, 0};
  std::array<Lanes, 3> net{0, 0, 0};
  std::array<Lanes, 3> gross{0, 0, 0};
  vectorized([&] {
    using PointVectors = typename CellSpace<Order>::PointVectors;
    for (const MovingBatch& moving : batches_) {
      const Lanes current_density = current_density_in(moving, currents);
      const PointVectors of_rest = space.turned(moving.batch, rest);
      const PointVectors of_own = space.turned(moving.batch, own);
      std::array<PointVectors, 3> by_flux;
      std::array<PointVectors, 3> by_own;
      for (int q = 0; q < CellSpace<Order>::point_count; ++q) {
        const Strain strain =
            strain_at(moving, space.point_map(moving.batch, q), quadrature_rule<Order>[q].barycentric, current_density);
        const LanePoint& stretch = strain.stretch;
        const Lanes own_current = moving.is_own * strain.current;
        const Lanes along_own = dot(of_own[q], stretch) + own_current;
        const Lanes along_rest = dot(of_rest[q], stretch) + strain.current - (1 - of_itself) * own_current;
        add_force(along_own * of_rest[q] + along_rest * of_own[q] - dot(of_own[q], of_rest[q]) * stretch,
                  strain.velocities, net, gross);
        add_force(rounding_share * (along_own * of_own[q] - dot(of_own[q], of_own[q]) / 2 * stretch), strain.velocities,
                  left_out, gross);
        for (size_t axis = 0; axis < 3 && derivatives != nullptr; ++axis) {
          const LanePoint& v = strain.velocities[axis];
          by_flux[axis][q] = stress_change(of_own[q], along_own, stretch, v);
          by_own[axis][q] = stress_change(of_rest[q], along_rest, stretch, v) - (1 - of_itself) * by_flux[axis][q];
        }
      }
      for (size_t axis = 0; axis < 3 && derivatives != nullptr; ++axis) {
        if (!acts_[axis]) continue;
        space.add_derivative(moving.batch, by_flux[axis], (*derivatives)[0][axis]);
        space.add_derivative(moving.batch, by_own[axis], (*derivatives)[1][axis]);
      }
    }
  });
  return acting(net, gross);
}

template BodyForce::Values BodyForce::evaluate_interaction(const CellSpace<network_order>&, const Loops&, const Loops&,
                                                           std::span<const double>,
                                                           std::array<std::array<Loops, 3>, 2>*) const;
template BodyForce::Values BodyForce::evaluate_interaction(const CellSpace<network_order + 1>&, const Loops&,
                                                           const Loops&, std::span<const double>,
                                                           std::array<std::array<Loops, 3>, 2>*) const;
template BodyForce::Values BodyForce::evaluate(const CellSpace<network_order>&, const Loops&, std::span<const double>,
                                               std::array<Loops, 3>*) const;
template BodyForce::Values BodyForce::evaluate(const CellSpace<network_order + 1>&, const Loops&,
                                               std::span<const double>, std::array<Loops, 3>*) const;

}  // namespace emnet
