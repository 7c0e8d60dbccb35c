#include "interfaces/api/watched.hpp"

#include <atomic>
#include <future>
#include <mutex>

namespace emnet_v1::detail {

/// The caller's thread only watches, so that the callback needs no lock and never waits for a long point.
bool run_watched(const OptionsState& options, size_t steps, const Work& work) {
  if (!options.progress) {
    work(options.solve, [](size_t /*done*/, size_t /*all*/) {});
    return true;
  }
  constexpr std::chrono::milliseconds interval(20);
  std::mutex lock;
  Progress reached{0, steps};
  const auto goes_on = [&] {
    std::unique_lock held(lock);
    const Progress now = reached;
    held.unlock();
    return options.progress(now);
  };
  if (!goes_on()) return false;

  std::atomic<bool> stop = false;
  inner::SolveOptions solve = options.solve;
  solve.watch = [&stop](const inner::Convergence& /*at*/) {
    if (stop) throw Cancelled();
  };
  const inner::ProgressListener listener = [&](size_t done, size_t all) {
    const std::lock_guard held(lock);
    reached = {done, all};
    if (stop) throw Cancelled();
  };
  std::future<void> running = std::async(std::launch::async, [&] { work(solve, listener); });
  try {
    while (running.wait_for(interval) != std::future_status::ready) {
      if (!stop) stop = !goes_on();
    }
    running.get();
    if (!stop) goes_on();
    return true;
  } catch (const Cancelled&) {
    return false;
  } catch (...) {
    stop = true;  // the future's destructor waits for the work
    throw;
  }
}

inner::SolveOptions watched_here(const std::shared_ptr<const OptionsState>& options) {
  inner::SolveOptions solve = options->solve;
  if (options->progress) {
    solve.watch = [options](const inner::Convergence& at) {
      if (!options->progress({0, 1, at.iterations, at.residual})) throw Cancelled();
    };
  }
  return solve;
}

}  // namespace emnet_v1::detail
