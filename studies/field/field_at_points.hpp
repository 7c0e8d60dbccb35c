#pragma once

#include <span>

#include "geometry/solid/vector3.hpp"
#include "networks/format/model_solver.hpp"

namespace emnet {

/// B and H at given points of a drawing or a solid, with the mesh refined for them as for probes. Each solve starts
/// from the last.
class FieldAtPoints {
 public:
  struct Value {
    Vector3 b, h;  // T and A/m, along the axes of the point's body; z is 0 in a 2D drawing
    double error;  // the estimate for B, in T
  };

  struct Solution {
    Convergence convergence;
    std::string failure;  // as in Results
    Warnings warnings;
    std::vector<Value> values;  // empty unless it has converged
  };

  /// Throws an InputError for a lumped model, or for too many points.
  FieldAtPoints(const std::shared_ptr<const Model>& model, SolveOptions options, std::vector<FieldPoint> points);

  /// Throws as a solver does, and for a point that lies where there is no field.
  Solution solve(std::span<const Setting> settings);

 private:
  /// Without their errors.
  std::vector<Value> values_in_plane() const;
  std::vector<Value> values_in_space(std::span<const Setting> settings) const;

  std::shared_ptr<const Model> model_;
  std::vector<FieldPoint> points_;
  std::unique_ptr<ModelSolver> solver_;
};

/// Throws an InputError unless this model and method give a field.
void require_mesh(const Model& model, const SolveOptions& options);

}  // namespace emnet
