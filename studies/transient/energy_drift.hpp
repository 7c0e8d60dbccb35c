#pragma once

#include "studies/transient/plant.hpp"

namespace emnet {

/// The part of the field's energy that a drawing's mesh adds as it moves and changes.
///
/// Magnets may store a thousand times what a run exchanges, and the mesh's error in that energy varies as the cells
/// morph or slide. Without currents, the true energy changes only by the work of the force, and the rest of its
/// change is that error.
class EnergyDrift {
 public:
  EnergyDrift(const Plant& plant, FieldSampler& sampler) : plant_(plant), sampler_(sampler) {}

  /// Follows the step just attempted, at the cost of a solve for each stage if magnets move in it.
  void measure();

  /// Since time 0, at a share of that step; in J.
  double at(double share) const;

  /// The step has been taken up to this share.
  void advance(double share) { before_ = at(share); }

  /// The mesh has been changed between two steps, with this jump in the energy.
  void add_jump(double jump);

 private:
  const Plant& plant_;
  FieldSampler& sampler_;
  double before_ = 0;
  Radau::Weights within_{};                     // at each node
  std::array<FieldSample, Radau::nodes> idle_;  // the nodes' fields without currents
  bool is_end_known_ = false;                   // on the present mesh
  bool has_magnets_ = true;                     // until a solve shows otherwise
};

}  // namespace emnet
