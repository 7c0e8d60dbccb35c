#include "studies/transient/mesh_keeper.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <utility>

namespace emnet {

MeshKeeper::MeshKeeper(const Simulation& simulation, Plant& plant, FieldSampler& sampler, double accuracy,
                       std::function<void(const std::string&)> warn)
    : simulation_(simulation), plant_(plant), sampler_(sampler), accuracy_(accuracy), warn_(std::move(warn)) {
  sampler.freeze_mesh(true);
}

std::shared_ptr<const ResultLayout> MeshKeeper::begin(RunState& state) {
  std::shared_ptr<const ResultLayout> layout = adapt(plant_.at_start().field, state.time);
  restart(state);
  return layout;
}

/// From the step's start, in the errors that a position may have.
double MeshKeeper::distance_to(const FieldSample& point) const {
  double distance = 0;
  for (int m = 0; m < point.positions.size(); ++m) {
    const double shift = point.positions[m] - plant_.at_start().field.positions[m];
    distance = std::max(distance, std::abs(shift) / simulation_.motions[m].length);
  }
  return distance / plant_.tolerances().relative();
}

std::shared_ptr<const ResultLayout> MeshKeeper::adapt(FieldSample point, double time) {
  const Results& results = sampler_.adapt_mesh(point);
  std::shared_ptr<const ResultLayout> layout = results.layout;
  if (shortfall_.empty() && !results.failure.empty()) {
    const double estimate = results.values[layout->handle_of({"accuracy", "estimate"})];
    if (!(estimate <= accuracy_)) shortfall_ = fmt::format("at {:g} s: {}", time, results.failure);
  }
  try {
    sampler_.solve_in_full(point);
  } catch (const MeshOutgrown&) {
    sampler_.accept_coarse_mesh(true);  // there is no better one
  }
  return layout;
}

bool MeshKeeper::reaches(FieldSample point) {
  try {
    sampler_.solve(point);
    return true;
  } catch (const MeshOutgrown&) {
    return false;
  }
}

void MeshKeeper::restart(RunState& state) {
  plant_.evaluate(0, state.time, state.z, ImplicitSystem::Effort::exact);
  plant_.take_linkages(state);
}

/// No mesh spans a position at which outlines meet or part. The bodies are put past it, by the error that they may
/// have.
void MeshKeeper::hop(FieldSample point, RunState& state) {
  constexpr int most_hops = 20;
  const Eigen::VectorXd& start = plant_.at_start().field.positions;
  if (const double distance = distance_to(point); distance > 0)
    point.positions = start + (point.positions - start) / distance;
  const StateLayout& layout = plant_.layout();
  for (int m = 0; m < layout.motions; ++m) {
    const Motion& motion = simulation_.motions[m];
    point.positions[m] = std::clamp(point.positions[m], motion.low, motion.high);
  }
  state.y.segment(layout.position(0), layout.motions) = point.positions;
  state.z.segment(layout.position(0), layout.motions) = point.positions;
  adapt(point, state.time);
  if (++hops_ < most_hops) return;
  sampler_.freeze_mesh(false);
  warn_(
      fmt::format("at {:g} s the motion needs a new mesh at every position, so that voltages and currents may be rough "
                  "from here on; "
                  "look for a body that touches or overlaps another part",
                  state.time));
}

MeshKeeper::Change MeshKeeper::replace(const MeshOutgrown& outgrown, RunState& state) {
  constexpr int changes_at_full_size = 3;
  constexpr int most_changes = 200;
  if (++changes_ > most_changes) throw SolveFailure(outgrown.what());
  const FieldSample start = plant_.at_start().field;
  FieldSample point = outgrown.point;
  if (!outgrown.is_reached) point.currents = start.currents;  // those of Newton's iterate may be wild
  const bool is_near = distance_to(point) <= 1;
  bool spans_step = false;
  try {
    // A point so near that the mesh cannot reach may have a hairline gap, which no mesh should be made for.
    if (outgrown.is_reached || !is_near) {
      adapt(point, state.time);
      spans_step = reaches(start);
    }
  } catch (const SolveFailure&) {  // a shorter step may never go there
    if (is_near) throw;
  } catch (const InputError&) {
    if (is_near) throw;
  }
  double shrink = changes_ > changes_at_full_size ? 0.5 : 1;
  if (!spans_step && is_near) {
    hop(point, state);
  } else if (!spans_step) {
    adapt(start, state.time);
    shrink = 0.25;
  }
  restart(state);
  return {shrink, plant_.at_start().field.energy - start.energy};
}

void MeshKeeper::note_step() {
  constexpr double some_length = 10;
  changes_ = 0;
  if (hops_ > 0 && distance_to(plant_.nodes().back().field) > some_length) hops_ = 0;
  sampler_.accept_coarse_mesh(false);
}

}  // namespace emnet
