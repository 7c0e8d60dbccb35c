#include "geometry/solid/plan_mesh.hpp"

#include <map>

#include "base/core/constants.hpp"
#include "geometry/drawing/painting.hpp"
#include "geometry/drawing/planar_graph.hpp"
#include "geometry/drawing/shapes.hpp"
#include "geometry/mesh/mesher.hpp"

namespace emnet {
namespace {

using Role = Domain::Role;
using TriangleSide = Triangulation::Side;

/// Cells are later halved along one coordinate at a time, which mends a long cell but never a wide angle.
constexpr Mesher::Quality coarse_quality{.worst_ratio = 8, .worst_channel_ratio = 1e6};

/// What is seen at any height.
std::vector<Curve> visible_outlines(const Solid& solid) {
  std::vector<Curve> curves;
  const std::vector<double> levels = solid.levels();
  for (size_t k = 0; k + 1 < levels.size(); ++k) {
    for (const Painting::Edge& edge : paint(solid.section_at((levels[k] + levels[k + 1]) / 2)).edges) {
      const Curve& curve = edge.curve;
      const int pieces = std::abs(curve.sweep) > 0.9 * pi ? 4 : 1;
      for (int piece = 0; piece < pieces; ++piece) {
        const auto end = [&](int at) { return at == pieces ? curve.b : curve.at(static_cast<double>(at) / pieces); };
        curves.push_back({piece == 0 ? curve.a : end(piece), end(piece + 1), curve.centre, curve.sweep / pieces});
      }
    }
  }
  for (const SolidWinding& winding : solid.windings)
    std::ranges::copy(winding.plan_curves(), std::back_inserter(curves));
  return curves;
}

/// Polygons that grade the open space. One cell that reached from the solid to the far boundary would be too stiff to
/// let any flux out, and too stiff to show that as an error.
std::vector<Curve> rings_round(const std::vector<Curve>& outlines, double start, double sweep, double far_radius) {
  constexpr double growth = 4;
  double radius = 0;
  for (const Curve& curve : outlines) radius = std::max(radius, 2.5 * curve.distances_from({}).high);
  const auto pieces = static_cast<int>(std::ceil(sweep / (pi / 4) - 1e-9));
  std::vector<Curve> chords;
  for (; radius > 0 && 2 * radius < far_radius; radius *= growth) {
    for (int k = 0; k < pieces; ++k)
      chords.push_back(
          {radius * direction(start + k * sweep / pieces), radius * direction(start + (k + 1) * sweep / pieces)});
  }
  return chords;
}

/// The outlines within the part that is solved, about the symmetry's centre as the origin.
Domain plan_domain(const Solid& solid, const SolidSymmetry& symmetry, double far_radius) {
  const Pose centred{{1, 0}, -symmetry.centre.in_plane()};
  std::vector<Curve> curves = visible_outlines(solid);
  for (Curve& curve : curves) curve = curve.moved(centred);

  const bool is_whole = symmetry.sides == SolidSymmetry::Sides::none;
  const bool is_periodic = symmetry.sides == SolidSymmetry::Sides::periodic;
  const double sweep = is_whole ? 2 * pi : symmetry.angle;
  std::ranges::copy(rings_round(curves, symmetry.start, sweep, far_radius), std::back_inserter(curves));
  std::vector<Role> roles(curves.size(), Role::outline);
  const auto pieces = static_cast<int>(std::ceil(sweep / (pi / 2) - 1e-9));
  for (int k = 0; k < pieces; ++k)
    curves.push_back(Curve::arc({}, far_radius, symmetry.start + k * sweep / pieces, sweep / pieces));
  roles.resize(curves.size(), Role::rim);
  for (int k = 0; k < 2 && !is_whole; ++k) {
    curves.push_back({{}, far_radius * direction(symmetry.start + k * sweep)});
    roles.push_back(is_periodic ? (k == 0 ? Role::sector_start : Role::sector_end)
                                : (symmetry.signs[k] < 0 ? Role::rim : Role::mirror));
  }

  Domain domain;
  domain.drawing = solid.plan;
  Box& box = domain.drawing.box;
  box = {{box.x.low + centred.shift.x, box.x.high + centred.shift.x},
         {box.y.low + centred.shift.y, box.y.high + centred.shift.y}};
  if (is_periodic)
    domain.drawing.symmetry = {static_cast<int>(std::lround(2 * pi / sweep)), symmetry.signs[0], solid.plan.where};
  domain.far_radius = far_radius;
  domain.is_plan = true;
  const double tolerance = domain.drawing.tolerance();
  const PlanarGraph graph = make_planar_graph(curves, tolerance);
  domain.vertices = graph.vertices;
  for (const PlanarGraph::Edge& edge : graph.edges) {
    const Role role = roles[edge.sources.back().curve];
    const Point aside = (role == Role::outline ? 0 : 4 * tolerance) * left_of(edge.curve.heading(0.5));
    const auto side_at = [&](Point p) {
      const bool is_inside = length(p) < far_radius && symmetry.contains(p - centred.shift);
      return Domain::Side{no_region, is_inside ? 0 : Domain::outside};
    };
    const Domain::Border border{
        edge.from, edge.to, edge.curve, side_at(edge.curve.at(0.5) + aside), side_at(edge.curve.at(0.5) - aside), role};
    if (border.left.subdomain == 0 || border.right.subdomain == 0) domain.borders.push_back(border);
  }
  return domain;
}

/// The sides of a cell, anticlockwise from its corner (0, 0).
using Ring = std::vector<TriangleSide>;

/// The sides' numbers in a cell, in the order of a ring of four and of three.
constexpr std::array<std::array<int, 4>, 2> sides_in_ring{{{2, 1, 3, 0}, {2, 1, 0}}};

PlanMesh::Cell cell_of(const Mesher& mesher, const Ring& ring, Point centre) {
  const Triangulation& triangulation = mesher.triangulation();
  const auto start_of = [&](size_t k) { return triangulation.ends_of(ring[k])[0]; };
  const bool is_triangle = ring.size() == 3;
  PlanMesh::Cell cell{{start_of(0), start_of(1), start_of(is_triangle ? 2 : 3), start_of(2)}};
  std::array<Point, 4> bulges{};
  for (size_t k = 0; k < ring.size(); ++k) bulges[sides_in_ring[is_triangle ? 1 : 0][k]] = mesher.bulge(ring[k]);
  for (int node = 0; node < 9; ++node) {
    const int column = node % 3;
    const int row = node / 3;
    const double u = column / 2.0;
    const double v = row / 2.0;
    const auto corner = [&](int k) { return triangulation.points()[cell.corners[k]]; };
    Point p = (1 - v) * ((1 - u) * corner(0) + u * corner(1)) + v * ((1 - u) * corner(2) + u * corner(3));
    p += 4 * v * (1 - v) * ((1 - u) * bulges[0] + u * bulges[1]);
    // A triangle's map is then the usual quadratic one, which the mesher has kept from folding.
    p += 4 * u * (1 - u) * ((is_triangle ? 1 - v : 1) * (1 - v) * bulges[2] + v * bulges[3]);
    cell.nodes[node] = centre + p;
  }
  return cell;
}

/// Joins triangles into quadrilaterals, the most nearly rectangular ones first.
class Pairing {
 public:
  explicit Pairing(const Mesher& mesher) : mesher_(mesher), triangulation_(mesher.triangulation()) {}

