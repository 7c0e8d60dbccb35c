#pragma once

#include <functional>
#include <span>
#include <vector>

#include "geometry/drawing/box_index.hpp"
#include "geometry/drawing/curve.hpp"

namespace emnet {

/// A region's outline as it was written.
struct Sketch {
  std::vector<Curve> curves;  // each starts where the last one ends, or is a whole circle
  double rounding = 0;        // m: a unit in the last printed place of its corners, or 0 if they are exact
};

/// The sides of all sketches in one list. A corner has the number of the side that starts there.
class Sides {
 public:
  struct Side {
    Curve curve;
    int region;
    int previous, next;  // its own number for a whole circle
  };

  /// A corner, or a point within an arc, that lies near another side.
  struct Approach {
    int own, other;  // sides
    Point at;
    bool is_corner;
    double distance;
  };

  /// `extent` holds most of the sketches.
  Sides(std::span<const Sketch> sketches, const Box& extent);

  int size() const { return static_cast<int>(sides_.size()); }
  const Side& operator[](int side) const { return sides_[side]; }
  bool is_circle(int side) const { return sides_[side].next == side; }

  /// Visits every approach to within `reach`.
  void find_approaches(double reach, const std::function<void(const Approach&)>& visit) const;

  /// How far each arc that is nearly tangent to another side stays clear of it or cuts into it, up to `reach`.
  std::vector<double> grazes(double reach) const;

  /// The width of the strip between two parallel lines or concentric arcs that face each other at an approach, or 0
  /// if they do not. `own` is the approach's side, or the one that ends at its corner.
  double parallel_gap(const Approach& approach, int own, double round_off) const;

 private:
  std::vector<Side> sides_;
  std::vector<Box> boxes_;
  BoxIndex by_place_;
};

}  // namespace emnet
