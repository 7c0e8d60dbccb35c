#include "studies/transient/simulate.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <utility>

#include "base/core/profile.hpp"
#include "studies/transient/events.hpp"
#include "studies/transient/mesh_keeper.hpp"
#include "studies/transient/recorder.hpp"

namespace emnet {

/// Chooses the steps of one run.
class Run::Steps {
 public:
  Steps(const Simulation& simulation, const SolveOptions& options, const RunListener& listener)
      : simulation_(simulation),
        listener_(listener),
        interval_(simulation.interval.value_or(simulation.duration / 1000)),
        tolerance_(simulation.tolerance.value_or(simulation.model->is_drawn() ? options.accuracy / 100 : 1e-6)),
        longest_step_(std::min(10 * interval_, simulation.duration / 20)),
        jump_time_(1e-9 * simulation.duration),
        shortest_step_(1e-12 * simulation.duration),
        proposal_(std::max(1e-3 * longest_step_, shortest_step_)),
        sampler_(simulation, options, FieldSampler::Reach::whole_stroke),
        board_(simulation),
        plant_(simulation, sampler_, board_, tolerance_, longest_step_),
        radau_(plant_),
        dense_(plant_, sampler_, radau_),
        drift_(plant_, sampler_),
        events_(simulation, plant_, dense_, board_),
        meshes_(simulation, plant_, sampler_, options.accuracy, listener.warn),
        only_(options.only),
        warn_(listener.warn) {}

  double time() const { return state_.time; }
  const std::string& shortfall() const { return meshes_.shortfall(); }

  void to_the_end() {
    begin();
    while (!has_ended(state_.time)) take_step();
  }

  /// Only a step shows the voltages, so one is tried, and not taken.
  void report_start() {
    begin();
    recorder_->end_with_row_at(0);
    find_step();
    recorder_->commit();
  }

  void advance_to(double time) {
    events_.pause_at(time);
    recorder_->end_with_row_at(time);
    unchecked_steps_ = 0;
    last_checked_ = state_.time;
    events_.resume(state_);
    while (!has_ended(state_.time)) {
      const std::optional<Events::Found> found = take_step();
      if (!has_ended(state_.time)) continue;
      // What is due at a pause waits for the resumption, and so sees the sources as they are then.
      start_next_step(found, false);
      if (found) events_.pass(found, state_);
    }
  }

  /// Returns when and why the action has stopped early, or else nothing.
  template <class Action>
  std::string failure_of(const Action& action) {
    try {
      action();
      return {};
    } catch (const SolveFailure& failure) {
      return fmt::format("at {:g} s: {}", state_.time, failure.what());
    } catch (const InputError& error) {
      if (!recorder_ || error.file().empty()) throw;  // the listener's own faults have no place in the model
      return fmt::format("at {:g} s: {}", state_.time, error.what());
    }
  }

 private:
  struct Plan {
    double size, end;
  };

  /// A step whose equations are solved. If its error is within 1, its rows are drafted.
  struct Trial {
    double error;  // against what is allowed, and rising with the fourth power of the size
    int iterations;
    double end;
    std::optional<Events::Found> found;  // which cuts it short
  };

  void begin() {
    state_ = events_.begin();
    const std::shared_ptr<const ResultLayout> results = meshes_.begin(state_);
    recorder_.emplace(simulation_, interval_, only_, listener_, *results, plant_, dense_, drift_, board_);
  }

  bool has_ended(double time) const { return time >= events_.end() - simulation_.instant(); }

  /// The model may not hold far beyond a stop, so a step goes only a little past one.
  double time_to_pass_a_stop() const {
    double time = std::numeric_limits<double>::infinity();
    const Instant& now = plant_.at_start();
    for (int m = 0; m < now.speeds.size(); ++m) {
      const Motion& motion = simulation_.motions[m];
      const double distance = std::abs((now.speeds[m] < 0 ? motion.low : motion.high) - now.field.positions[m]);
      if (now.speeds[m] != 0) time = std::min(time, (distance + 1e-3 * motion.length) / std::abs(now.speeds[m]));
    }
    return time;
  }

  Plan plan_step() const {
    const double size = std::max(std::min({proposal_, longest_step_, time_to_pass_a_stop()}), shortest_step_);
    const double limit = events_.next_scheduled();
    const double room = limit - state_.time;
    if (room <= 1.05 * size) return {room, limit};
    return {std::min(size, room / 2), state_.time + std::min(size, room / 2)};
  }

