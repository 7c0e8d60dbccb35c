#include "geometry/mesh/mesher.hpp"

#include <numeric>
#include <utility>

#include "base/core/constants.hpp"
#include "geometry/mesh/chords.hpp"
#include "geometry/mesh/refusals.hpp"

namespace emnet {
namespace {

using namespace corner_indices;

constexpr double widest_cosine = -0.5;     // 120 degrees
constexpr double worst_pinch = 0.45;       // of a corner, by a curved side
constexpr double shortest_channel = 0.01;  // of the local scale: shorter triangles in a channel may be any shape
constexpr double shortest_in_cusp = 1e-3;  // of the local scale: a shorter side in a cusp is left straight
constexpr double smallest_size = 10;       // in tolerances of the drawing, which follow its finest detail

/// The force at the edge of a contact converges with the cube root of the cells' size, and so needs smaller ones. The
/// two sides of a seam could not be matched at that size.
double smallest_side_in(const Domain& domain) {
  return (domain.has_contact && !domain.has_seam() ? smallest_size / 20 : smallest_size) * domain.drawing.tolerance();
}

}  // namespace

struct Mesher::Shape {
  std::array<Point, 3> corners;
  std::array<double, 3> sides{};
  int shortest = 0, longest = 0;
  double area, circumradius;

  explicit Shape(const std::array<Point, 3>& points) : corners(points) {
    for (int k = 0; k < 3; ++k) {
      sides[k] = length(corners[next(k)] - corners[previous(k)]);
      if (sides[k] < sides[shortest]) shortest = k;
      if (sides[k] > sides[longest]) longest = k;
    }
    area = cross(corners[1] - corners[0], corners[2] - corners[0]) / 2;
    circumradius = sides[0] * sides[1] * sides[2] / (4 * area);
  }

  Point middle() const { return (corners[0] + corners[1] + corners[2]) / 3; }
  double ratio() const { return circumradius / sides[shortest]; }

  bool is_obtuse() const {
    const Point apex = corners[longest];
    return dot(corners[next(longest)] - apex, corners[previous(longest)] - apex) <
           widest_cosine * sides[next(longest)] * sides[previous(longest)];
  }

