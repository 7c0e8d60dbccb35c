#pragma once

#include <optional>
#include <span>
#include <vector>

#include "geometry/drawing/domain.hpp"
#include "geometry/mesh/triangulation.hpp"
#include "solver/adaptive/marking.hpp"

namespace emnet {

/// Fills a domain with triangles of good shape by Delaunay refinement (Ruppert, 1995), and refines them on request.
/// Between two borders that run close together it allows long triangles, as long as none has a wide angle.
class Mesher {
 public:
  /// Ratios of a triangle's circumradius to its shortest side.
  struct Quality {
    double worst_ratio;
    double worst_channel_ratio;  // between two borders
  };

  /// No angle is under 16 degrees, and a triangle in a channel is at most 8 times as long as wide.
  static constexpr Quality usual_quality{1.8, 4};

  /// The domain must outlive it. Throws an InputError where borders come too close to be told apart.
  /// Throws an InputError if the outlines alone need more than `most_vertices`.
  explicit Mesher(const Domain& domain, size_t most_vertices = std::numeric_limits<size_t>::max(),
                  Quality quality = usual_quality);

  /// A mark's `cell` is a triangle's number.
  /// Stops early at `most_vertices`. Throws an InputError where the cells no longer fit the outlines.
  void refine(std::span<const RefinementMark> marks, size_t most_vertices);

  /// The same triangles in another shape of the domain, with their vertices at these points.
  Mesher moved(const Domain& domain, std::vector<Point> points) const;

  const Domain& domain() const { return *domain_; }
  const Triangulation& triangulation() const { return triangulation_; }

  /// What fills a triangle; its subdomain is `Domain::outside` if it is not part of the domain.
  Domain::Side filling(int triangle) const;

  /// How far the middle of a side lies from that of its chord. It is 0 where the curve would fold a cell, as it may
  /// in the tip of a cusp.
  Point bulge(Triangulation::Side side) const;

  /// The vertices on the seam's two sides, each list in order along it; they match one for one.
  std::array<std::vector<int>, 2> sector_sides() const;

 private:
  using Side = Triangulation::Side;

  struct Vertex {
    bool on_border = false;
    bool is_corner = false;                                         // of iron or a magnet, where the field is singular
    double longest_side = std::numeric_limits<double>::infinity();  // of the triangles round it
  };

  struct Shape;

  Point true_bulge(Side side) const;
  double pinch(Side side, Point bulge) const;
  void lay_borders(size_t most_vertices);
  void fill_pieces(const std::vector<std::vector<int>>& chains);
  void mark_corners(const std::vector<int>& vertex_of);
  void improve(size_t most_vertices);
  void split_marked(std::span<const RefinementMark> marks, size_t most_vertices);
  void improve_triangle(int triangle);
  bool is_far_strip(int triangle, const Shape& shape) const;
  bool is_in_film(Side side) const;
  bool split_triangle(int triangle, const Shape& shape, double shortest_allowed);
  bool split_border(Side side, std::optional<Point> facing = {});
  bool split_arc(Side side);
  bool split_border_at(Side side, Point p);
  Curve piece_of(Side side) const;
  std::optional<Side> encroached_by(int triangle, Point p);
  void match_sector_sides();
  void check_sector_sides() const;
  const Domain::Border* border_of(Side side) const;

  const Domain* domain_;
  Quality quality_;
  Triangulation triangulation_;
  double smallest_;  // m: no shorter side is split
  std::vector<Vertex> vertices_;
  std::vector<int> cavity_;
  bool is_moved_ = false;  // so that the triangles may not be Delaunay's
};

}  // namespace emnet
