#pragma once

#include <span>
#include <vector>

#include "solver/adaptive/marking.hpp"

namespace emnet {

/// Two relative errors, so that a mesh which has just been refined serves the next few points of a sweep as well.
struct ErrorTarget {
  double accuracy;  // a mesh that is already in use is kept up to this error
  double aim;       // a new mesh, or one that must be refined anyway, is brought down to this one
};

/// A problem on a mesh of any dimension, as the adaptive loop sees it.
class AdaptiveProblem {
 public:
  virtual ~AdaptiveProblem() = default;

  /// Solves on the present mesh. False if that fails.
  virtual bool solve() = 0;

  /// The worst relative error of the solution's quantities of interest.
  virtual double estimate(const ErrorTarget& target) = 0;

  /// The cells to refine after that estimate, as a rule by `mark_cells`. Empty if the target is met.
  virtual std::vector<RefinementMark> mark(const ErrorTarget& target) = 0;

  /// False, with nothing changed, if the mesh cannot grow.
  virtual bool refine(std::span<const RefinementMark> marks) = 0;

  // The rest is for a problem that keeps its mesh from one operating point to the next.

  /// Whether the mesh has been accepted at an earlier point.
  virtual bool is_mesh_in_use() const { return false; }

  /// Whether the estimates of earlier points show the error to be within `accuracy`, so that none need be made here.
  virtual bool extrapolate_estimate(double /*accuracy*/) { return false; }

  /// Meshes anew if that is better than refining a mesh whose error is `excess` times too large. Returns whether it
  /// did.
  virtual bool remesh_if_worn_out(double /*excess*/) { return false; }

  /// The mesh of the last `estimate` is final for this point.
  virtual void accept_mesh() {}
};

enum class AdaptiveOutcome {
  met,          // nothing is left to refine
  stopped,      // there is a solution and an estimate, but the mesh cannot grow or the rounds are used up
  not_solved,   // `solve` failed
  no_estimate,  // `estimate` was not finite
};

/// Solves, estimates, marks and refines in turn.
AdaptiveOutcome solve_adaptively(AdaptiveProblem& problem, ErrorTarget target, int most_rounds = 40);

}  // namespace emnet
