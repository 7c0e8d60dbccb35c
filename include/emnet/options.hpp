#pragma once

#include <cstddef>
#include <functional>
#include <memory>
#include <string>
#include <vector>

#include "emnet/base.hpp"

namespace emnet_v1 {

namespace detail {
struct OptionsState;
}

enum class Method { newton, sor, analytic };

/// How far the work has come. Only the library makes one, and later releases may add to its end.
struct Progress {
  std::size_t points_done = 0;
  std::size_t points = 1;

  // Of a single solve, and 0 in a sweep. A drawn model counts afresh on each finer network.
  int iteration = 0;
  double residual = 0;
};

/// The command line's options, with its defaults. A setter throws an Error for a value out of range, and an option
/// that does not apply to a model has no effect.
class EMNET_API Options {
 public:
  Options();
  Options(const Options&) = default;
  Options& operator=(const Options&) = default;

  Options& set_method(Method method);

  /// Newton's relative residual, or SOR's change of B in T.
  Options& set_tolerance(double tolerance);
  Options& set_max_iterations(int count);

  /// The estimated error that a drawn model is refined to, as a fraction: 0.01 is 1%.
  Options& set_accuracy(double fraction);

  /// About the largest size of a drawn model's network.
  Options& set_max_loops(int count);

  /// Patterns for the results wanted, such as "bodies" or "coils.*.flux_linkage". What none needs is not computed.
  Options& set_only(std::vector<std::string> patterns);

  /// The most threads of a sweep, or 0 for all cores.
  Options& set_threads(int count);

  /// Called on the caller's own thread: at each iteration of a solve, and about every 20 ms and at both ends of a
  /// sweep. It returns true to go on, and false to cancel. What it throws reaches the caller.
  Options& set_progress(std::function<bool(const Progress&)> callback);

 private:
  friend detail::Access;
  std::shared_ptr<const detail::OptionsState> state_;
};

}  // namespace emnet_v1
