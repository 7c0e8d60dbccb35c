#include "elements/fem2d/cell_network.hpp"

namespace emnet {
namespace {

constexpr double never = std::numeric_limits<double>::infinity();
constexpr int gap_size = NitscheBlock<network_order>::size;
static_assert(gap_size <= BlockPattern::largest_block);
constexpr int entries_per_gap = gap_size * (gap_size + 1) / 2;

}  // namespace

CellNetwork::CellNetwork(const Mesh& mesh)
    : space_(mesh),
      linear_metrics_(space_.batch_count() - space_.saturating_batches()),
      saturations_(space_.saturating_batches()),
      drift_(never),
      flux_(Loops::Zero(space_.size())) {
  const size_t segments = mesh.interface_side_count() + 2 * mesh.interfaces.size();  // at most
  values_.reserve(space_.batch_count() * entries_per_cell + segments * entries_per_gap / lane_count + 1);
  values_.resize(space_.batch_count() * entries_per_cell);
  vectorized([&] {
    for (size_t k = 0, batch = saturations_.size(); k < linear_metrics_.size(); ++k, ++batch) {
      linear_metrics_[k] = space_.linear_metrics(batch);
      space_.write_block(batch, linear_metrics_[k], 0, Space::cell_size, &values_[batch * entries_per_cell]);
    }
  });
  pattern_.reset(space_.size(), mesh.corner_count);
  for (size_t cell = 0; cell < mesh.cells.size(); ++cell) {
    std::array<int, Space::cell_size> loops{};
    for (int k = 0; k < Space::cell_size; ++k)
      loops[k] = space_.sign_of(cell, k) == 0 ? BlockPattern::dirichlet : space_.loop_of(cell, k);
    const size_t first_value = cell / lane_count * lane_count * entries_per_cell + cell % lane_count;
    pattern_.add(loops, static_cast<int>(first_value), lane_count, cell < mesh.saturating_count);
  }
}

void CellNetwork::take_over(CellNetwork& other) {
  flux_ = std::move(other.flux_);
  factors_ = std::move(other.factors_);
  factors_.forget_condensed();
  is_analyzed_ = other.is_analyzed_;
  segments_ = std::move(other.segments_);
}

void CellNetwork::start_from(const Loops& flux) {
  flux_ = flux;
  is_read_ = false;
  if (!saturations_.empty()) drift_ = never;
}

void CellNetwork::load(std::span<const double> offsets, std::span<const double> currents) {
  if (!std::ranges::equal(offsets, offsets_)) connect(offsets);
  space_.find_mmf(currents, mmf_);
  if (mmf_.isZero(0)) start_from(mmf_);
}

void CellNetwork::connect(std::span<const double> offsets) {
  offsets_.assign(offsets.begin(), offsets.end());
  drift_ = never;
  is_read_ = false;
  const std::vector<InterfaceSegment> before =
      std::exchange(segments_, find_interface_segments(space_.mesh(), offsets));
  is_analyzed_ =
      is_analyzed_ && std::ranges::equal(before, segments_, {}, &InterfaceSegment::cells, &InterfaceSegment::cells);
  find_nitsche_blocks(space_, segments_, nitsche_blocks_);

  pattern_.keep_first(space_.mesh().cells.size());
  const size_t cell_values = space_.batch_count() * entries_per_cell;
  values_.resize(cell_values + nitsche_blocks_.size() * entries_per_gap / lane_count + 1);
  double* const all = numbers_of(values_.data());
  double* next = all + cell_values * lane_count;
  for (size_t g = 0; g < nitsche_blocks_.size(); ++g) {
    std::array<int, gap_size> loops = nitsche_blocks_[g].indices;
    for (int k = 0; k < gap_size; ++k) {
      if (space_.sign_of(segments_[g].cells[k / Space::cell_size], k % Space::cell_size) == 0)
        loops[k] = BlockPattern::dirichlet;
    }
    pattern_.add(loops, static_cast<int>(next - all + g * entries_per_gap), 1, false);
  }
  vectorized([&] {
    for (const NitscheBlock<network_order>& gap : nitsche_blocks_) {
      for (int i = 0; i < gap_size; ++i) {
        for (int j = 0; j <= i; ++j) *next++ = gap.entry(i, j);
      }
    }
  });
  factors_.forget_condensed();
}

void CellNetwork::find_linear_drop(const Loops& flux, Loops& drop) const {
  drop.setZero(flux.size());
  vectorized([&] {
    for (size_t k = 0; k < linear_metrics_.size(); ++k)
      space_.add_drop(saturations_.size() + k, linear_metrics_[k], flux, drop);
    for (const NitscheBlock<network_order>& gap : nitsche_blocks_) gap.add_drop(flux, drop);
  });
}

void CellNetwork::read_fluxes() {
  find_linear_drop(flux_, linear_drop_);
  vectorized([&] {
    for (size_t batch = 0; batch < saturations_.size(); ++batch) {
      saturations_[batch].start = space_.turned(batch, flux_);
      saturations_[batch].step.fill({0, 0});
    }
  });
  fraction_ = 0;
  evaluate_iron();
  is_read_ = true;
}

/// Makes the present fluxes the start of the next step.
void CellNetwork::settle() {
  if (!is_read_) read_fluxes();
  if (fraction_ == 0) return;
  linear_drop_ += fraction_ * step_drop_;
  vectorized([&] {
    for (Saturation& own : saturations_) {
      for (int q = 0; q < Space::point_count; ++q) own.start[q] = own.start[q] + fraction_ * own.step[q];
    }
  });
  fraction_ = 0;
}

void CellNetwork::evaluate_iron() {
  vectorized([&] {
    Lanes energy = 0;
    Lanes scale = 0;
    Lanes slope = 0;
    for (size_t batch = 0; batch < saturations_.size(); ++batch) {
      Saturation& own = saturations_[batch];
      for (int q = 0; q < Space::point_count; ++q) {
        const LanePoint turned = own.start[q] + fraction_ * own.step[q];
        const CellLaws::State state = space_.laws_of(batch).at(turned);
        const Lanes& volume = space_.point_map(batch, q).volume;
        own.reluctivities[q] = state.reluctivity;
        energy += volume * state.energy;
        scale += volume * state.reluctivity.secant * dot(turned, turned);
        slope += volume * state.reluctivity.secant * dot(turned, own.step[q]);
      }
    }
    iron_energy_ = energy.sum();
    iron_scale_ = scale.sum();
    iron_slope_ = slope.sum();
  });
}

template <class ReluctivityOf>
void CellNetwork::write_saturating_blocks(const ReluctivityOf& reluctivity_of) {
  vectorized([&] {
    for (size_t batch = 0; batch < saturations_.size(); ++batch) {
      Space::Metrics metrics;
      for (int q = 0; q < Space::point_count; ++q)
        metrics[q] = Metric(space_.point_map(batch, q), reluctivity_of(batch, q), saturations_[batch].start[q]);
      space_.write_block(batch, metrics, 0, Space::cell_size, &values_[batch * entries_per_cell]);
    }
  });
}

const double* CellNetwork::values_with(std::span<const Lanes> reluctivities) {
  settle();
  write_saturating_blocks(
      [&](size_t batch, int q) { return Reluctivity{reluctivities[batch * Space::point_count + q]}; });
  return numbers_of(values_.data());
}

bool CellNetwork::factorize_blocks() {
  if (!is_analyzed_) {
    factors_.analyze(pattern_);
    is_analyzed_ = true;
  }
  drift_ = never;
  return factors_.factorize(numbers_of(values_.data()));
}

/// With the curves' slopes at the start of the step, or with `frozen` permeabilities.
bool CellNetwork::factorize(bool frozen) {
  write_saturating_blocks([&](size_t batch, int q) {
    const Reluctivity& own = saturations_[batch].reluctivities[q];
    return Reluctivity{own.secant, frozen ? 0 : own.bend};
  });
  const bool is_regular = factorize_blocks();
  if (is_regular && !frozen) drift_ = 0;
  return is_regular;
}

bool CellNetwork::linearize(double drift) {
  settle();
  return drift_ <= drift || factorize(false);
}

std::optional<ConvexNetwork::Step> CellNetwork::plan_step(bool refresh) {
  settle();
  if (refresh && !linearize(0)) return std::nullopt;
  gradient_ = linear_drop_ - mmf_;
  vectorized([&] {
    for (size_t batch = 0; batch < saturations_.size(); ++batch) {
      const Saturation& own = saturations_[batch];
      Space::PointVectors field;
      for (int q = 0; q < Space::point_count; ++q) {
        field[q] = space_.point_map(batch, q).volume *
                   (is_held_back_ ? own.reluctivities[q].field_beyond(own.start[q], own.step[q])
                                  : own.reluctivities[q].secant * own.start[q]);
      }
      space_.add_derivative(batch, field, gradient_);
    }
  });
  step_ = -gradient_;
  factors_.solve(step_.data());
  step_drop_.resize(0);
  const Step step{iron_energy_, -gradient_.dot(step_), iron_scale_ + linear_drop_.dot(flux_), true};
  step_size_ = saturations_.empty() ? 0 : residual_of(step);
  return step;
}

ConvexNetwork::Trial CellNetwork::move_to(double fraction) {
  if (step_drop_.size() == 0) {
    find_linear_drop(step_, step_drop_);
    linear_slope_ = (linear_drop_ - mmf_).dot(step_);
    linear_curvature_ = step_drop_.dot(step_);
    vectorized([&] {
      for (size_t batch = 0; batch < saturations_.size(); ++batch)
        saturations_[batch].step = space_.turned(batch, step_);
    });
    drift_ += step_size_;
  }
  flux_ += (fraction - fraction_) * step_;
  fraction_ = fraction;
  evaluate_iron();
  return {iron_energy_ + fraction * (linear_slope_ + fraction * linear_curvature_ / 2),
          iron_slope_ + linear_slope_ + fraction * linear_curvature_};
}

double CellNetwork::coenergy() {
  if (mmf_.isZero(0) && space_.magnet_energy() == 0) return 0;  // and not that of the least B that a law is asked for
  settle();
  return mmf_.dot(flux_) - space_.magnet_energy() - space_.applied_coenergy() - linear_drop_.dot(flux_) / 2 -
         iron_energy_;
}

bool CellNetwork::find_coil_response(CoilResponse& response) {
  const size_t coils = space_.windings().size();
  if (coils == 0) return true;
  std::vector<const double*> sources;
  for (const Loops& winding : space_.windings()) sources.push_back(winding.data());
  factors_.inverse_products(sources, response.incremental);

  settle();
  if (!saturations_.empty() && !factorize(true)) return false;
  if (space_.has_magnet_mmf()) sources.push_back(space_.magnet_mmf().data());
  std::vector<double> products(sources.size() * sources.size());
  factors_.inverse_products(sources, products);
  for (size_t coil = 0; coil < coils; ++coil) {
    std::copy_n(&products[coil * sources.size()], coils, &response.apparent[coil * coils]);
    response.magnet_linkage[coil] = sources.size() > coils ? products[coil * sources.size() + coils] : 0;
  }
  return true;
}

}  // namespace emnet
