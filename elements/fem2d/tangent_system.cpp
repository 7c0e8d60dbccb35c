#include "elements/fem2d/tangent_system.hpp"

namespace emnet {

TangentSystem::TangentSystem(const StiffnessOperator<network_order>& stiffness, std::unique_ptr<LinearSolver> solver)
    : stiffness_(stiffness), matrix_(stiffness.space()), solver_(std::move(solver)) {
  const CellMatrix::Space& space = stiffness.space();
  vectorized([&] {
    for (size_t batch = space.saturating_batches(); batch < space.batch_count(); ++batch)
      space.write_block(batch, stiffness.metrics_of(batch), 0, CellMatrix::Space::cell_size, matrix_.block_of(batch));
  });
}

void TangentSystem::take_over(TangentSystem& other) {
  std::swap(solver_, other.solver_);
  solver_->forget_condensed();
  is_analyzed_ = std::exchange(other.is_analyzed_, false);
  facing_cells_ = std::move(other.facing_cells_);
}

void TangentSystem::couple(std::span<const InterfaceSegment> segments) {
  if (!std::ranges::equal(facing_cells_, segments, {}, {}, &InterfaceSegment::cells)) {
    facing_cells_.resize(segments.size());
    std::ranges::transform(segments, facing_cells_.begin(), &InterfaceSegment::cells);
    is_analyzed_ = false;
  }
  matrix_.set_interface_blocks(segments, stiffness_.nitsche_blocks());
  solver_->forget_condensed();
  mark_out_of_date();
}

bool TangentSystem::factorize() {
  if (!is_analyzed_) {
    solver_->analyze(matrix_.pattern());
    is_analyzed_ = true;
  }
  mark_out_of_date();
  return solver_->factorize(matrix_.values());
}

}  // namespace emnet
