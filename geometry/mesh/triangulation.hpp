#pragma once

#include <array>
#include <optional>
#include <stdexcept>
#include <vector>

#include "geometry/drawing/point.hpp"

namespace emnet {

/// The triangles near a point are not as they must be. The mesher makes this an InputError.
struct MeshFault : std::runtime_error {
  explicit MeshFault(Point near) : std::runtime_error("the cells do not fit the outlines"), at(near) {}

  Point at;
};

/// A constrained Delaunay triangulation, kept so by flips (Lawson, 1977). A flip is made only where rounding leaves no
/// doubt about it, so that every triangle keeps a positive area and the flipping ends.
class Triangulation {
 public:
  static constexpr int none = -1;
  static constexpr int outer_vertices = 3;  // the first ones, of the triangle that it starts as

  /// Anticlockwise. Side k is opposite corner k.
  struct Triangle {
    std::array<int, 3> corners;
    std::array<int, 3> neighbours{none, none, none};
    std::array<int, 3> borders{none, none, none};  // the label of each side that is constrained
    int piece = none;                              // a label that its parts inherit
  };

  struct Side {
    int triangle;
    int index;
  };

  /// Where a walk ends: in a triangle, or at the constrained side that is in its way.
  struct Arrival {
    int triangle;
    int blocked_at = none;
  };

  static int next(int k) { return (k + 1) % 3; }
  static int previous(int k) { return (k + 2) % 3; }

  /// Starts as one triangle far around the circle.
  Triangulation(Point centre, double radius);

  const std::vector<Point>& points() const { return points_; }
  const std::vector<Triangle>& triangles() const { return triangles_; }
  int triangle_at(int vertex) const { return triangle_at_[vertex]; }
  std::array<Point, 3> corners_of(int triangle) const;
  std::array<int, 2> ends_of(Side side) const;

  /// The same side, seen from the neighbour.
  Side across(Side side) const;

  /// The side that runs from one vertex to the other with its triangle to the left.
  std::optional<Side> side_between(int from, int to) const;

  /// The same where there must be one. Throws a MeshFault if there is not.
  Side known_side(int from, int to) const;

  /// Walks straight from the middle of `start` to `target`.
  Arrival walk(int start, Point target, bool stop_at_borders) const;

  /// Whether the point is well inside the triangle's circumcircle.
  bool encircles(int triangle, Point p) const;

  /// These return the new vertex, or nothing if a triangle would have no area.
  std::optional<int> insert(int triangle, Point p);
  std::optional<int> split(Side side, Point p);

  /// Makes the line between two vertices a constrained side. False if another such side or a vertex is in its way.
  bool constrain(int from, int to, int border);

  /// No triangle may turn over. They stay as they are until `flip_to_delaunay`.
  void move_points(std::vector<Point> points) { points_ = std::move(points); }
  void flip_to_delaunay();

  /// Labels all that can be reached from the triangle without crossing a constrained side.
  void fill(int triangle, int piece);

  /// The triangles that have been made or changed; the caller empties it.
  std::vector<int>& changed() { return changed_; }

 private:
  /// One side of a hole, anticlockwise round it, with what lies beyond.
  struct Rim {
    int from, to, beyond, border, piece;
  };

  Rim rim_of(Side side) const;
  void set(int triangle, const Rim& rim, int apex);
  int fan(Point p, const std::vector<Rim>& rims, std::vector<int> reused, int border);
  bool can_flip(Side side) const;
  void flip(Side side);
  void restore_delaunay();
  std::optional<std::vector<std::array<int, 2>>> sides_crossing(int from, int to) const;

  std::vector<Point> points_;
  std::vector<Triangle> triangles_;
  std::vector<int> triangle_at_, changed_;
  std::vector<Side> suspects_;
};

/// Short names, for code that walks a triangulation.
namespace corner_indices {
inline constexpr int none = Triangulation::none;
inline constexpr auto next = Triangulation::next;
inline constexpr auto previous = Triangulation::previous;
}  // namespace corner_indices

}  // namespace emnet
