#pragma once

#include <functional>
#include <string>

#include "studies/transient/plant.hpp"

namespace emnet {

/// Changes a drawing's mesh between steps, so that each step sees one smooth field.
///
/// The currents stay as they are at a change, and the flux linkages take up the difference between the two meshes. The
/// other way round, a light load would show that difference as a spike of voltage, and saturated iron as one of
/// current.
class MeshKeeper {
 public:
  struct Change {
    double shrink;  // the factor for the step that is to be tried again
    double energy;  // the jump in the field's, J
  };

  /// `accuracy` is what the user has asked for. The sampler may aim higher, and missing that is no shortfall.
  MeshKeeper(const Simulation& simulation, Plant& plant, FieldSampler& sampler, double accuracy,
             std::function<void(const std::string&)> warn);

  /// Adapts the mesh to the state. Returns the names of the results.
  std::shared_ptr<const ResultLayout> begin(RunState& state);

  /// Makes a mesh for the point that the step has met, and moves the step's start on to it.
  Change replace(const MeshOutgrown& outgrown, RunState& state);

  /// A step has been taken, and the plant's nodes are still its own.
  void note_step();

  /// The first complaint that a mesh has missed its accuracy, if any.
  const std::string& shortfall() const { return shortfall_; }

 private:
  double distance_to(const FieldSample& point) const;
  std::shared_ptr<const ResultLayout> adapt(FieldSample point, double time);
  bool reaches(FieldSample point);
  void hop(FieldSample point, RunState& state);
  void restart(RunState& state);

  const Simulation& simulation_;
  Plant& plant_;
  FieldSampler& sampler_;
  double accuracy_;
  std::function<void(const std::string&)> warn_;
  int changes_ = 0;  // in this step
  int hops_ = 0;     // since the last step of some length
  std::string shortfall_;
};

}  // namespace emnet
