#include "elements/fem3d/permeance_system.hpp"

#include "base/core/profile.hpp"
#include "solver/linalg/dissection.hpp"

namespace emnet {

namespace {

/// Where the cells lie, in the ways in which a machine is likely to have a thin waist.
std::vector<std::vector<double>> cell_coordinates(const SolidMesh& mesh) {
  const Blocks& blocks = mesh.domain().blocks;
  std::vector<std::vector<double>> coordinates(7);
  const Point heading = direction(blocks.symmetry.start + blocks.symmetry.angle / 2);
  for (int cell = 0; cell < mesh.cell_count(); ++cell) {
    const std::array<Interval, 3>& ranges = mesh.ranges_of(cell);
    const Vector3 p =
        BlockPoint(blocks.nodes_of(mesh.block_of(cell)), {ranges[0].middle(), ranges[1].middle(), ranges[2].middle()})
            .at -
        blocks.symmetry.centre;
    const std::array own{
        p.x, p.y, p.z, p.x + p.y, p.x - p.y, squared(p.in_plane()), angle_between(heading, p.in_plane())};
    for (size_t k = 0; k < own.size(); ++k) coordinates[k].push_back(own[k]);
  }
  return coordinates;
}

std::vector<bool> saturating_cells(const SolidMesh& mesh) {
  std::vector<bool> saturates(mesh.cell_count());
  for (int cell = 0; cell < mesh.cell_count(); ++cell)
    saturates[cell] = mesh.domain().law_of(mesh.block_of(cell)).saturates();
  return saturates;
}

ParallelCholesky analyzed(const SolidMesh& mesh, const std::vector<bool>& saturates) {
  const PhaseTimer timer(Phase::ordering);
  BlockPattern pattern;
  pattern.reset(mesh.space().size(), mesh.space().vertex_count());
  for (int cell = 0; cell < mesh.cell_count(); ++cell)
    pattern.add(mesh.space().unknowns_of(cell), 0, 1, saturates[cell]);
  pattern.order = dissect(pattern, cell_coordinates(mesh));
  return ParallelCholesky(pattern);
}

}  // namespace

/// The conjugate gradients of one equation.
struct PermeanceSystem::Iteration {
  Equation* equation;
  Potentials preconditioned, direction;
  double remaining = 0, gained = 0;  // energies
};

PermeanceSystem::PermeanceSystem(const SolidMesh& mesh)
    : space_(mesh.space()),
      saturates_(saturating_cells(mesh)),
      products_(space_),
      factors_(analyzed(mesh, saturates_)) {
  metrics_.make_room(saturates_.size());
}

void PermeanceSystem::note_change(Cells changed) {
  if (changed != Cells::saturating) factors_.forget_condensed();
  if (changed != Cells::saturating || saturating_count() > 0) are_factors_current_ = false;
}

void PermeanceSystem::multiply(Cells which, const Potentials& potentials, Potentials& fluxes) {
  const PhaseTimer timer(Phase::assembly);
  fluxes.setZero(space_.size());
  if (potentials.isZero(0)) return;
  for_each_index(space_.cell_count(), cells_per_task, [&](int cell) {
    if (which != Cells::all && saturates_[cell] != (which == Cells::saturating)) return;
    Cube own;
    space_.gather(cell, potentials, own);
    apply_metric(metrics_[cell], own, own);
    products_.set(cell, own);
  });
  products_.move_into(fluxes);
}

void PermeanceSystem::write_block(int cell, double* values) const {
  static const std::vector<PointVectors> mode_slopes = [] {
    std::vector<PointVectors> all(Cube::size);
    for (int mode = 0; mode < Cube::size; ++mode) {
      Cube unit = Cube::zero();
      unit[mode] = 1;
      find_slopes(unit, all[mode]);
    }
    return all;
  }();
  const std::span<const PotentialSpace::Term> terms = space_.terms_of(cell);
  vectorized([&] {
    std::array<Cube, Cube::size> columns;
    std::bitset<Cube::size> is_known;
    double* out = values;
    for (size_t end = 0; end < terms.size();) {
      const int place = terms[end].place;
      Cube column = Cube::zero();
      for (; end < terms.size() && terms[end].place == place; ++end) {
        const int mode = terms[end].mode;
        if (!is_known[mode]) {
          PointVectors fluxes;
          for (int r = 0; r < Cube::rows; ++r) fluxes[r] = metrics_[cell][r](mode_slopes[mode][r]);
          test_slopes(fluxes, columns[mode]);
          is_known[mode] = true;
        }
        for (int r = 0; r < Cube::rows; ++r) column.row[r] += terms[end].weight * columns[mode].row[r];
      }
      std::fill_n(out, place + 1, 0);
      for (const PotentialSpace::Term& term : terms.first(end)) out[term.place] += term.weight * column[term.mode];
      out += place + 1;
    }
  });
}

bool PermeanceSystem::factorize() {
  wasted_iterations_ = 0;
  return has_factors_ = are_factors_current_ =
             factors_.factorize([this](int cell, double* values) { write_block(cell, values); });
}

bool PermeanceSystem::advance(Iteration& iteration, int count) {
  constexpr int most_iterations_on_own_factors = 30;
  Equation& equation = *iteration.equation;
  const double remaining = equation.residual.dot(iteration.preconditioned);
  const double last = std::exchange(iteration.remaining, remaining);
  if (!(remaining > 0)) return false;
  if (count > 0) iteration.preconditioned += remaining / last * iteration.direction;
  iteration.direction.swap(iteration.preconditioned);
  Potentials& product = iteration.preconditioned;
  multiply(Cells::all, iteration.direction, product);
  const double fraction = remaining / iteration.direction.dot(product);
  *equation.solution += fraction * iteration.direction;
  equation.residual -= fraction * product;
  iteration.gained += fraction * remaining;
  // With the matrix's own factors, the fraction's distance from 1 shows how much their rounding has left.
  const double left_share = are_factors_current_ ? std::clamp(10 * std::abs(fraction - 1), 1e-9, 1.0) : 1;
  return left_share * remaining * std::max(1.0, fraction) > equation.allowed(iteration.gained) &&
         !(are_factors_current_ && count == most_iterations_on_own_factors);
}

bool PermeanceSystem::solve(std::span<Equation> equations) {
  constexpr int usual_iterations = 2;
  constexpr double cost_of_further_equation = 0.5;
  // In iterations, as the operations count: the factors' size grows more slowly than their cost.
  const double cost_of_factors = 10 + factors_.operations() / factors_.entries() / 35;
  std::vector<Iteration> open;
  open.reserve(equations.size());
  for (Equation& equation : equations) open.push_back({&equation, {}, {}});
  for (int count = 0; !open.empty(); ++count) {
    if (!has_factors_ || (!are_factors_current_ && wasted_iterations_ > cost_of_factors)) {
      if (!factorize()) return false;
      count = 0;
    }
    std::vector<double*> vectors;
    vectors.reserve(open.size());
    for (Iteration& own : open) vectors.push_back((own.preconditioned = own.equation->residual).data());
    factors_.solve(vectors);
    if (count >= usual_iterations)
      wasted_iterations_ += 1 + cost_of_further_equation * static_cast<double>(open.size() - 1);
    std::vector<Iteration> still_open;
    for (Iteration& own : open) {
      const bool goes_on = advance(own, count);
      if (!std::isfinite(own.remaining)) return false;
      if (goes_on) still_open.push_back(std::move(own));
    }
    open = std::move(still_open);
  }
  return true;
}

}  // namespace emnet
