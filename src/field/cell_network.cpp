#include "field/cell_network.hpp"

namespace emnet {
namespace {

/// Calls `visit(i, j)` for i <= j.
template <class Visit>
void for_each_pair(int size, Visit visit) {
  for (int j = 0; j < size; ++j) {
    for (int i = 0; i <= j; ++i) visit(i, j);
  }
}

/// Where a seam or a small ring makes two of a block's loops one, their entry stands on the diagonal twice.
template <size_t Size>
double share_of(const std::array<int, Size>& indices, int i, int j) {
  return i != j && indices[i] == indices[j] ? 2 : 1;
}

template <class Vector>
auto as_span(Vector& vector) {
  return std::span(vector.data(), static_cast<size_t>(vector.size()));
}

}  // namespace

CellNetwork::CellNetwork(const Mesh& mesh) : space_(mesh), flux_(Loops::Zero(space_.size())) {
  for (int cell = 0; cell < std::ssize(mesh.cells); ++cell) {
    if (const BhCurve* curve = space_.curve_of(cell))
      saturating_.push_back({cell, curve, {}, Space::Turned::Zero(), Space::Turned::Zero()});
  }
}

void CellNetwork::load(std::span<const double> offsets, std::span<const double> currents) {
  if (!std::ranges::equal(offsets, offsets_)) connect(offsets);
  mmf_ = space_.mmf(currents);
  if (mmf_.isZero(0)) flux_.setZero();
}

void CellNetwork::connect(std::span<const double> offsets) {
  offsets_.assign(offsets.begin(), offsets.end());
  factorized_ = false;
  segments_ = find_gap_segments(space_.mesh(), offsets);
  std::vector<GapBlock<network_order>> gaps;
  gaps.reserve(segments_.size());
  for (const GapSegment& segment : segments_) gaps.emplace_back(space_, segment);

  const size_t cell_count = space_.mesh().cells.size();
  std::vector<SparseCholesky::Coupling> couplings;
  for (size_t cell = 0; cell < cell_count; ++cell) {
    const Space::CellLoops& loops = space_.loops_of(cell);
    for_each_pair(Space::cell_size, [&](int i, int j) {
      if (i != j && loops.signs[i] * loops.signs[j] != 0) couplings.emplace_back(loops.indices[i], loops.indices[j]);
    });
  }
  for (const auto& gap : gaps) {
    for_each_pair(gap.size, [&](int i, int j) {
      if (gap.reluctance(i, j) != 0) couplings.emplace_back(gap.indices[i], gap.indices[j]);
    });
  }
  matrix_.analyze(space_.size(), couplings);

  linear_values_.assign(matrix_.values().size(), 0);
  for (const auto& gap : gaps) {
    for_each_pair(gap.size, [&](int i, int j) {
      if (gap.reluctance(i, j) == 0) return;
      linear_values_[matrix_.slot(gap.indices[i], gap.indices[j])] +=
          share_of(gap.indices, i, j) * gap.reluctance(i, j);
    });
  }
  auto saturating = saturating_.begin();
  for (size_t cell = 0; cell < cell_count; ++cell) {
    const Space::CellLoops& loops = space_.loops_of(cell);
    const auto slot_of = [&](int i, int j) {
      return loops.signs[i] * loops.signs[j] == 0 ? 0 : matrix_.slot(loops.indices[i], loops.indices[j]);
    };
    if (space_.curve_of(cell) != nullptr) {
      int* slot = (saturating++)->slots.data();
      for_each_pair(Space::cell_size, [&](int i, int j) { *slot++ = slot_of(i, j); });
      continue;
    }
    const Space::Block block = space_.reluctance(cell, Space::Turned::Zero());
    for_each_pair(Space::cell_size, [&](int i, int j) {
      linear_values_[slot_of(i, j)] += share_of(loops.indices, i, j) * loops.signs[i] * loops.signs[j] * block(i, j);
    });
  }
}

void CellNetwork::add_block(const SaturatingCell& cell, const Space::Block& block) {
  const std::span<double> values = matrix_.values();
  const Space::CellLoops& loops = space_.loops_of(cell.cell);
  const int* slot = cell.slots.data();
  for_each_pair(Space::cell_size, [&](int i, int j) {
    values[*slot++] += share_of(loops.indices, i, j) * loops.signs[i] * loops.signs[j] * block(i, j);
  });
}

bool CellNetwork::linearize(bool frozen) {
  if (factorized_ && saturating_.empty()) return true;
  std::ranges::copy(linear_values_, matrix_.values().begin());
  for (const SaturatingCell& cell : saturating_)
    add_block(cell, space_.reluctance(cell.cell, space_.turned(cell.cell, flux_), frozen));
  factorized_ = matrix_.factorize();
  return factorized_;
}

SecantNetwork CellNetwork::secant_network() {
  const auto read_tubes = [this](std::vector<SecantNetwork::Tube>& tubes) {
    for (const SaturatingCell& cell : saturating_) {
      const Space::Turned turned = space_.turned(cell.cell, flux_);
      for (int q = 0; q < Space::sample_count; ++q) {
        const double b = turned.col(q).norm();
        tubes.push_back({b, secant_reluctivity(cell.curve->at(b), b)});
      }
    }
  };
  return {read_tubes, [this](std::span<const double> reluctivities) { return relax_with(reluctivities); }};
}

bool CellNetwork::relax_with(std::span<const double> reluctivities) {
  std::ranges::copy(linear_values_, matrix_.values().begin());
  const double* next = reluctivities.data();
  for (const SaturatingCell& cell : saturating_) {
    std::array<Eigen::Matrix2d, Space::sample_count> held;
    for (Eigen::Matrix2d& reluctivity : held) reluctivity = *next++ * Eigen::Matrix2d::Identity();
    add_block(cell, space_.reluctance(cell.cell, held));
  }
  Loops excess = -mmf_;
  matrix_.multiply_add(matrix_.values(), as_span(flux_), as_span(excess));
  step_.resize(flux_.size());
  // The next update of the permeabilities, if there are any, carries on from here.
  const double reduction = saturating_.empty() ? 1e-6 : 1e-3;
  const bool settled = over_relaxation_.solve(matrix_, as_span(excess), as_span(step_), reduction);
  flux_ -= step_;
  return settled;
}

Loops CellNetwork::times_linear_part(const Loops& flux) const {
  Loops product = Loops::Zero(flux.size());
  matrix_.multiply_add(linear_values_, as_span(flux), as_span(product));
  return product;
}

std::optional<ConvexNetwork::Step> CellNetwork::plan_step(bool refresh) {
  if (refresh && !linearize(false)) return std::nullopt;
  start_ = flux_;
  const Loops linear_drop = times_linear_part(flux_);
  Loops gradient = linear_drop - mmf_;
  Step step{0, 0, linear_drop.dot(flux_), true};
  for (SaturatingCell& cell : saturating_) {
    cell.start = space_.turned(cell.cell, flux_);
    Space::Turned field;
    for (int q = 0; q < Space::sample_count; ++q) {
      const double b = cell.start.col(q).norm();
      const BhState state = cell.curve->at(b);
      const double volume = space_.sample(cell.cell, q).volume;
      field.col(q) = volume * secant_reluctivity(state, b) * cell.start.col(q);
      step.energy += volume * state.energy;
      step.scale += volume * state.h * b;
    }
    space_.add_derivative(cell.cell, field, gradient);
  }

  step_ = -gradient;
  respond(step_);
  step.decrement = -gradient.dot(step_);
  linear_slope_ = (linear_drop - mmf_).dot(step_);
  linear_curvature_ = times_linear_part(step_).dot(step_);
  for (SaturatingCell& cell : saturating_) cell.step = space_.turned(cell.cell, step_);
  return step;
}

ConvexNetwork::Trial CellNetwork::move_to(double fraction) {
  flux_ = start_ + fraction * step_;
  Trial trial{fraction * (linear_slope_ + fraction * linear_curvature_ / 2),
              linear_slope_ + fraction * linear_curvature_};
  for (const SaturatingCell& cell : saturating_) {
    for (int q = 0; q < Space::sample_count; ++q) {
      const Eigen::Vector2d turned = cell.start.col(q) + fraction * cell.step.col(q);
      const double b = turned.norm();
      const BhState state = cell.curve->at(b);
      const double volume = space_.sample(cell.cell, q).volume;
      trial.energy += volume * state.energy;
      trial.slope += volume * secant_reluctivity(state, b) * turned.dot(cell.step.col(q));
    }
  }
  return trial;
}

double CellNetwork::coenergy() const {
  double energy = space_.magnet_energy() + times_linear_part(flux_).dot(flux_) / 2;
  for (const SaturatingCell& cell : saturating_) {
    const Space::Turned turned = space_.turned(cell.cell, flux_);
    for (int q = 0; q < Space::sample_count; ++q)
      energy += space_.sample(cell.cell, q).volume * cell.curve->at(turned.col(q).norm()).energy;
  }
  return mmf_.dot(flux_) - energy;
}

bool CellNetwork::find_coil_response(CoilResponse& response) {
  const std::vector<Loops>& windings = space_.windings();
  const size_t coils = windings.size();
  for (const bool frozen : {false, true}) {
    if (frozen && coils > 0 && !linearize(true)) return false;
    for (size_t driven = 0; driven < coils; ++driven) {
      Loops flux = windings[driven];
      respond(flux);
      for (size_t linked = 0; linked < coils; ++linked) {
        (frozen ? response.apparent : response.incremental)[linked * coils + driven] = windings[linked].dot(flux);
      }
      if (frozen) response.magnet_linkage[driven] = space_.magnet_mmf().dot(flux);  // by reciprocity
    }
  }
  return true;
}

}  // namespace emnet