  std::vector<Ring> rings() const {
    const auto count = static_cast<int>(triangulation_.triangles().size());
    std::vector<std::pair<double, TriangleSide>> diagonals;
    std::vector<bool> is_used(count);
    for (int t = 0; t < count; ++t) {
      is_used[t] = mesher_.filling(t).subdomain == Domain::outside;
      for (int k = 0; k < 3 && !is_used[t]; ++k) {
        const Triangulation::Triangle& triangle = triangulation_.triangles()[t];
        if (triangle.borders[k] != Triangulation::none || triangle.neighbours[k] < t) continue;
        if (const double sine = least_sine(ring_round({t, k})); sine > least_allowed_sine)
          diagonals.push_back({sine, {t, k}});
      }
    }
    std::ranges::stable_sort(diagonals, std::greater{}, [](const auto& diagonal) { return diagonal.first; });
    std::vector<Ring> all;
    for (const auto& [sine, side] : diagonals) {
      const int other = triangulation_.across(side).triangle;
      if (is_used[side.triangle] || is_used[other]) continue;
      is_used[side.triangle] = is_used[other] = true;
      all.push_back(ring_round(side));
    }
    for (int t = 0; t < count; ++t) {
      if (!is_used[t]) all.push_back(ring_of(t));
    }
    return all;
  }

 private:
  static constexpr double least_allowed_sine = 0.35;

  Point chord(TriangleSide side) const {
    const auto [from, to] = triangulation_.ends_of(side);
    return triangulation_.points()[to] - triangulation_.points()[from];
  }

