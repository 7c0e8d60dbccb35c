#pragma once

#include <algorithm>
#include <ctime>
#include <limits>

namespace emnet::benchmarks {

/// The seconds that `work` takes. By default they are this thread's CPU time, which other programs disturb the least.
template <class Work>
double seconds_of(const Work& work, clockid_t clock = CLOCK_THREAD_CPUTIME_ID) {
  timespec start{};
  timespec end{};
  clock_gettime(clock, &start);
  work();
  clock_gettime(clock, &end);
  return static_cast<double>(end.tv_sec - start.tv_sec) + 1e-9 * static_cast<double>(end.tv_nsec - start.tv_nsec);
}

/// The least of several timings, since noise only adds.
struct BestTime {
  double seconds = std::numeric_limits<double>::infinity();

  void add(double timing) { seconds = std::min(seconds, timing); }
};

}  // namespace emnet::benchmarks
