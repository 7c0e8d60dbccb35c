#pragma once

#include <array>
#include <span>
#include <vector>

#include "geometry/drawing/point.hpp"

namespace emnet {

using Polyline = std::vector<Point>;  // a closed one ends where it starts

/// Triangles that all run the same way round, and share the points where they meet.
struct Facets {
  std::vector<Point> points;
  std::vector<std::array<int, 3>> triangles;

  double area_of(size_t triangle) const {
    const auto [i, j, k] = triangles[triangle];
    return std::abs(cross(points[j] - points[i], points[k] - points[i])) / 2;
  }
};

/// The level lines of values that are given at the points, and are linear between them.
class Contours {
 public:
  /// Both must outlive it.
  Contours(const Facets& facets, std::span<const double> values);

  std::vector<Polyline> lines_at(double level) const;

  /// Closed loops round all that is at or above the level.
  std::vector<Polyline> loops_above(double level) const;

 private:
  /// A point of the facets if both are the same, and otherwise where the level crosses the side between them.
  using Place = std::pair<int, int>;
  using Piece = std::pair<Place, Place>;

  std::vector<Piece> pieces_at(double level) const;
  std::vector<Polyline> joined(std::vector<Piece> pieces, double level) const;

  const Facets& facets_;
  std::span<const double> values_;
  std::vector<std::pair<int, int>> rim_;  // the sides that have one triangle
};

/// Leaves out the points that move the line by less than `tolerance` (Douglas and Peucker, 1973).
Polyline simplified(const Polyline& line, double tolerance);

}  // namespace emnet
