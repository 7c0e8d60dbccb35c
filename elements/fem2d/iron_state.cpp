#include "elements/fem2d/iron_state.hpp"

namespace emnet {

void IronState::start_at(const Loops& flux) {
  vectorized([&] {
    for (size_t batch = 0; batch < batches_.size(); ++batch) {
      batches_[batch].start = space_.turned(batch, flux);
      batches_[batch].step.fill({0, 0});
    }
  });
  evaluate(0);
}

void IronState::set_step(const Loops& step) {
  vectorized([&] {
    for (size_t batch = 0; batch < batches_.size(); ++batch) batches_[batch].step = space_.turned(batch, step);
  });
}

void IronState::evaluate(double fraction) {
  vectorized([&] {
    Lanes energy = 0;
    Lanes scale = 0;
    Lanes slope = 0;
    for (size_t batch = 0; batch < batches_.size(); ++batch) {
      Batch& own = batches_[batch];
      for (int q = 0; q < Space::point_count; ++q) {
        const LanePoint turned = own.start[q] + fraction * own.step[q];
        const CellLaws::State state = space_.laws_of(batch).at(turned);
        const Lanes& volume = space_.point_map(batch, q).volume;
        own.reluctivities[q] = state.reluctivity;
        energy += volume * state.energy;
        scale += volume * state.reluctivity.secant * dot(turned, turned);
        slope += volume * state.reluctivity.secant * dot(turned, own.step[q]);
      }
    }
    totals_ = {energy.sum(), scale.sum(), slope.sum()};
  });
}

void IronState::advance(double fraction) {
  vectorized([&] {
    for (Batch& own : batches_) {
      for (int q = 0; q < Space::point_count; ++q) own.start[q] = own.start[q] + fraction * own.step[q];
    }
  });
}

template <class FieldAt>
void IronState::add_field(const FieldAt& field_at, Loops& drop) const {
  vectorized([&] {
    for (size_t batch = 0; batch < batches_.size(); ++batch) {
      Space::PointVectors field;
      for (int q = 0; q < Space::point_count; ++q)
        field[q] = space_.point_map(batch, q).volume * field_at(batches_[batch], q);
      space_.add_derivative(batch, field, drop);
    }
  });
}

void IronState::add_drop(Loops& drop) const {
  add_field([](const Batch& own, int q) { return own.reluctivities[q].secant * own.start[q]; }, drop);
}

void IronState::add_linearized_drop(Loops& drop) const {
  add_field([](const Batch& own, int q) { return own.reluctivities[q].field_beyond(own.start[q], own.step[q]); }, drop);
}

template <class ReluctivityAt>
void IronState::write_blocks(const ReluctivityAt& reluctivity_at, CellMatrix& matrix) const {
  vectorized([&] {
    for (size_t batch = 0; batch < batches_.size(); ++batch) {
      const Batch& own = batches_[batch];
      Space::Metrics metrics;
      for (int q = 0; q < Space::point_count; ++q)
        metrics[q] = Metric(space_.point_map(batch, q), reluctivity_at(own, q), own.start[q]);
      space_.write_block(batch, metrics, 0, Space::cell_size, matrix.block_of(batch));
    }
  });
}

void IronState::write_tangent(CellMatrix& matrix) const {
  write_blocks([](const Batch& own, int q) { return own.reluctivities[q]; }, matrix);
}

void IronState::write_secant(CellMatrix& matrix) const {
  write_blocks([](const Batch& own, int q) { return Reluctivity{own.reluctivities[q].secant}; }, matrix);
}

}  // namespace emnet