  /// The circumcentre, or the nearer point that just makes a good triangle with the shortest side (Ungor, 2004).
  Point off_centre(double worst_ratio) const {
    const Point a = corners[next(shortest)];
    const Point b = corners[previous(shortest)];
    const double to_centre = std::sqrt(std::max(0.0, ratio() * ratio() - 0.25));
    return (a + b) / 2 +
           std::min(to_centre, 0.95 * (worst_ratio + std::sqrt(worst_ratio * worst_ratio - 0.25))) * left_of(b - a);
  }
};

Mesher::Mesher(const Domain& domain, size_t most_vertices, Quality quality)
    : domain_(&domain),
      quality_(quality),
      triangulation_(domain.far_centre, domain.far_radius),
      smallest_(smallest_side_in(domain)) {
  try {
    lay_borders(most_vertices);
    improve(most_vertices);
  } catch (const MeshFault& fault) {
    refuse_near(domain, fault.at);
  }
  if (vertices_.size() < most_vertices) return;
  std::vector<size_t> chords(domain.borders.size());
  for (const Triangulation::Triangle& t : triangulation_.triangles()) {
    for (const int border : t.borders) {
      if (border != none) ++chords[border];
    }
  }
  refuse_as_too_fine(domain, chords);
}

Mesher Mesher::moved(const Domain& domain, std::vector<Point> points) const {
  Mesher mesher = *this;
  mesher.domain_ = &domain;
  mesher.triangulation_.move_points(std::move(points));
  mesher.smallest_ = smallest_side_in(domain);
  mesher.is_moved_ = true;
  return mesher;
}

void Mesher::lay_borders(size_t most_vertices) {
  const Domain& domain = *domain_;
  int near = 0;
  const auto add = [&](Point p) {
    const std::optional<int> vertex = triangulation_.insert(triangulation_.walk(near, p, false).triangle, p);
    if (!vertex) throw MeshFault(p);
    near = triangulation_.triangle_at(*vertex);
    return *vertex;
  };

  const std::vector<std::vector<double>> stops = cut_into_chords(domain);
  std::vector<size_t> chords(stops.size());
  std::ranges::transform(stops, chords.begin(), [](const std::vector<double>& own) { return own.size() - 1; });
  if (std::reduce(chords.begin(), chords.end()) >= most_vertices) refuse_as_too_fine(domain, chords);
  std::vector<int> vertex_of(domain.vertices.size(), none);
  std::vector<std::vector<int>> chains(domain.borders.size());
  for (size_t b = 0; b < chains.size(); ++b) {
    const Domain::Border& border = domain.borders[b];
    for (const int end : {border.from, border.to}) {
      if (vertex_of[end] == none) vertex_of[end] = add(domain.vertices[end]);
    }
    chains[b].push_back(vertex_of[border.from]);
    for (size_t k = 1; k + 1 < stops[b].size(); ++k) chains[b].push_back(add(border.curve.at(stops[b][k])));
    chains[b].push_back(vertex_of[border.to]);
  }
  for (int b = 0; b < std::ssize(chains); ++b) {
    for (size_t k = 0; k + 1 < chains[b].size(); ++k) {
      if (!triangulation_.constrain(chains[b][k], chains[b][k + 1], b))
        throw MeshFault(triangulation_.points()[chains[b][k]]);
    }
  }
  fill_pieces(chains);
  vertices_.assign(triangulation_.points().size(), {true});
  mark_corners(vertex_of);
}

/// All borders round a piece must agree on what fills it, or one is missing or misplaced; and the domain must be
/// closed.
void Mesher::fill_pieces(const std::vector<std::vector<int>>& chains) {
  for (int b = 0; b < std::ssize(chains); ++b) {
    const Domain::Border& border = domain_->borders[b];
    const Side left = triangulation_.known_side(chains[b][0], chains[b][1]);
    for (const int side : {0, 1}) {
      const int triangle = side == 0 ? left.triangle : triangulation_.across(left).triangle;
      triangulation_.fill(triangle, 2 * b + side);
      const Domain::Side wanted = side == 0 ? border.left : border.right;
      const Domain::Side found = filling(triangle);
      if (found.subdomain != wanted.subdomain ||
          (found.subdomain != Domain::outside && !are_alike(domain_->drawing, found.region, wanted.region))) {
        throw MeshFault(border.curve.a);
      }
    }
  }
  const int outermost = triangulation_.triangle_at(0);
  if (triangulation_.triangles()[outermost].piece == none || filling(outermost).subdomain != Domain::outside)
    throw MeshFault(domain_->drawing.box.centre());
}

/// Corners that face a sliding interface start out fine, since at some position they will matter.
void Mesher::mark_corners(const std::vector<int>& vertex_of) {
  const Drawing& drawing = domain_->drawing;
  std::vector<std::vector<Point>> headings(vertex_of.size());
  for (const Domain::Border& border : domain_->borders) {
    const Region& left = drawing.region(border.left.region);
    const Region& right = drawing.region(border.right.region);
    if (border.role != Domain::Role::outline || !(left.magnetic || right.magnetic)) continue;
    if (left.material == right.material && !left.magnet) continue;
    headings[border.from].push_back(border.curve.heading(0));
    headings[border.to].push_back(-border.curve.heading(1));
  }
  for (size_t v = 0; v < headings.size(); ++v) {
    if (headings[v].size() < 2 || (headings[v].size() == 2 && dot(headings[v][0], headings[v][1]) < -0.9)) continue;
    Vertex& vertex = vertices_[vertex_of[v]];
    vertex.is_corner = true;
    for (const Sliding::Interface& interface : domain_->sliding.interfaces) {
      if (std::abs(domain_->sliding.across(domain_->vertices[v]) - interface.at) > interface.gap) continue;
      vertex.longest_side = std::max(interface.gap, drawing.radius() / 500);
    }
  }
}

Domain::Side Mesher::filling(int triangle) const {
  const int piece = triangulation_.triangles()[triangle].piece;
  return piece % 2 == 0 ? domain_->borders[piece / 2].left : domain_->borders[piece / 2].right;
}

const Domain::Border* Mesher::border_of(Side side) const {
  const int border = triangulation_.triangles()[side.triangle].borders[side.index];
  return border == none ? nullptr : &domain_->borders[border];
}

/// By what share a bulge narrows the triangle at either end of the side.
double Mesher::pinch(Side side, Point bulge) const {
  const std::array<Point, 3> p = triangulation_.corners_of(side.triangle);
  const Point a = p[next(side.index)] - p[side.index];
  const Point b = p[previous(side.index)] - p[side.index];
  return 4 * std::max(cross(bulge, a), cross(b, bulge)) / cross(a, b);
}

Point Mesher::bulge(Side side) const {
  const Point wanted = true_bulge(side);
  // Two curved sides that each take under half of a corner leave it open.
  const bool folds =
      wanted != Point{} && std::max(pinch(side, wanted), pinch(triangulation_.across(side), wanted)) > 0.49;
  return folds ? Point{} : wanted;
}

Point Mesher::true_bulge(Side side) const {
  const Domain::Border* border = border_of(side);
  if (border == nullptr || !border->curve.is_arc() || border->is_far_arc()) return {};
  const auto [from, to] = triangulation_.ends_of(side);
  const Point outward = (triangulation_.points()[from] + triangulation_.points()[to]) / 2 - border->curve.centre;
  return border->curve.radius() * unit(outward) - outward;
}

void Mesher::improve(size_t most_vertices) {
  std::vector<int>& changed = triangulation_.changed();
  std::vector<int> batch;
  do {
    while (!changed.empty() && vertices_.size() < most_vertices) {
      batch.swap(changed);
      changed.clear();
      std::ranges::stable_sort(batch);  // merging suits these long runs, on which quicksort is slow
      batch.erase(std::unique(batch.begin(), batch.end()), batch.end());
      for (const int triangle : batch) improve_triangle(triangle);
    }
    match_sector_sides();
  } while (!changed.empty() && vertices_.size() < most_vertices);
  check_sector_sides();
}

/// The loops of the two sides are tied one for one.
void Mesher::check_sector_sides() const {
  const auto [start, end] = sector_sides();
  if (start.size() != end.size()) throw MeshFault(triangulation_.points()[std::max(start, end).front()]);
  for (const std::vector<int>& side : {start, end}) {
    for (size_t k = 1; k < side.size(); ++k) triangulation_.known_side(side[k - 1], side[k]);
  }
}

/// The strip of a linear mover runs on to the far boundary, and would take countless well-shaped triangles.
bool Mesher::is_far_strip(int triangle, const Shape& shape) const {
  const Sliding& sliding = domain_->sliding;
  const int subdomain = filling(triangle).subdomain;
  if (sliding.turns || subdomain == std::ssize(sliding.interfaces) ||
      (subdomain == 0 && !domain_->drawing.axisymmetric))
    return false;
  const Box& box = domain_->drawing.box;
  return !(sliding.heading.x != 0 ? box.x : box.y).contains(sliding.along(shape.middle()));
}

/// Makes one insertion if the triangle needs it. What that changes is looked at again.
void Mesher::improve_triangle(int triangle) {
  if (filling(triangle).subdomain == Domain::outside) return;
  const Triangulation::Triangle t = triangulation_.triangles()[triangle];
  const Shape shape(triangulation_.corners_of(triangle));
  const auto scale_at = [&](int k) { return local_scale(*domain_, domain_->borders[t.borders[k]]); };
  const auto revisit_if = [&](bool split) {
    if (split) triangulation_.changed().push_back(triangle);
    return split;
  };

  const auto was_flipped = [&] {
    return triangulation_.triangles()[triangle].corners != t.corners;
  };  // by a failed split

  const bool faces_border = shape.is_obtuse() && t.borders[shape.longest] != none;
  if (faces_border && revisit_if(split_border({triangle, shape.longest}, shape.corners[shape.longest]))) return;
  if (was_flipped()) return;
  int wall = none;  // the side that is a channel's
  // No triangle may span a linear period, and so hold a vertex and its twin.
  const Walls& walls = domain_->walls;
  double longest_allowed =
      walls.periodic_axis() ? 0.75 * walls.window().width() : std::numeric_limits<double>::infinity();
  for (int k = 0; k < 3; ++k) {
    longest_allowed = std::min(longest_allowed, vertices_[t.corners[k]].longest_side);
    if (t.borders[k] == none) continue;
    if (k != shape.shortest && vertices_[t.corners[k]].on_border) wall = k;
    if (pinch({triangle, k}, true_bulge({triangle, k})) > worst_pinch) {
      const bool is_long = shape.sides[k] > shortest_in_cusp * scale_at(k);
      if ((is_long || is_in_film({triangle, k})) && revisit_if(split_arc({triangle, k}))) return;
    }
    if (was_flipped()) return;
  }
  if (shape.sides[shape.longest] > longest_allowed && revisit_if(split_triangle(triangle, shape, 0))) return;

  if (was_flipped() || shape.ratio() <= quality_.worst_ratio || is_far_strip(triangle, shape)) return;
  if (t.borders[next(shape.shortest)] != none && t.borders[previous(shape.shortest)] != none) return;  // a sharp tip
  if (wall != none && !shape.is_obtuse() &&
      (shape.ratio() <= quality_.worst_channel_ratio ||
       shape.sides[shape.longest] < shortest_channel * scale_at(wall))) {
    return;
  }
  revisit_if(split_triangle(triangle, shape, shape.sides[shape.shortest] / 2));
}

/// Whether a curved side faces an arc about the same centre. A straight side would change the width of such a film or
/// gap all along it, and not only in a cusp's tip.
bool Mesher::is_in_film(Side side) const {
  const Curve& wall = border_of(side)->curve;
  const double width =
      std::abs(length(triangulation_.corners_of(side.triangle)[side.index] - wall.centre) - wall.radius());
  return width > smallest_ && std::ranges::any_of(std::array{next(side.index), previous(side.index)}, [&](int k) {
           const Side other = triangulation_.across({side.triangle, k});
           const Domain::Border* facing =
               border_of({other.triangle, k == next(side.index) ? previous(other.index) : next(other.index)});
           return facing != nullptr && facing->curve.is_arc() && length(facing->curve.centre - wall.centre) < width / 2;
         });
}

/// The middle of an arc may lie out of a thin triangle's reach. Nearer to the triangle's wide end, it does not.
bool Mesher::split_arc(Side side) {
  const auto [from, to] = triangulation_.ends_of(side);
  const Shape shape(triangulation_.corners_of(side.triangle));
  const double least = std::min(std::max(shape.sides[shape.shortest], smallest_) / shape.sides[side.index], 0.01);
  for (const double share : {0.5, 0.25, 0.75, 0.1, 0.9, 0.03, 0.97, least, 1 - least}) {
    side = triangulation_.known_side(from, to);  // a failed split may have flipped the triangles round it
    if (split_border_at(side, piece_of(side).at(share))) return true;
  }
  return false;
}

/// Refuses to cut a border into pieces under `shortest_allowed`, which is what ends the refinement at a sharp tip.
bool Mesher::split_triangle(int triangle, const Shape& shape, double shortest_allowed) {
  if (shape.sides[shape.longest] < smallest_) return false;
  const Point p = shape.off_centre(quality_.worst_ratio);
  const Triangulation::Arrival arrival = triangulation_.walk(triangle, p, true);
  std::optional<Side> border = encroached_by(triangle, p);
  if (arrival.blocked_at != none) border = {arrival.triangle, arrival.blocked_at};
  if (border) {
    const auto [from, to] = triangulation_.ends_of(*border);
    const double span = length(triangulation_.points()[from] - triangulation_.points()[to]);
    return span > 2 * shortest_allowed && split_border(*border);
  }
  // In a channel, a vertex between its walls would only make the triangles thinner.
  for (int k = 0; k < 3; ++k) {
    const Triangulation::Triangle& t = triangulation_.triangles()[triangle];
    const bool is_wall =
        t.borders[k] != none && vertices_[t.corners[k]].on_border && shape.sides[k] > 2.5 * shape.sides[shape.shortest];
    if (is_wall) return split_border({triangle, k});
  }
  if (!triangulation_.insert(arrival.triangle, p)) return false;
  vertices_.emplace_back();
  return true;
}

/// A border that the new point would be joined to, and would see under a wide angle.
std::optional<Mesher::Side> Mesher::encroached_by(int triangle, Point p) {
  cavity_.assign(1, triangle);
  for (size_t done = 0; done < cavity_.size(); ++done) {  // NOLINT(modernize-loop-convert): the list grows meanwhile
    const Triangulation::Triangle& t = triangulation_.triangles()[cavity_[done]];
    for (int k = 0; k < 3; ++k) {
      if (t.borders[k] != none) {
        const Point u = triangulation_.points()[t.corners[next(k)]] - p;
        const Point v = triangulation_.points()[t.corners[previous(k)]] - p;
        if (dot(u, v) < widest_cosine * length(u) * length(v)) return Side{cavity_[done], k};
      } else if (std::ranges::find(cavity_, t.neighbours[k]) == cavity_.end() &&
                 triangulation_.encircles(t.neighbours[k], p)) {
        cavity_.push_back(t.neighbours[k]);
      }
    }
  }
  return std::nullopt;
}

/// Splits in the middle, or opposite the point that faces it, so that a channel's two walls have matching vertices.
bool Mesher::split_border(Side side, std::optional<Point> facing) {
  const Domain::Border& border = *border_of(side);
  const Curve piece = piece_of(side);
  if (piece.length() < smallest_) return false;

  double share = 0.5;
  const bool has_twin = border.role == Domain::Role::sector_start || border.role == Domain::Role::sector_end;
  if (facing && !has_twin) {
    const double foot = piece.parameter_of(*facing);
    const double height = length(*facing - piece.at(foot));
    const double to_end = std::min(foot, 1 - foot) * piece.length();
    // Towards a sharp tip, feet on one wall and on the other would follow each other for ever.
    const Triangulation::Triangle& t = triangulation_.triangles()[side.triangle];
    const bool at_tip = t.borders[foot < 0.5 ? previous(side.index) : next(side.index)] != none;
    if (to_end < smallest_ || (at_tip && to_end < piece.length() / 4 && to_end < 2 * height)) return false;
    share = foot;
  }
  return split_border_at(side, piece.at(share));
}

bool Mesher::split_border_at(Side side, Point p) {
  if (!triangulation_.split(side, p)) return false;
  vertices_.push_back({true});
  return true;
}

/// The part of its border that a side stands for.
Curve Mesher::piece_of(Side side) const {
  const Curve& whole = border_of(side)->curve;
  const auto [from, to] = triangulation_.ends_of(side);
  const Point a = triangulation_.points()[from];
  const Point b = triangulation_.points()[to];
  return {a, b, whole.centre, whole.is_arc() ? angle_between(a - whole.centre, b - whole.centre) : 0};
}

std::array<std::vector<int>, 2> Mesher::sector_sides() const {
  std::array<std::vector<int>, 2> sides;
  if (!domain_->has_seam()) return sides;
  for (int triangle = 0; triangle < std::ssize(triangulation_.triangles()); ++triangle) {
    for (int k = 0; k < 3; ++k) {
      const Domain::Border* border = border_of({triangle, k});
      if (border == nullptr || border->role < Domain::Role::sector_start) continue;
      sides[border->role == Domain::Role::sector_start ? 0 : 1].push_back(triangulation_.ends_of({triangle, k})[0]);
    }
  }
  for (std::vector<int>& side : sides) {
    std::ranges::sort(side, {}, [&](int vertex) { return domain_->along_seam(triangulation_.points()[vertex]); });
    side.erase(std::unique(side.begin(), side.end()), side.end());
  }
  return sides;
}

void Mesher::match_sector_sides() {
  std::array<std::vector<int>, 2> sides = sector_sides();
  const auto along = [&](int vertex) { return domain_->along_seam(triangulation_.points()[vertex]); };
  for (size_t k = 1; k < std::min(sides[0].size(), sides[1].size()); ++k) {
    const double difference = along(sides[0][k]) - along(sides[1][k]);
    if (std::abs(difference) < 4 * domain_->drawing.tolerance()) continue;
    std::vector<int>& lacking = sides[difference > 0 ? 0 : 1];
    const Point before = triangulation_.points()[lacking[k - 1]];
    const Point p = before + (along(sides[difference > 0 ? 1 : 0][k]) - along(lacking[k - 1])) *
                                 unit(triangulation_.points()[lacking[k]] - before);
    const std::optional<int> vertex = triangulation_.split(triangulation_.known_side(lacking[k - 1], lacking[k]), p);
    if (!vertex && domain_->walls.any())
      throw InputError(domain_->walls.where, "an outline nearly touches an end of the period; move the ends a little");
    if (!vertex)
      throw InputError(domain_->drawing.symmetry.where, "the model is only nearly symmetric; remove this key");
    lacking.insert(lacking.begin() + static_cast<long>(k), *vertex);
    vertices_.push_back({true});
  }
}

void Mesher::refine(std::span<const RefinementMark> marks, size_t most_vertices) {
  try {
    split_marked(marks, most_vertices);
    improve(most_vertices);
  } catch (const MeshFault& fault) {
    refuse_near(*domain_, fault.at);
  }
}

void Mesher::split_marked(std::span<const RefinementMark> marks, size_t most_vertices) {
  struct Target {
    Point at;
    int near;  // a vertex
    double area;
  };
  std::vector<Target> targets;
  for (const RefinementMark& mark : marks) {
    const Shape shape(triangulation_.corners_of(mark.cell));
    const std::array<int, 3>& corners = triangulation_.triangles()[mark.cell].corners;
    targets.push_back({shape.middle(), corners[0], shape.area * mark.shrink * mark.shrink});
    for (const int corner : corners) {
      // The error lies at a singular corner, so all triangles round one shrink.
      Vertex& vertex = vertices_[corner];
      const double size = shape.sides[shape.longest] * mark.shrink;
      if (vertex.is_corner) vertex.longest_side = std::min(vertex.longest_side, size);
    }
  }
  if (std::exchange(is_moved_, false)) triangulation_.flip_to_delaunay();
  constexpr int most_splits = 4;
  for (const Target& target : targets) {
    for (int splits = 0; splits < most_splits && vertices_.size() < most_vertices; ++splits) {
      const int triangle = triangulation_.walk(triangulation_.triangle_at(target.near), target.at, false).triangle;
      const Shape shape(triangulation_.corners_of(triangle));
      if (filling(triangle).subdomain == Domain::outside || shape.area <= target.area ||
          !split_triangle(triangle, shape, 0))
        break;
    }
  }
  for (const RefinementMark& mark : marks) triangulation_.changed().push_back(mark.cell);
}

}  // namespace emnet