  Ring ring_round(TriangleSide diagonal) const {
    Ring ring;
    for (const TriangleSide side : {diagonal, triangulation_.across(diagonal)})
      ring.insert(ring.end(), {{side.triangle, Triangulation::next(side.index)},
                               {side.triangle, Triangulation::previous(side.index)}});
    return ring;
  }

  /// It shrinks to the corner that faces its shortest side.
  Ring ring_of(int triangle) const {
    Ring ring{{triangle, 0}, {triangle, 1}, {triangle, 2}};
    const auto shortest = std::ranges::min_element(ring, {}, [&](TriangleSide side) { return squared(chord(side)); });
    std::rotate(ring.begin(), shortest, ring.end());
    return ring;
  }

  /// Of the angles between the lines of the two coordinates, and 0 if the cell narrows much more somewhere.
  double least_sine(const Ring& ring) const {
    const std::array<Point, 9> nodes = cell_of(mesher_, ring, {}).nodes;
    const auto tangent = [&](int first, int step, int at) {
      return (2 * at - 3.0) * nodes[first] + (4.0 - 4 * at) * nodes[first + step] +
             (2 * at - 1.0) * nodes[first + 2 * step];
    };
    double least = 1;
    Interval areas;
    for (int node = 0; node < 9; ++node) {
      const Point along_u = tangent(node - node % 3, 1, node % 3);
      const Point along_v = tangent(node % 3, 3, node / 3);
      areas.include(cross(along_u, along_v));
      least = std::min(least, cross(unit(along_u), unit(along_v)));
    }
    const bool is_curved = std::ranges::any_of(ring, [&](TriangleSide side) { return mesher_.bulge(side) != Point{}; });
    return is_curved && areas.low < areas.high / 10 ? 0 : least;
  }

  const Mesher& mesher_;
  const Triangulation& triangulation_;
};

}  // namespace

PlanMesh::PlanMesh(const Solid& solid, const SolidSymmetry& symmetry, double far_radius, size_t most_vertices) {
  const Domain domain = plan_domain(solid, symmetry, far_radius);
  const Mesher mesher(domain, most_vertices, coarse_quality);
  const Triangulation& triangulation = mesher.triangulation();
  for (const Point p : triangulation.points()) {
    vertices.push_back({static_cast<int>(points.size())});
    points.push_back(symmetry.centre.in_plane() + p);
  }
  is_far.resize(points.size());
  is_fixed_vertex.resize(points.size());
  const auto [start, end] = mesher.sector_sides();
  for (size_t k = 0; k < start.size(); ++k) {
    if (start[k] != end[k]) vertices[end[k]] = {start[k], symmetry.signs[0]};
    if (start[k] == end[k] && symmetry.signs[0] < 0) is_fixed_vertex[start[k]] = true;
  }

  struct FirstUse {
    int edge, cell, side;
  };
  std::map<std::pair<int, int>, FirstUse> uses;
  for (const Ring& ring : Pairing(mesher).rings()) {
    const auto index = static_cast<int>(cells.size());
    cells.push_back(cell_of(mesher, ring, symmetry.centre.in_plane()));
    for (size_t k = 0; k < ring.size(); ++k) {
      const int number = sides_in_ring[ring.size() == 3 ? 1 : 0][k];
      const int label = triangulation.triangles()[ring[k].triangle].borders[ring[k].index];
      const Domain::Border* border = label == Triangulation::none ? nullptr : &domain.borders[label];
      const Role role = border == nullptr ? Role::outline : border->role;
      std::array<int, 2> ends = corners_of(number);
      for (int& corner : ends) {
        corner = cells[index].corners[corner];
        is_far[corner] = is_far[corner] || (border != nullptr && border->is_far_arc());
        if (role == Role::rim) is_fixed_vertex[vertices[corner].index] = true;
        if (role == Role::sector_end) corner = vertices[corner].index;
      }
      const auto edge = static_cast<int>(is_fixed_edge.size());
      const auto [use, is_new] = uses.try_emplace(std::minmax(ends[0], ends[1]), FirstUse{edge, index, number});
      if (is_new) is_fixed_edge.push_back(role == Role::rim);
      Side& side = cells[index].sides[number];
      side = {{use->second.edge, role == Role::sector_end ? symmetry.signs[0] : 1}, ends[0] > ends[1]};
      if (is_new) continue;
      side.neighbour = use->second.cell;
      side.neighbours_side = use->second.side;
      Side& twin = cells[side.neighbour].sides[side.neighbours_side];
      twin.neighbour = index;
      twin.neighbours_side = number;
    }
  }
}

}  // namespace emnet
