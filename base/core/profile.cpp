#include "base/core/profile.hpp"

#include <fmt/core.h>

#include <string_view>

namespace emnet {
namespace {

constexpr auto phase_count = static_cast<size_t>(Phase::count);

constexpr std::array<std::string_view, phase_count> phase_names{
    "reading the model",  "geometry",      "meshing",      "assembly",
    "ordering",           "factorization", "substitution", "error estimation",
    "forces and results", "time stepping", "output",       "FEM programs"};

struct PhaseCounter {
  std::atomic<std::chrono::steady_clock::rep> ticks = 0;
  std::atomic<long> calls = 0;
};

std::array<PhaseCounter, phase_count> phase_counters;
std::chrono::steady_clock::time_point profile_start;
thread_local PhaseTimer* innermost_timer = nullptr;

double seconds_in(std::chrono::steady_clock::duration time) { return std::chrono::duration<double>(time).count(); }

}  // namespace

void start_profile() {
  for (PhaseCounter& counter : phase_counters) {
    counter.ticks = 0;
    counter.calls = 0;
  }
  profile_start = PhaseTimer::Clock::now();
  PhaseTimer::is_profiling = true;
}

Profile stop_profile() {
  PhaseTimer::is_profiling = false;
  Profile profile;
  for (size_t k = 0; k < phase_count; ++k)
    profile.phases[k] = {seconds_in(PhaseTimer::Clock::duration(phase_counters[k].ticks)), phase_counters[k].calls};
  profile.elapsed = seconds_in(PhaseTimer::Clock::now() - profile_start);
  return profile;
}

void PhaseTimer::start() {
  outer_ = innermost_timer;
  innermost_timer = this;
  start_ = Clock::now();
}

void PhaseTimer::stop() {
  const Clock::duration lifetime = Clock::now() - start_;
  innermost_timer = outer_;
  if (outer_ != nullptr) outer_->nested_ += lifetime;
  PhaseCounter& counter = phase_counters[static_cast<size_t>(phase_)];
  counter.ticks.fetch_add((lifetime - nested_).count(), std::memory_order_relaxed);
  counter.calls.fetch_add(1, std::memory_order_relaxed);
}

std::string Profile::table() const {
  double total = 0;
  for (const PhaseTotal& phase : phases) total += phase.seconds;
  std::string text = fmt::format("{:<20}{:>12}{:>8}{:>10}\n", "phase", "time (ms)", "share", "calls");
  for (size_t k = 0; k < phase_count; ++k) {
    const auto [seconds, calls] = phases[k];
    if (calls == 0) continue;
    text += fmt::format("{:<20}{:>12.3f}{:>7.1f}%{:>10}\n", phase_names[k], 1e3 * seconds,
                        total > 0 ? 100 * seconds / total : 0, calls);
  }
  return text +
         fmt::format("{:<20}{:>12.3f}\n{:<20}{:>12.3f}\n", "sum over threads", 1e3 * total, "elapsed", 1e3 * elapsed);
}

}  // namespace emnet
