// The field of a drawn model. Coordinates are in the model's own unit of length, as its drawing is.
#pragma once

#include <cstddef>
#include <string>
#include <vector>

#include "emnet/outcome.hpp"
#include "emnet/sweep.hpp"

namespace emnet_v1 {

/// The whole machine and the air around it, on curved triangles. Everything is empty unless the solve has converged.
///
/// The mesh is refined for a picture: B is good to about 2% of the largest mean B of a region, except at corners of
/// iron. `Solver::field_at` gives a point's value to the accuracy asked for.
class EMNET_API FieldMesh : public Outcome {
 public:
  /// The columns are x, y, b_x, b_y, b, h_x, h_y, h, and flux, whose contours are the flux lines. Two regions share no
  /// node, since the field jumps between them.
  const Table& nodes() const;

  /// Six rows of `nodes` for each cell: the corners, anticlockwise, and then the middles of the sides from each corner
  /// to the next.
  const std::vector<std::size_t>& cells() const;

  /// For each cell, the number of its region in the drawing from 1, or 0 for the air around the regions.
  const std::vector<int>& regions() const;

  /// By those numbers. A name is empty where the region has none.
  const std::vector<std::string>& region_names() const;

 private:
  friend detail::Access;
  explicit FieldMesh(std::shared_ptr<const detail::OutcomeState> state) : Outcome(std::move(state)) {}
};

class EMNET_API FieldValues : public Outcome {
 public:
  /// A row for each point. The columns are x, y, b_x, b_y, b, h_x, h_y, h, and error: the estimate for B, in T. The
  /// field is NaN unless the solve has converged. A solid also has z, b_z and h_z.
  const Table& table() const;

 private:
  friend detail::Access;
  explicit FieldValues(std::shared_ptr<const detail::OutcomeState> state) : Outcome(std::move(state)) {}
};

}  // namespace emnet_v1
