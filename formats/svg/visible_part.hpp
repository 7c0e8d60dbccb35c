#pragma once

#include <optional>
#include <vector>

#include "geometry/drawing/drawing.hpp"

namespace emnet {

/// What later regions leave of a region, for placing marks on it.
class VisiblePart {
 public:
  VisiblePart(const Drawing& drawing, size_t region);

  /// The distance to the nearest border, or 0 outside.
  double clearance(Point p) const;

  /// A point with nearly the most room, and near the middle; nothing if none is found.
  std::optional<Point> roomiest_point() const;

 private:
  std::vector<Point> trial_points() const;

  const Outline& own_;
  std::vector<const Outline*> covers_;
};

}  // namespace emnet
