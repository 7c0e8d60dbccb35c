#include "elements/fem3d/permeance_system.hpp"

#include <tbb/parallel_for.h>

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

}  // namespace

PermeanceSystem::PermeanceSystem(const SolidMesh& mesh) : space_(mesh.space()), saturates_(mesh.cell_count()) {
  for (int cell = 0; cell < mesh.cell_count(); ++cell)
    saturates_[cell] = mesh.domain().law_of(mesh.block_of(cell)).saturates();
  metrics_.make_room(saturates_.size());
  pattern_.reset(space_.size(), space_.vertex_count());
  for (int cell = 0; cell < std::ssize(saturates_); ++cell) {
    const std::span<const int> unknowns = space_.unknowns_of(cell);
    pattern_.add(unknowns, static_cast<int>(value_count_), 1, saturates_[cell]);
    value_count_ += unknowns.size() * (unknowns.size() + 1) / 2;
    if (value_count_ > std::numeric_limits<int>::max()) throw std::bad_alloc();
  }
  values_.make_room(value_count_);
  pattern_.order = dissect(pattern_, cell_coordinates(mesh));
  factors_.analyze(pattern_);
}

void PermeanceSystem::note_change(Cells changed) {
  if (changed != Cells::saturating) are_linear_blocks_current_ = false;
  if (changed != Cells::saturating || saturating_count() > 0) are_factors_current_ = false;
}

void PermeanceSystem::multiply(Cells which, const Potentials& potentials, Potentials& fluxes) const {
  const PhaseTimer timer(Phase::assembly);
  fluxes.setZero(space_.size());
  vectorized([&] {
    Cube own;
    for (int cell = 0; cell < std::ssize(saturates_); ++cell) {
      if (which != Cells::all && saturates_[cell] != (which == Cells::saturating)) continue;
      space_.gather(cell, potentials, own);
      apply_metric(metrics_[cell], own, own);
      space_.scatter(cell, own, fluxes);
    }
  });
}

void PermeanceSystem::write_block(int cell) {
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
    double* out = values_.data() + pattern_.blocks()[cell].first_value;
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
  {
    const PhaseTimer timer(Phase::assembly);
    tbb::parallel_for(0, static_cast<int>(saturates_.size()), [this](int cell) {
      if (saturates_[cell] || !are_linear_blocks_current_) write_block(cell);
    });
  }
  if (!are_linear_blocks_current_) factors_.forget_condensed();
  are_linear_blocks_current_ = true;
  wasted_iterations_ = 0;
  return has_factors_ = are_factors_current_ = factors_.factorize(values_.data());
}

bool PermeanceSystem::solve(Potentials residual, Potentials& solution,
                            const std::function<double(double gained)>& allowed) {
  constexpr int usual_iterations = 2;
  constexpr int most_iterations_on_own_factors = 6;
  // In iterations, as the operations count: the factors' size grows more slowly than their cost.
  const double cost_of_factors = 8 + factors_.operations() / static_cast<double>(factors_.bytes()) / 10;
  Potentials direction;
  Potentials preconditioned;
  Potentials product;
  double gained = 0;
  double last = 0;
  for (int iterations = 0;; ++iterations) {
    if (!has_factors_ || (!are_factors_current_ && wasted_iterations_ > cost_of_factors)) {
      if (!factorize()) return false;
      iterations = 0;
    }
    preconditioned = residual;
    factors_.solve(preconditioned.data());
    const double remaining = residual.dot(preconditioned);
    if (!std::isfinite(remaining)) return false;
    if (remaining <= 0) return true;
    direction = iterations == 0 ? preconditioned : Potentials(preconditioned + remaining / last * direction);
    multiply(Cells::all, direction, product);
    const double fraction = remaining / direction.dot(product);
    solution += fraction * direction;
    gained += fraction * remaining;
    // With the matrix's own factors, a fraction of 1 shows that rounding has left nothing.
    const bool is_exact =
        are_factors_current_ && (std::abs(fraction - 1) < 1e-7 || iterations == most_iterations_on_own_factors);
    if (is_exact || remaining * std::max(1.0, fraction) <= allowed(gained)) return true;
    residual -= fraction * product;
    last = remaining;
    if (iterations >= usual_iterations) ++wasted_iterations_;
  }
}

}  // namespace emnet
