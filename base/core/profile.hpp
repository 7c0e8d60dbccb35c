#pragma once

#include <array>
#include <atomic>
#include <chrono>
#include <string>

namespace emnet {

/// The parts of a run that a profile tells apart.
enum class Phase {
  reading,
  geometry,
  meshing,
  assembly,
  ordering,
  factorization,
  substitution,
  error_estimation,
  results,
  time_stepping,
  output,
  other_programs,
  count
};

struct PhaseTotal {
  double seconds = 0;  // summed over the threads
  long calls = 0;
};

struct Profile {
  std::array<PhaseTotal, static_cast<size_t>(Phase::count)> phases;
  double elapsed = 0;  // s

  const PhaseTotal& operator[](Phase phase) const { return phases[static_cast<size_t>(phase)]; }

  /// One row for each phase that ran.
  std::string table() const;
};

/// Sets the totals to 0, and switches on the timers of the whole process.
void start_profile();

/// Switches the timers off. A timer that is still running is not counted.
Profile stop_profile();

/// Charges its lifetime to a phase, less that of the timers nested in it, so that no moment counts twice. Unless a
/// profile has been started, it costs one test of a flag.
class PhaseTimer {
 public:
  explicit PhaseTimer(Phase phase) : phase_(phase), is_running_(is_profiling.load(std::memory_order_relaxed)) {
    if (is_running_) start();
  }
  ~PhaseTimer() {
    if (is_running_) stop();
  }
  PhaseTimer(const PhaseTimer&) = delete;
  PhaseTimer& operator=(const PhaseTimer&) = delete;

 private:
  friend void start_profile();
  friend Profile stop_profile();
  using Clock = std::chrono::steady_clock;

  void start();
  void stop();

  static inline std::atomic<bool> is_profiling = false;

  Phase phase_;
  bool is_running_;
  PhaseTimer* outer_ = nullptr;
  Clock::time_point start_;
  Clock::duration nested_{};
};

}  // namespace emnet
