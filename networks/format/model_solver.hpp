#pragma once

#include <memory>
#include <optional>
#include <span>
#include <string>
#include <vector>

#include "networks/format/results.hpp"

namespace emnet {

class FieldView;
class SolidView;

/// A point at which a drawing's field must meet the accuracy, as a probe's does.
struct FieldPoint {
  double x, y, z;  // m; z is 0 in a 2D drawing
  int body;        // that the point is fixed in, as the body is drawn; -1 for none
};

enum class Method { newton, sor, analytic };

struct SolveOptions {
  Method method = Method::newton;
  std::optional<double> tolerance;  // Newton's relative residual, or SOR's change of B in T
  std::optional<int> max_iterations;
  double accuracy = 0.01;         // of a drawn model, as a fraction
  int max_loops = 500'000;        // of a drawn model's network
  std::vector<std::string> only;  // patterns for the results wanted; what none of them needs is not computed

  std::vector<std::string> read;    // the results that formulas read; a probe has H only if this or `only` names it
  std::vector<std::string> probes;  // further points of a drawing, as NAME=X,Y
  std::vector<FieldPoint> field_points;  // each is a probe, named by `field_point_name`
  bool for_picture = false;  // refines a drawing until its field is good everywhere, and not only its results
  /// A few of the points to come. A drawn model refines its network for these first, so that it can stay as it is.
  std::vector<std::vector<Setting>> pre_refinement_points;

  int threads = 0;  // the most that one solve of a solid uses; 0 for all cores

  /// For progress and cancelling. Every long loop of a solver must reach it.
  IterationWatcher watch;

  double tolerance_or_default() const { return tolerance.value_or(method == Method::newton ? 1e-9 : 1e-3); }
  int max_iterations_or_default() const { return max_iterations.value_or(method == Method::newton ? 200 : 5000); }
};

/// All that changes while a model is solved. Each thread has its own, and each point starts from the last.
class ModelSolver {
 public:
  virtual ~ModelSolver() = default;

  /// Builds the network for a point without solving it. Throws an InputError for whatever is wrong there.
  virtual const Results& prepare(std::span<const Setting> settings) = 0;

  /// Throws as `prepare` does. The results last until the next call.
  virtual const Results& solve(std::span<const Setting> settings) = 0;

  /// The names of the results at a point, at less cost than `prepare`.
  virtual std::shared_ptr<const ResultLayout> layout_at(std::span<const Setting> settings) = 0;

  /// The size of the network last built, in words.
  virtual std::string summary() const = 0;

  /// As `solve`, on the mesh of the last solve, which slides or morphs but is never refined or replaced: the results
  /// are then smooth functions of the point. Null if that mesh cannot reach the point. Unless `in_full`, a drawing
  /// leaves out its error estimate, and its results for regions and probes.
  virtual const Results* solve_on_same_mesh(std::span<const Setting> settings, bool /*in_full*/) {
    return &solve(settings);
  }

  /// The field of the last solve, which must have converged. Null for a solver that has no mesh.
  virtual std::unique_ptr<const FieldView> field();
  /// The same for a solid, whose shape it gives after `prepare` too.
  virtual std::unique_ptr<SolidView> solid_view();
};

inline std::string field_point_name(size_t index) { return "point " + std::to_string(index); }

/// Why the iteration stopped, and what to change.
std::string explain_failure(const Convergence& convergence, const SolveOptions& options);

}  // namespace emnet
