#pragma once

#include "elements/fem3d/potential_space.hpp"
#include "solver/linalg/buffer.hpp"
#include "solver/linalg/parallel_loops.hpp"

namespace emnet {

/// A loop over cells gives a thread about this many at a time: some tens of microseconds.
inline constexpr int cells_per_task = 32;

/// What each cell adds to a vector over the unknowns. Threads may set different cells at once, and the sum does not
/// depend on which thread took which.
class CellLoads {
 public:
  /// The space must outlive it.
  explicit CellLoads(const PotentialSpace& space) : space_(&space), is_set_(space.cell_count()) {
    values_.make_room(space.first_place_of(space.cell_count()));
  }

  void set(int cell, const Cube& coefficients) {
    double* own = values_.data() + space_->first_place_of(cell);
    std::fill_n(own, space_->unknowns_of(cell).size(), 0);
    for (const PotentialSpace::Term& term : space_->terms_of(cell))
      own[term.place] += term.weight * coefficients[term.mode];
    is_set_[cell] = 1;
  }

  /// Adds the cells that are set, and forgets them.
  void move_into(Potentials& sums) {
    for (int cell = 0; cell < space_->cell_count(); ++cell) {
      if (std::exchange(is_set_[cell], 0) == 0) continue;
      const double* next = values_.data() + space_->first_place_of(cell);
      for (const int unknown : space_->unknowns_of(cell)) sums[unknown] += *next++;
    }
  }

  Potentials take_sum() {
    Potentials sums = Potentials::Zero(space_->size());
    move_into(sums);
    return sums;
  }

 private:
  const PotentialSpace* space_;
  Buffer<double> values_;
  std::vector<uint8_t> is_set_;
};

}  // namespace emnet
