#pragma once

#include <span>

#include "elements/fem2d/field_values.hpp"

namespace emnet {

/// How well B is known at one point.
struct PointError {
  double size, error;      // in T; the size is that of B, or of the change of B that would double H
  bool is_at_singularity;  // its cell is tiny, and the field still varies too much within it

  double relative() const { return error == 0 ? 0 : error / size; }
  /// Whether the field is known not to be zero.
  bool is_resolved() const { return size > 2 * error; }
};

/// A point where the field is wanted.
struct PointDemand {
  PointField field;
  bool is_alone;  // not part of a line
  bool with_h;    // H must be good too, which in saturated iron or in a magnet takes a better B
};

/// The errors of the field at some points of a corrected network, each against its own size.
class PointErrors {
 public:
  PointErrors(GeneratedNetwork& generated, std::span<const PointDemand> demands);

  const std::vector<PointError>& all() const { return errors_; }

  /// The refinement that brings these points towards `accuracy`, wherever their errors come from.
  std::vector<RefinementMark> plan(std::span<const size_t> points, double accuracy) const;

 private:
  /// Each added loop's part in the change of a result with this derivative.
  Loops parts_of(Loops derivative) const;

  GeneratedNetwork& generated_;
  std::vector<PointField> fields_;
  std::vector<PointError> errors_;
  std::vector<double> local_errors_;  // the part of each error that its own cell causes
};

/// The cells near the drawing whose B is too rough for a picture of the field.
std::vector<RefinementMark> refinement_for_picture(const GeneratedNetwork& generated, double accuracy);

}  // namespace emnet
