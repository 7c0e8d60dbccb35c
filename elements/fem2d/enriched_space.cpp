#include "elements/fem2d/enriched_space.hpp"

namespace emnet {

EnrichedSpace::EnrichedSpace(CellNetwork& network)
    : network_(network),
      stiffness_(network.space().mesh()),
      space_(stiffness_.space()),
      own_size_(network.space().size()),
      added_size_(space_.size() - own_size_) {
  iron_metrics_.make_room(space_.saturating_batches());
  find_ties();
  linkage_sensitivities.resize(space_.windings().size());
}

void EnrichedSpace::find_ties() {
  constexpr int untied = -1;
  std::vector<int> numbers(added_size_, untied);
  const auto number_of = [&](size_t cell, int k) {
    const int loop = space_.loop_of(cell, first_added + k) - own_size_;
    if (numbers[loop] == untied) {
      numbers[loop] = static_cast<int>(tied_loops_.size());
      tied_loops_.push_back(loop);
    }
    return numbers[loop];
  };
  std::vector<SparseCholesky::Coupling> couplings;
  for (size_t c = 0; c < space_.mesh().cells.size(); ++c) {
    const Cell& cell = space_.mesh().cells[c];
    const double side = cell.longest_side();
    if (side * side <= 7 * cell.straight_area()) continue;
    for (int i = 1; i < added_per_cell; ++i) {
      for (int j = 0; j < i; ++j) {
        if (space_.sign_of(c, first_added + i) * space_.sign_of(c, first_added + j) == 0) continue;
        const int row = number_of(c, i);
        couplings.emplace_back(row, number_of(c, j));
        ties_.push_back({c, i * (i + 1) / 2 + j, 0});
      }
    }
  }
  tied_.analyze(static_cast<int>(tied_loops_.size()), couplings);
  for (size_t k = 0; k < ties_.size(); ++k) ties_[k].slot = tied_.slot(couplings[k].first, couplings[k].second);
  tied_values_.resize(tied_loops_.size());
}

void EnrichedSpace::linearize(const Loops& mmf) {
  stiffness_.couple(network_.interface_segments());
  drop_.setZero(space_.size());
  vectorized([&] {
    for (size_t batch = 0; batch < space_.saturating_batches(); ++batch) {
      Space::PointVectors field = space_.turned(batch, corrected_);
      for (int q = 0; q < Space::point_count; ++q) {
        const Reluctivity reluctivity = space_.laws_of(batch).at(field[q]).reluctivity;
        iron_metrics_[batch][q] = Metric(space_.point_map(batch, q), reluctivity, field[q]);
        field[q] = space_.point_map(batch, q).volume * reluctivity.secant * field[q];
      }
      space_.add_derivative(batch, field, drop_);
      space_.write_block(batch, iron_metrics_[batch], 0, first_added, network_.tangent().matrix().block_of(batch));
    }
  });
  stiffness_.add_drop(corrected_, drop_);
  residual_ = mmf - drop_;
}

void EnrichedSpace::factorize_added() {
  const std::span<double> values = tied_.values();
  std::ranges::fill(values, 0);
  diagonal_.setZero(space_.size());
  vectorized([&] {
    auto tie = ties_.begin();
    for (size_t batch = 0; batch < space_.batch_count(); ++batch) {
      std::array<Lanes, added_per_cell*(added_per_cell + 1) / 2> block;
      const Space::Metrics& metrics =
          batch < space_.saturating_batches() ? iron_metrics_[batch] : stiffness_.metrics_of(batch);
      space_.write_block(batch, metrics, first_added, Space::cell_size, block.data());
      for (int k = 0; k < added_per_cell; ++k) {
        for (int lane = 0; lane < lane_count; ++lane)
          diagonal_[space_.loops_of(batch).indices[first_added + k][lane]] += block[k * (k + 3) / 2][lane];
      }
      for (; tie != ties_.end() && tie->cell / lane_count == batch; ++tie)
        values[tie->slot] += block[tie->entry][static_cast<int>(tie->cell % lane_count)];
    }
    for (const auto& nitsche : stiffness_.nitsche_blocks()) {
      for (int k = 0; k < nitsche.size; ++k) {
        if (nitsche.indices[k] >= own_size_) diagonal_[nitsche.indices[k]] += std::abs(nitsche.entry(k, k));
      }
    }
  });
  for (int k = 0; k < tied_.size(); ++k) values[tied_.diagonal_slot(k)] += diagonal_[own_size_ + tied_loops_[k]];
  // A sum of positive definite blocks; if rounding spoils it, the estimate is not finite and says so.
  tied_.factorize();
}

void EnrichedSpace::find_drop(const Loops& flux, Loops& drop) const {
  drop.setZero(flux.size());
  vectorized([&] {
    for (size_t batch = 0; batch < space_.saturating_batches(); ++batch)
      space_.add_drop(batch, iron_metrics_[batch], flux, drop);
  });
  stiffness_.add_drop(flux, drop);
}

void EnrichedSpace::respond_in_added(Eigen::Ref<Loops> mmf) {
  for (size_t k = 0; k < tied_loops_.size(); ++k) tied_values_[k] = mmf[tied_loops_[k]];
  mmf.array() /= diagonal_.tail(added_size_).array();
  tied_.solve(tied_values_);
  for (size_t k = 0; k < tied_loops_.size(); ++k) mmf[tied_loops_[k]] = tied_values_[k];
}

void EnrichedSpace::precondition(const Loops& mmf, Loops& flux) {
  flux = mmf;
  respond_in_added(flux.tail(added_size_));
  network_.tangent().solve(flux.data());
}

void EnrichedSpace::correct(const Loops& mmf, Precision precision) {
  corrected_.setZero(space_.size());
  corrected_.head(own_size_) = network_.flux();
  linearize(mmf);
  factorize_added();
  // The network's own tangent, from other quadrature points of a curve's knee, would be a poor guide to this one.
  const bool is_regular =
      space_.saturating_batches() == 0 ? network_.state().linearize(0) : network_.tangent().factorize();
  if (!is_regular) residual_.setConstant(std::numeric_limits<double>::quiet_NaN());

  // Conjugate gradients. The modes that cross a sliding interface converge last, and a force depends on them.
  const double enough =
      std::array{stiffness_.nitsche_blocks().empty() ? 1e-2 : 1e-3, 1e-7, 1e-16}[static_cast<size_t>(precision)];
  constexpr int most_steps = 60;
  cg_residual_ = residual_;
  correction_.setZero(space_.size());
  precondition(cg_residual_, heading_);
  const double first = cg_residual_.dot(heading_);
  double now = first;
  for (int step = 0; step < most_steps && now > enough * first; ++step) {
    find_drop(heading_, drop_);
    const double stride = now / heading_.dot(drop_);
    correction_ += stride * heading_;
    cg_residual_ -= stride * drop_;
    precondition(cg_residual_, response_);
    const double before = std::exchange(now, cg_residual_.dot(response_));
    heading_ = response_ + now / before * heading_;
  }
  corrected_ += correction_;
}

double EnrichedSpace::find_sensitivity(Loops& derivative) {
  response_.setZero(space_.size());
  response_.head(own_size_) = derivative.head(own_size_);
  network_.tangent().solve(response_.data());
  const double product = response_.head(own_size_).dot(derivative.head(own_size_));
  find_drop(response_, drop_);
  derivative = (derivative - drop_).tail(added_size_).eval();
  return product;
}

std::vector<double> EnrichedSpace::sums_by_cell(const Loops& values) const {
  std::vector<double> sums(space_.mesh().cells.size());
  for (size_t c = 0; c < sums.size(); ++c) {
    for (int k = first_added; k < Space::cell_size; ++k) {
      const double share = k + 1 < Space::cell_size ? 0.5 : 1;  // a side has two cells
      if (space_.sign_of(c, k) != 0) sums[c] += share * values[space_.loop_of(c, k) - own_size_];
    }
  }
  return sums;
}

}  // namespace emnet
