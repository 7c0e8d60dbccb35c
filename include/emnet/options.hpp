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
  // Of a study that has no points, these count the rows or the pictures of its present stage.
  std::size_t points_done = 0;
  std::size_t points = 1;

  // Of a single solve, and 0 in any other study. A drawn model counts afresh on each finer network.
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

  /// Further point probes of a drawing, each as "NAME=X,Y".
  Options& set_probes(std::vector<std::string> probes);

  /// In s. These replace the `duration` and the `interval` of the model's `simulation`, for `simulate` and a Stepper.
  Options& set_duration(double seconds);
  Options& set_interval(double seconds);

  /// Whether a report runs the model's `simulation`; by default it does.
  Options& set_report_simulation(bool runs);

  /// Scales the elements of GetDP and NGSolve; larger is coarser.
  Options& set_mesh_size(double factor);

  /// The axes of an FMU that span one period, and repeat.
  Options& set_periodic(std::vector<std::string> parameters);

  /// The most threads of a sweep, a report, a map or a solid's solve, or 0 for all cores.
  Options& set_threads(int count);

  /// Called on the caller's own thread: at each iteration of a solve, and about every 20 ms and at both ends of any
  /// other study. It returns true to go on, and false to cancel. What it throws reaches the caller.
  Options& set_progress(std::function<bool(const Progress&)> callback);

 private:
  friend detail::Access;
  std::shared_ptr<const detail::OptionsState> state_;
};

}  // namespace emnet_v1