  /// A row at an event shows what follows it.
  double rows_until(double end) const { return has_ended(end) ? 2 * end : end - simulation_.instant(); }

  /// Holds a step to ever more expensive tests, until it fails one. The shortest step may cross a jump in a source, and
  /// is held to none.
  void judge(const Plan& plan, bool is_shortest, Trial& trial) {
    // Currents do jump where coils have no leakage, and no step is short enough to follow that.
    const bool is_jump = plan.size <= jump_time_;
    const auto passes = [&](double waveform_error) {
      if (!is_jump) trial.error = std::max(trial.error, waveform_error * std::cbrt(waveform_error));
      return trial.error <= 1 || is_shortest;
    };
    // A wrong voltage at the end of a step lingers for up to about its length, and so reaches a row that follows soon.
    const bool shows_voltages = plant_.circuits().has_diodes() || recorder_->next_time() < plan.end + 2 * plan.size;
    if (!passes(0)) return;
    const double between_nodes = dense_.estimate_error(shows_voltages);
    if (!passes(between_nodes)) return;
    trial.found = events_.find();
    const double share = trial.found ? trial.found->share : 1;
    if (share < 1) trial.end = dense_.time_at(share);
    const double until = rows_until(trial.end);
    // A row tests the mesh, and the steps between rows need that too.
    const bool has_rows = recorder_->next_time() < until;
    const bool is_drawn = simulation_.model->is_drawn();
    if (is_drawn && !has_rows && share > 0) dense_.solve_in_full(share, trial.end);
    if (is_drawn && recorder_->shows_stored_energy()) drift_.measure();
    passes(recorder_->draft(until, !is_jump));
  }

  /// Nothing if Newton's method fails, or the model does at a point that a shorter step may never visit.
  std::optional<Trial> try_step(const Plan& plan, bool is_shortest) {
    constexpr double much_shorter = 0.3;
    try {
      // What Newton's method left over in the last step would be a spike of voltage in a far shorter one.
      if (plan.size < much_shorter * last_size_ && !plant_.is_start_solved()) {
        plant_.match_linkages(state_, last_size_ / slope_per_error);
      }
      if (std::exchange(wants_slopes_, false)) plant_.refresh_slopes();
      if (const std::optional<Radau::Step> step = radau_.attempt(state_.time, plan.size, state_.z, state_.y)) {
        Trial trial{step->error, step->iterations, plan.end};
        judge(plan, is_shortest, trial);
        return trial;
      }
      if (!is_shortest) return std::nullopt;
      throw SolveFailure(
          "the equations have no solution, however short the step; look for a source that jumps back and forth with "
          "the state, and wants a 'diode', a 'half_bridge' or a sampled 'pid' in its place, or for coils without "
          "leakage and without 'resistance'");
    } catch (const MeshOutgrown&) {
      throw;
    } catch (const SolveFailure&) {
      if (is_shortest) throw;
    } catch (const InputError&) {
      if (is_shortest) throw;
    }
    return std::nullopt;
  }

  /// Attempts ever shorter steps until one is good.
  Trial find_step() {
    constexpr int steps_between_slopes = 25;
    for (int failures = 0;;) {
      const Plan plan = plan_step();
      const bool is_shortest = plan.size <= 2 * shortest_step_;
      std::optional<Trial> trial;
      try {
        trial = try_step(plan, is_shortest);
      } catch (const MeshOutgrown& outgrown) {
        const MeshKeeper::Change change = meshes_.replace(outgrown, state_);
        drift_.add_jump(change.energy);
        events_.pass({}, state_);  // a body may have been put on its stop
        if (change.shrink < 1) proposal_ = change.shrink * plan.size;
        wants_slopes_ = true;
        continue;
      }
      if (!trial) {
        wants_slopes_ = failures++ == 0;
        ++rejections_;
        proposal_ = plan.size / 4;
        continue;
      }
      wants_slopes_ = trial->iterations > 2 || steps_ % steps_between_slopes == 0;
      // An error that outlasts two cuts is that of a kink or a jump, and falls far more slowly than the fourth power.
      const double least = failures < 2 ? 0.2 : 0.1;
      const double most = failures == 0 ? 5 : failures >= 2 && trial->error > 1 ? 0.3 : 1;
      const double factor = std::clamp(0.85 / std::sqrt(std::sqrt(trial->error)), least, most);
      // A step that an event has cut short says little against the longer one that was planned.
      proposal_ = factor >= 1 ? std::max(proposal_, factor * plan.size) : factor * plan.size;
      if (trial->error <= 1 || (is_shortest && std::isfinite(trial->error))) return std::move(*trial);
      ++failures;
      ++rejections_;
      if (is_shortest) throw SolveFailure("a result exceeds the range of the arithmetic");
    }
  }

