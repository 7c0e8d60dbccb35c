#include "field/richer_network.hpp"

namespace emnet {

RicherNetwork::RicherNetwork(CellNetwork& network)
    : network_(network),
      space_(network.space().mesh()),
      own_size_(network.space().size()),
      added_size_(space_.size() - own_size_),
      blocks_(space_.mesh().cells.size()) {
  std::vector<SparseCholesky::Coupling> couplings;
  for (size_t c = 0; c < blocks_.size(); ++c) {
    if (space_.curve_of(c) == nullptr) blocks_[c] = space_.reluctance(c, Space::Turned::Zero());
    // In a long cell the added loops are tied closely to each other; elsewhere the diagonal stands for them well.
    const Cell& cell = space_.mesh().cells[c];
    is_long_.push_back(cell.longest_side() * cell.longest_side() > 7 * cell.straight_area());
    const Space::CellLoops& loops = space_.loops_of(c);
    for (int j = Space::cell_size - added_per_cell; j < Space::cell_size && is_long_.back(); ++j) {
      for (int i = Space::cell_size - added_per_cell; i < j; ++i) {
        if (loops.signs[i] * loops.signs[j] != 0)
          couplings.emplace_back(loops.indices[i] - own_size_, loops.indices[j] - own_size_);
      }
    }
  }
  added_.analyze(added_size_, couplings);
}

/// Returns the MMF that the solution leaves unbalanced in each loop.
Loops RicherNetwork::linearize(std::span<const double> currents) {
  Loops gradient = -space_.mmf(currents);
  for (size_t c = 0; c < blocks_.size(); ++c) {
    const BhCurve* curve = space_.curve_of(c);
    if (curve == nullptr) {
      space_.loops_of(c).scatter_add(blocks_[c].lazyProduct(space_.loops_of(c).gather(corrected_)), gradient);
      continue;
    }
    Space::Turned field = space_.turned(c, corrected_);
    blocks_[c] = space_.reluctance(c, field);
    for (int q = 0; q < Space::sample_count; ++q) {
      const double b = field.col(q).norm();
      field.col(q) *= space_.sample(c, q).volume * secant_reluctivity(curve->at(b), b);
    }
    space_.add_derivative(c, field, gradient);
  }
  gaps_.clear();
  for (const GapSegment& segment : network_.gap_segments()) {
    const auto& gap = gaps_.emplace_back(space_, segment);
    const auto drop = gap.reluctance.lazyProduct(corrected_(gap.indices).eval()).eval();
    for (int k = 0; k < gap.size; ++k) gradient[gap.indices[k]] += drop[k];
  }
  return -gradient;
}

void RicherNetwork::factorize_added() {
  const std::span<double> values = added_.values();
  std::ranges::fill(values, 0);
  for (size_t c = 0; c < blocks_.size(); ++c) {
    const Space::CellLoops& loops = space_.loops_of(c);
    for (int j = Space::cell_size - added_per_cell; j < Space::cell_size; ++j) {
      for (int i = is_long_[c] ? Space::cell_size - added_per_cell : j; i <= j; ++i) {
        const double sign = loops.signs[i] * loops.signs[j];
        if (sign != 0)
          values[added_.slot(loops.indices[i] - own_size_, loops.indices[j] - own_size_)] += sign * blocks_[c](i, j);
      }
    }
  }
  for (const auto& gap : gaps_) {
    for (int k = 0; k < gap.size; ++k) {
      if (gap.indices[k] >= own_size_)
        values[added_.diagonal_slot(gap.indices[k] - own_size_)] += std::abs(gap.reluctance(k, k));
    }
  }
  added_
      .factorize();  // a sum of positive definite blocks; if rounding spoils it, the estimate is not finite and says so
}

Loops RicherNetwork::times(const Loops& flux) const {
  Loops product = Loops::Zero(flux.size());
  for (size_t c = 0; c < blocks_.size(); ++c) {
    const Space::CellLoops& loops = space_.loops_of(c);
    loops.scatter_add(blocks_[c].lazyProduct(loops.gather(flux)), product);
  }
  for (const auto& gap : gaps_) {
    const auto drop = gap.reluctance.lazyProduct(flux(gap.indices).eval()).eval();
    for (int k = 0; k < gap.size; ++k) product[gap.indices[k]] += drop[k];
  }
  return product;
}

Loops RicherNetwork::added_response(const Loops& mmf) {
  Loops flux = mmf;
  flux.head(own_size_).setZero();
  added_.solve({flux.data() + own_size_, static_cast<size_t>(added_size_)});
  return flux;
}

Loops RicherNetwork::preconditioned(const Loops& mmf) {
  Loops flux = added_response(mmf);
  flux.head(own_size_) = mmf.head(own_size_);
  network_.respond(flux.head(own_size_));
  return flux;
}

void RicherNetwork::correct(std::span<const double> currents) {
  corrected_ = Loops::Zero(space_.size());
  corrected_.head(own_size_) = network_.flux();
  imbalance_ = linearize(currents);
  Loops residual = imbalance_;
  factorize_added();

  // Conjugate gradients. An estimate needs two digits of the correction's energy.
  constexpr double enough = 1e-3;
  constexpr int most_steps = 60;
  correction_ = Loops::Zero(space_.size());
  Loops heading = preconditioned(residual);
  const double first = residual.dot(heading);
  double now = first;
  for (int step = 0; step < most_steps && now > enough * first; ++step) {
    const Loops drop = times(heading);
    const double stride = now / heading.dot(drop);
    correction_ += stride * heading;
    residual -= stride * drop;
    const Loops next = preconditioned(residual);
    const double before = std::exchange(now, residual.dot(next));
    heading = next + now / before * heading;
  }
  corrected_ += correction_;
}

Loops RicherNetwork::sensitivity(const Loops& derivative) const {
  Loops adjoint = derivative;
  adjoint.tail(added_size_).setZero();
  network_.respond(adjoint.head(own_size_));
  Loops residual = derivative - times(adjoint);
  residual.head(own_size_).setZero();
  return residual;
}

void RicherNetwork::add_to_cells(const Loops& values, double factor, std::vector<double>& cells) const {
  for (size_t c = 0; c < cells.size(); ++c) {
    const Space::CellLoops& loops = space_.loops_of(c);
    for (int k = 0; k < added_per_cell; ++k) {
      const int local = Space::cell_size - added_per_cell + k;
      cells[c] += factor * (k < 3 ? 0.5 : 1) *
                  std::abs(loops.signs[local] * values[loops.indices[local]]);  // a side has two cells
    }
  }
}

}  // namespace emnet
