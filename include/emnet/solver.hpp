#pragma once

#include <memory>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "emnet/field.hpp"
#include "emnet/model.hpp"
#include "emnet/options.hpp"
#include "emnet/results.hpp"

namespace emnet_v1 {

namespace detail {
class SolverState;
}

/// What a picture shows of the solution. A lumped network has `field` only.
enum class Layer { field, flux_lines, cells };

/// All that changes while a model is solved: the parameters that are set, and the last solution, from which the next
/// one starts. Each thread needs its own.
class EMNET_API Solver {
 public:
  explicit Solver(const Model& model, const Options& options = {});

  /// The source may then only be assigned to or destroyed.
  Solver(Solver&& other) noexcept;
  Solver& operator=(Solver&& other) noexcept;
  ~Solver();

  /// Replaces a parameter until `reset_parameters`, in the unit that the model writes it in. Those that depend on it
  /// follow.
  Solver& set(std::string_view name, double value);
  Solver& set(const ParameterHandle& handle, double value);

  /// Returns to the model's own values, and keeps the warm start.
  Solver& reset_parameters();

  /// A parameter's present value.
  double get(std::string_view name) const;

  /// Throws an Error if the model is wrong at this point, and the solver stays usable. Not converging is a Status.
  /// The reference lasts as long as the solver, and each call overwrites what it refers to.
  const Results& solve();

  /// Builds the network without solving it. Throws as `solve` does, or returns the warnings.
  std::vector<std::string> check();

  /// Needs no solve, and leaves the last results as they are.
  ResultHandle result_handle(std::string_view name);

  /// The drawing or the graph at this point. With layers it is solved for them anew, and is empty if that is cancelled.
  /// A fault is written into the picture, and thrown only if there is nothing to show.
  std::string svg(const std::vector<Layer>& layers = {}) const;

  /// A 2D drawing's mesh and field at the present parameters. It is solved for this anew, and the last results stay.
  FieldMesh field() const;

  /// B and H at up to 100,000 points of a drawing, given as x, y, x, y and so on. The mesh is refined for these points,
  /// as it is for probes, and the last results stay. Another call with the same points starts from this solution.
  /// The points of a solid are x, y, z, x, y, z and so on.
  ///
  /// With a `body`, the points move with it: the points and the vectors are in the body's own frame, as it is drawn.
  FieldValues field_at(std::span<const double> points, std::string_view body = {});

 private:
  std::unique_ptr<detail::SolverState> state_;
};

}  // namespace emnet_v1
