#pragma once

#include <tbb/blocked_range.h>
#include <tbb/parallel_for.h>
#include <tbb/parallel_reduce.h>

#include "solver/linalg/lanes.hpp"

namespace emnet {

/// Calls `visit(index)` from 0 to under `count`, `vectorized`, on the threads of the caller's TBB arena. About `grain`
/// calls are worth a task.
template <class Visit>
void for_each_index(int count, int grain, const Visit& visit) {
  const auto visit_range = [&](const tbb::blocked_range<int>& range) {
    vectorized([&] {
      for (int index = range.begin(); index < range.end(); ++index) visit(index);
    });
  };
  const tbb::blocked_range<int> all(0, count, grain);
  count <= grain ? visit_range(all) : tbb::parallel_for(all, visit_range);
}

/// The same for `add(index, sum)`. The sum is rounded alike on any number of threads.
template <class Sum, class Add>
Sum sum_over_indices(int count, int grain, const Sum& zero, const Add& add) {
  const auto add_range = [&](const tbb::blocked_range<int>& range, Sum sum) {
    vectorized([&] {
      for (int index = range.begin(); index < range.end(); ++index) add(index, sum);
    });
    return sum;
  };
  return tbb::parallel_deterministic_reduce(tbb::blocked_range<int>(0, count, grain), zero, add_range,
                                            [](const Sum& a, const Sum& b) -> Sum { return a + b; });
}

}  // namespace emnet
