#pragma once

#include "geometry/drawing/curve.hpp"

namespace emnet {

/// Lines and arcs that follow each other in the plan, with coordinates along them and across them.
class PlanPath {
 public:
  /// Where a point lies, as seen from the nearest piece. A line of constant `left` is mitred at a corner, except that
  /// it is rounded outside the clear corners of a closed path.
  struct Place {
    double along = 0;                                       // m, from the start
    double left = std::numeric_limits<double>::infinity();  // m; infinite beyond the ends of an open path
    Point by_along{}, by_left{};                            // their gradients
  };

  /// The space between a piece, or a rounded corner, and the curve that runs beside it.
  struct Strip {
    Curve base, edge;
    bool starts_at_mitre = false;
  };

  /// An open path counts as `slack` longer at each end, so that a point on its end is found despite rounding.
  PlanPath(std::vector<Curve> pieces, bool is_closed, double slack);

  const std::vector<Curve>& pieces() const { return pieces_; }
  bool is_closed() const { return is_closed_; }
  double length() const { return starts_.back(); }
  double start_of(size_t piece) const { return starts_[piece]; }
  /// The angle by which the path turns left where the piece starts.
  double turn_at(size_t piece) const { return turns_[piece]; }

  Place place_of(Point p) const;
  Point point_at(double along, double left) const;

  /// Up to the line of constant `left`, with one strip for each piece of an open path. Throws a ValueError where a bend
  /// is too tight for that line.
  std::vector<Strip> strips_to(double left) const;

 private:
  const Curve& before(size_t piece) const { return pieces_[(piece + pieces_.size() - 1) % pieces_.size()]; }
  bool has_corner(size_t piece) const { return is_closed_ || (piece > 0 && piece < pieces_.size()); }
  bool is_rounded(size_t piece, double left) const;
  Place place_by_corner(size_t piece, Point p) const;
  Point mitre_at(size_t piece, double left) const;

  std::vector<Curve> pieces_;
  bool is_closed_;
  double slack_;
  std::vector<double> starts_{0}, turns_;
};

}  // namespace emnet
