#include "studies/transient/signal_board.hpp"

#include <algorithm>
#include <utility>

namespace emnet {

SignalBoard::SignalBoard(const Simulation& simulation)
    : simulation_(simulation),
      settings_(simulation.settings),
      variables_(simulation.variables.count),
      controllers_(simulation.signals.size()) {
  for (const Motion& motion : simulation.motions) settings_.push_back({motion.parameter, 0});
}

void SignalBoard::set_motion(double time, Eigen::VectorXd& speeds, FieldSample& field) {
  const VariableIndices& at = simulation_.variables;
  bool moved = parameters_.empty();
  for (int m = 0; m < speeds.size(); ++m) {
    double& position = settings_[simulation_.settings.size() + m].value;
    const double before = std::exchange(position, field.positions[m] / simulation_.motions[m].unit);
    moved = moved || position != before;
    variables_[at.speeds + m] = speeds[m];
  }
  if (moved) {
    simulation_.model->parameters().evaluate(settings_, {}, parameters_);
    std::ranges::copy(parameters_, variables_.begin());
  }
  time_ = time;
  variables_[at.time] = time;
  for (size_t s = 0; s < controllers_.size(); ++s) variables_[at.signals + s] = controllers_[s].output;
  for (const int variable : simulation_.before_coils) variables_[variable] = read(*simulation_.source_of(variable));

  for (int m = 0; m < speeds.size(); ++m) speeds[m] = variables_[at.speeds + m].value;
  for (int c = 0; c < field.currents.size(); ++c) {
    const Feed& feed = simulation_.feeds[c];
    if (feed.kind == Feed::Kind::current) field.currents[c] = read(feed.source);
    if (feed.kind == Feed::Kind::formula) {
      field.currents[c] = simulation_.model->coils()[c].current.evaluate(variables_).value;
    }
  }
}

void SignalBoard::set_coils(const FieldSample& field) {
  for (int c = 0; c < field.currents.size(); ++c) {
    variables_[simulation_.variables.currents + c] = field.currents[c];
    variables_[simulation_.variables.linkages + c] = field.linkages[c];
  }
  for (const int variable : simulation_.after_coils) variables_[variable] = read(*simulation_.source_of(variable));
}

double SignalBoard::next_sample(size_t signal) const {
  const std::optional<Pid>& pid = simulation_.signals[signal].pid;
  return pid ? pid->next_sample(controllers_[signal]) : std::numeric_limits<double>::infinity();
}

void SignalBoard::sample(size_t signal) {
  const Pid& pid = *simulation_.signals[signal].pid;
  pid.sample(read(pid.error), read(pid.offset), controllers_[signal]);
}

}  // namespace emnet
