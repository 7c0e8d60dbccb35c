#include "dynamics/simulate.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <utility>

#include "dynamics/recorder.hpp"

namespace emnet {
namespace {

/// Chooses the steps of one run.
class Run {
 public:
  Run(const Simulation& simulation, const SolveOptions& options)
      : simulation_(simulation),
        interval_(simulation.interval.value_or(simulation.duration / 1000)),
        tolerance_(simulation.tolerance.value_or(simulation.model->is_drawn() ? options.accuracy / 100 : 1e-6)),
        longest_step_(std::min(10 * interval_, simulation.duration / 20)),
        shortest_step_(1e-12 * simulation.duration),
        proposal_(std::max(1e-3 * longest_step_, shortest_step_)),
        sampler_(simulation, options, FieldSampler::Reach::whole_stroke),
        board_(simulation),
        plant_(simulation, sampler_, board_, tolerance_, longest_step_),
        events_(simulation, plant_, board_, tolerance_),
        radau_(plant_, std::max(1.0, sampler_.noise() / tolerance_)) {}

  std::string to_the_end(const std::vector<std::string>& only, const RunListener& listener) {
    warn_ = listener.warn;
    std::optional<Recorder> recorder;
    try {
      state_ = events_.begin();
      recorder.emplace(simulation_, interval_, only, listener, plant_, board_, state_);
      while (!has_ended(state_.time)) take_step(*recorder);
      return recorder->shortfall();
    } catch (const SolveFailure& failure) {
      return fmt::format("at {:g} s: {}", state_.time, failure.what());
    } catch (const InputError& error) {
      if (!recorder || error.file().empty()) throw;  // the listener's own faults have no place in the model
      return fmt::format("at {:g} s: {}", state_.time, error.what());
    }
  }

 private:
  struct Attempt {
    double size, end;
  };

  bool has_ended(double time) const { return time >= simulation_.duration - events_.instant(); }

  /// The model may not hold far beyond a stop, so a step goes only a little past one.
  double time_to_pass_a_stop() const {
    double time = std::numeric_limits<double>::infinity();
    const Plant::Instant& now = plant_.at_start();
    for (int m = 0; m < now.speeds.size(); ++m) {
      const Motion& motion = simulation_.motions[m];
      const double distance = std::abs((now.speeds[m] < 0 ? motion.low : motion.high) - now.field.positions[m]);
      if (now.speeds[m] != 0) time = std::min(time, (distance + 1e-3 * motion.length) / std::abs(now.speeds[m]));
    }
    return time;
  }

  Attempt plan_step() const {
    const double size = std::max(std::min({proposal_, longest_step_, time_to_pass_a_stop()}), shortest_step_);
    const double limit = events_.next_scheduled();
    const double room = limit - state_.time;
    if (room <= 1.05 * size) return {room, limit};
    return {std::min(size, room / 2), state_.time + std::min(size, room / 2)};
  }

  /// A point at which the model fails may be one that a shorter step never visits.
  std::optional<Radau::Step> try_step(double size, bool is_last_chance) {
    try {
      if (std::exchange(wants_slopes_, false)) plant_.refresh_slopes();
      const std::optional<Radau::Step> step = radau_.attempt(state_.time, size, state_.z, state_.y);
      if (step || !is_last_chance) return step;
      throw SolveFailure(
          "the equations have no solution, however short the step; look for coils without leakage and without "
          "'resistance'");
    } catch (const SolveFailure&) {
      if (is_last_chance) throw;
    } catch (const InputError&) {
      if (is_last_chance) throw;
    }
    return std::nullopt;
  }

  /// Attempts ever shorter steps until one is good. The shortest may cross a jump in a source.
  Attempt find_step() {
    constexpr int steps_between_slopes = 25;
    for (bool is_first = true;; is_first = false) {
      const Attempt attempt = plan_step();
      const bool is_shortest = attempt.size <= 2 * shortest_step_;
      const std::optional<Radau::Step> step = try_step(attempt.size, is_shortest);
      if (!step) {
        wants_slopes_ = is_first;
        proposal_ = attempt.size / 4;
        continue;
      }
      wants_slopes_ = step->iterations > 2 || steps_ % steps_between_slopes == 0;
      const double factor = std::clamp(0.85 / std::sqrt(std::sqrt(step->error)), 0.2, is_first ? 5.0 : 1.0);
      // A step that an event has cut short says little against the longer one that was planned.
      proposal_ = factor >= 1 ? std::max(proposal_, factor * attempt.size) : factor * attempt.size;
      if (step->error <= 1 || (is_shortest && std::isfinite(step->error))) return attempt;
      ++rejections_;
      if (is_shortest) throw SolveFailure("a result exceeds the range of the arithmetic");
    }
  }

  void check_progress() {
    constexpr long steps_between_checks = 5000;
    if (++steps_ % steps_between_checks != 0) return;
    const double share = (state_.time - std::exchange(last_checked_, state_.time)) / simulation_.duration;
    const bool keeps_stumbling = std::exchange(rejections_, 0) > steps_between_checks / 5;
    if (keeps_stumbling && share < 0.005 && warn_) {
      std::exchange(warn_, nullptr)(
          fmt::format("at {:g} s the steps are so short that the run may take {:.1g} of them; a source that jumps back "
                      "and forth with "
                      "the state does that, and wants a 'half_bridge' or a sampled 'pid' in its place",
                      state_.time, steps_between_checks / share));
    }
    if (share > 2e-6) return;
    throw SolveFailure(
        "the run no longer advances; look for a source or an 'enable' that switches back and forth at once, or for a "
        "value that grows without bound");
  }

  void take_step(Recorder& recorder) {
    plant_.note_peaks(state_.y);
    const Attempt step = find_step();
    const std::optional<Events::Found> found = events_.find(radau_, state_.time, step.size);
    const double share = found ? found->share : 1;
    const double end = share == 1 ? step.end : state_.time + share * step.size;
    // A row at an event shows what follows it.
    recorder.record(radau_, state_.time, step.size, has_ended(end) ? 2 * end : end - events_.instant());

    radau_.z_at(share, state_.z);
    radau_.y_at(share, state_.y);
    state_.y[plant_.energy_index(Plant::electrical)] += plant_.energy_of_imposed_currents(share);
    state_.time = end;
    if (has_ended(end)) return;
    const bool is_smooth = !found && events_.next_scheduled() > end + events_.instant();
    radau_.advance(is_smooth);
    if (!found) plant_.start_from_end(state_.z);
    if (!is_smooth) events_.pass(found, state_);
    check_progress();
  }

  const Simulation& simulation_;
  double interval_, tolerance_, longest_step_, shortest_step_;
  double proposal_;  // for the next step
  FieldSampler sampler_;
  SignalBoard board_;
  Plant plant_;
  Events events_;
  Radau radau_;
  RunState state_;
  bool wants_slopes_ = true;
  std::function<void(const std::string&)> warn_;  // of slow progress; null once it has
  long steps_ = 0, rejections_ = 0;
  double last_checked_ = 0;
};

}  // namespace

std::string simulate(const Simulation& simulation, const SolveOptions& options, const RunListener& listener) {
  return Run(simulation, options).to_the_end(options.only, listener);
}

}  // namespace emnet
