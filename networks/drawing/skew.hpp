#pragma once

#include <span>

#include "geometry/solid/solid.hpp"
#include "networks/format/model.hpp"

namespace emnet {

/// How far a body's one end is turned or shifted against its other, in the body's own frame.
struct SkewOffset {
  double angle = 0;  // rad, about the pivot
  Point shift;       // m

  bool operator==(const SkewOffset&) const = default;
};

/// A model's skews at one point.
struct Skews {
  /// Throws an InputError for a count that is impossible, or that differs between two bodies.
  Skews(const Model& model, std::span<const Dual> parameters);

  bool operator==(const Skews&) const = default;

  /// The share of the offsets at the middle of a slice, between -1/2 and 1/2.
  double share_of(int slice) const { return (2.0 * slice + 1 - slices) / (2 * slices); }

  int slices;
  std::vector<SkewOffset> offsets;  // for each body
};

/// Where a slice of the body stands. Its moved pivot is the body's, so that the slices' torques add up.
BodyPlace place_of_slice(BodyPlace body, const SkewOffset& offset, double share);

/// Replaces each prism of a skewed body by its slices along z, which keep its place in the order of painting.
void cut_into_slices(const Skews& skews, Drawing& plan, std::vector<Extrusion>& extrusions);

}  // namespace emnet