  void check_progress() {
    constexpr long steps_between_checks = 5000;
    if (++unchecked_steps_ % steps_between_checks != 0) return;
    const double share = (state_.time - std::exchange(last_checked_, state_.time)) / simulation_.duration;
    const bool keeps_stumbling = std::exchange(rejections_, 0) > steps_between_checks / 5;
    if (keeps_stumbling && share < 0.005 && warn_) {
      std::exchange(warn_, nullptr)(
          fmt::format("at {:g} s the steps are so short that the run may take {:.1g} of them; a source that jumps back "
                      "and forth with "
                      "the state does that, and wants a 'diode', a 'half_bridge' or a sampled 'pid' in its place",
                      state_.time, steps_between_checks / share));
    }
    if (share > 2e-6) return;
    throw SolveFailure(
        "the run no longer advances; look for a source or an 'enable' that switches back and forth at once, or for a "
        "value that grows without bound");
  }

  /// Returns the event that has cut the step short, if any.
  std::optional<Events::Found> take_step() {
    plant_.tolerances().note_peaks(plant_.at_start(), state_.y);
    const Trial step = find_step();
    recorder_->commit();
    meshes_.note_step();

    const double share = step.found ? step.found->share : 1;
    drift_.advance(share);
    radau_.z_at(share, state_.z);
    radau_.y_at(share, state_.y);
    state_.y[plant_.layout().energy(StateLayout::electrical)] += dense_.energy_of_imposed_currents(share);
    state_.time = step.end;
    if (has_ended(step.end)) return step.found;
    const bool is_smooth = !step.found && events_.next_scheduled() > step.end + simulation_.instant();
    start_next_step(step.found, is_smooth);
    if (!is_smooth) events_.pass(step.found, state_);
    check_progress();
    return step.found;
  }

  void start_next_step(const std::optional<Events::Found>& found, bool is_smooth) {
    ++steps_;
    radau_.advance(is_smooth);
    last_size_ = radau_.size();
    if (found) {
      plant_.match_linkages(state_, last_size_ / slope_per_error);
    } else {
      plant_.start_from_end();
    }
  }

  const Simulation& simulation_;
  const RunListener& listener_;
  double interval_, tolerance_, longest_step_;
  double jump_time_;  // a waveform is not resolved within this
  double shortest_step_;
  double proposal_;  // for the next step
  double last_size_ = 0;
  FieldSampler sampler_;
  SignalBoard board_;
  Plant plant_;
  Radau radau_;
  DenseOutput dense_;
  EnergyDrift drift_;
  Events events_;
  MeshKeeper meshes_;
  std::vector<std::string> only_;
  std::optional<Recorder> recorder_;
  RunState state_;
  bool wants_slopes_ = true;
  std::function<void(const std::string&)> warn_;  // of slow progress; null once it has
  long steps_ = 0, unchecked_steps_ = 0, rejections_ = 0;
  double last_checked_ = 0;
};

Run::Run(const Simulation& simulation, const SolveOptions& options, const RunListener& listener)
    : steps_(std::make_unique<Steps>(simulation, options, listener)) {}

Run::~Run() = default;

std::string Run::to_the_end() {
  return steps_->failure_of([&] { steps_->to_the_end(); });
}

std::string Run::report_start() {
  return steps_->failure_of([&] { steps_->report_start(); });
}

std::string Run::advance_to(double time) {
  return steps_->failure_of([&] { steps_->advance_to(time); });
}

double Run::time() const { return steps_->time(); }
const std::string& Run::shortfall() const { return steps_->shortfall(); }

std::string simulate(const Simulation& simulation, const SolveOptions& options, const RunListener& listener) {
  const PhaseTimer timer(Phase::time_stepping);
  Run run(simulation, options, listener);
  const std::string failure = run.to_the_end();
  return failure.empty() ? run.shortfall() : failure;
}

}  // namespace emnet
