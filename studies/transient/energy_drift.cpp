#include "studies/transient/energy_drift.hpp"

namespace emnet {

void EnergyDrift::measure() {
  const StepNodes& nodes = plant_.nodes();
  within_ = {};
  if (!has_magnets_ || nodes[0].field.positions == nodes.back().field.positions) return;
  for (int node = 0; node < Radau::nodes; ++node) {
    if (node == 0 && is_end_known_ && idle_.back().positions == nodes[0].field.positions) {
      idle_[0] = idle_.back();
      continue;
    }
    is_end_known_ = false;
    idle_[node] = nodes[node].field;
    if (!idle_[node].currents.isZero(0)) {
      idle_[node].currents.setZero();
      sampler_.solve(idle_[node]);
    }
    has_magnets_ = idle_[0].energy != 0;
    if (!has_magnets_) return;
  }
  is_end_known_ = true;

  const auto power = [&](const Radau::Weights& weights, const Radau::Weights& slopes) {
    double sum = 0;
    for (int k = 0; k < Radau::nodes; ++k) {
      for (int j = 1; j < Radau::nodes; ++j) {
        sum += weights[k] * slopes[j] * idle_[k].forces.dot(idle_[j].positions - idle_[0].positions);
      }
    }
    return sum;
  };
  for (int node = 1; node < Radau::nodes; ++node) {
    within_[node] = idle_[node].energy - idle_[0].energy + Radau::integrate(Radau::share_of(node), power);
  }
}

double EnergyDrift::at(double share) const {
  const Radau::Weights weights = Radau::weights_at(share);
  double drift = before_;
  for (int node = 1; node < Radau::nodes; ++node) drift += weights[node] * within_[node];
  return drift;
}

void EnergyDrift::add_jump(double jump) {
  before_ += jump;
  is_end_known_ = false;
}

}  // namespace emnet
