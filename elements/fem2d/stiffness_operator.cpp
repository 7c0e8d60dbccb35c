#include "elements/fem2d/stiffness_operator.hpp"

namespace emnet {

template <int Order>
StiffnessOperator<Order>::StiffnessOperator(const Mesh& mesh)
    : space_(mesh), first_batch_(space_.saturating_batches()) {
  metrics_.make_room(space_.batch_count() - first_batch_);
  vectorized([&] {
    for (size_t batch = first_batch_; batch < space_.batch_count(); ++batch)
      metrics_[batch - first_batch_] = space_.linear_metrics(batch);
  });
}

template <int Order>
void StiffnessOperator<Order>::add_drop(const Loops& flux, Loops& drop) const {
  vectorized([&] {
    for (size_t batch = first_batch_, end = space_.batch_count(); batch < end; ++batch)
      space_.add_drop(batch, metrics_of(batch), flux, drop);
    for (const NitscheBlock<Order>& block : nitsche_blocks_) block.add_drop(flux, drop);
  });
}

template class StiffnessOperator<network_order>;
template class StiffnessOperator<network_order + 1>;

}  // namespace emnet
