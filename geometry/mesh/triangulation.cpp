#include "geometry/mesh/triangulation.hpp"

#include <deque>

namespace emnet {
namespace {

constexpr double least_angle = 1e-11;  // rad
constexpr double point_error = 1e-14;  // of a point's distance from the origin

/// A needle from a hairline to the far boundary has next to no area, and yet no doubt about its sense. That shows at
/// its widest corner, which is `a`.
bool is_needle_to_left(Point a, Point b, Point c) {
  const double to_b = length(b - a);
  const double to_c = length(c - a);
  return cross(b - a, c - a) >
         least_angle * to_b * to_c + point_error * (length(a) * length(c - b) + length(b) * to_c + length(c) * to_b);
}

/// Whether a, b, c turn anticlockwise by more than rounding could account for.
bool turns_left(Point a, Point b, Point c) {
  const std::array sides{squared(c - b), squared(a - c), squared(b - a)};
  const double longest = std::max({sides[0], sides[1], sides[2]});
  const double area = cross(b - a, c - a);
  if (area < -least_angle * longest) return false;
  if (area > least_angle * longest + point_error * std::sqrt(longest * squared(a))) return true;
  if (longest == sides[0]) return is_needle_to_left(a, b, c);
  return longest == sides[1] ? is_needle_to_left(b, c, a) : is_needle_to_left(c, a, b);
}

}  // namespace

Triangulation::Triangulation(Point centre, double radius)
    : points_{centre + radius * Point{-8, -5}, centre + radius * Point{8, -5}, centre + radius * Point{0, 9}},
      triangles_{{{0, 1, 2}}},
      triangle_at_(3, 0) {}

std::array<Point, 3> Triangulation::corners_of(int triangle) const {
  const std::array<int, 3>& corners = triangles_[triangle].corners;
  return {points_[corners[0]], points_[corners[1]], points_[corners[2]]};
}

std::array<int, 2> Triangulation::ends_of(Side side) const {
  const std::array<int, 3>& corners = triangles_[side.triangle].corners;
  return {corners[next(side.index)], corners[previous(side.index)]};
}

Triangulation::Side Triangulation::across(Side side) const {
  const int other = triangles_[side.triangle].neighbours[side.index];
  if (other == none) throw MeshFault(points_[ends_of(side)[0]]);
  const std::array<int, 3>& back = triangles_[other].neighbours;
  return {other, static_cast<int>(std::ranges::find(back, side.triangle) - back.begin())};
}

std::optional<Triangulation::Side> Triangulation::side_between(int from, int to) const {
  int triangle = triangle_at_[from];
  do {
    const Triangle& t = triangles_[triangle];
    const auto k = static_cast<int>(std::ranges::find(t.corners, from) - t.corners.begin());
    if (t.corners[next(k)] == to) return Side{triangle, previous(k)};
    triangle = t.neighbours[next(k)];
  } while (triangle != none && triangle != triangle_at_[from]);
  return std::nullopt;
}

Triangulation::Side Triangulation::known_side(int from, int to) const {
  const std::optional<Side> side = side_between(from, to);
  if (!side) throw MeshFault(points_[from]);
  return *side;
}

Triangulation::Arrival Triangulation::walk(int start, Point target, bool stop_at_borders) const {
  const std::array<Point, 3> first = corners_of(start);
  const Point origin = (first[0] + first[1] + first[2]) / 3;
  int triangle = start;
  for (size_t steps = 0; steps < triangles_.size(); ++steps) {
    const std::array<Point, 3> p = corners_of(triangle);
    int exit = none;
    for (int k = 0; k < 3; ++k) {
      if (!turns_left(p[previous(k)], p[next(k)], target)) continue;
      // Where the target is beyond two sides, leave by the one that the line goes through.
      const bool on_line =
          cross(target - origin, p[next(k)] - origin) <= 0 && cross(target - origin, p[previous(k)] - origin) >= 0;
      if (exit == none || on_line) exit = k;
    }
    if (exit == none) break;
    const Triangle& t = triangles_[triangle];
    if (t.neighbours[exit] == none || (stop_at_borders && t.borders[exit] != none)) return {triangle, exit};
    triangle = t.neighbours[exit];
  }
  return {triangle};
}

bool Triangulation::encircles(int triangle, Point p) const {
  const std::array<Point, 3> corners = corners_of(triangle);
  double sum = 0;
  double size = 0;
  for (int k = 0; k < 3; ++k) {
    const Point u = corners[next(k)] - p;
    const Point v = corners[previous(k)] - p;
    const double lift = squared(corners[k] - p);
    sum += lift * cross(u, v);
    size += lift * (std::abs(u.x * v.y) + std::abs(u.y * v.x));
  }
  return sum > 1e-12 * size;
}

Triangulation::Rim Triangulation::rim_of(Side side) const {
  const Triangle& t = triangles_[side.triangle];
  const auto [from, to] = ends_of(side);
  return {from, to, t.neighbours[side.index], t.borders[side.index], t.piece};
}

/// Makes the triangle (apex, from, to), joined to what is beyond the rim; its other two sides are the caller's to join.
void Triangulation::set(int triangle, const Rim& rim, int apex) {
  triangles_[triangle] = {{apex, rim.from, rim.to}, {rim.beyond, none, none}, {rim.border, none, none}, rim.piece};
  triangle_at_[apex] = triangle_at_[rim.from] = triangle_at_[rim.to] = triangle;
  changed_.push_back(triangle);
  if (rim.beyond == none) return;
  Triangle& beyond = triangles_[rim.beyond];
  beyond.neighbours[next(static_cast<int>(std::ranges::find(beyond.corners, rim.from) - beyond.corners.begin()))] =
      triangle;
}

/// Fills a hole with triangles round a new vertex. `border` labels the spokes to the starts of rims 0 and 2.
int Triangulation::fan(Point p, const std::vector<Rim>& rims, std::vector<int> reused, int border) {
  const auto vertex = static_cast<int>(points_.size());
  points_.push_back(p);
  triangle_at_.push_back(none);
  while (reused.size() < rims.size()) {
    reused.push_back(static_cast<int>(triangles_.size()));
    triangles_.emplace_back();
  }
  for (size_t k = 0; k < rims.size(); ++k) {
    set(reused[k], rims[k], vertex);
    Triangle& t = triangles_[reused[k]];
    t.neighbours[1] = reused[(k + 1) % rims.size()];
    t.neighbours[2] = reused[(k + rims.size() - 1) % rims.size()];
    t.borders[k % 2 == 0 ? 2 : 1] = border;
    suspects_.push_back({reused[k], 0});
  }
  restore_delaunay();
  return vertex;
}

std::optional<int> Triangulation::insert(int triangle, Point p) {
  const std::array<Point, 3> corners = corners_of(triangle);
  for (int k = 0; k < 3; ++k) {
    if (turns_left(corners[next(k)], corners[previous(k)], p)) continue;
    const bool can_split = triangles_[triangle].borders[k] == none && triangles_[triangle].neighbours[k] != none;
    return can_split ? split({triangle, k}, p) : std::nullopt;
  }
  return fan(p, {rim_of({triangle, 0}), rim_of({triangle, 1}), rim_of({triangle, 2})}, {triangle}, none);
}

// A point on an arc lies off the chord that it splits, and perhaps beyond a thin triangle, whose side is flipped away.
std::optional<int> Triangulation::split(Side side, Point p) {
  const auto [from, to] = ends_of(side);
  const size_t changed_before = changed_.size();
  constexpr int most_flips = 8;
  for (int flips = 0; flips <= most_flips; ++flips) {
    const Side other = across(side);
    const std::array<Side, 4> around{{{side.triangle, next(side.index)},
                                      {side.triangle, previous(side.index)},
                                      {other.triangle, next(other.index)},
                                      {other.triangle, previous(other.index)}}};
    std::vector<Rim> rims(around.size());
    std::ranges::transform(around, rims.begin(), [this](Side outer) { return rim_of(outer); });
    const auto in_the_way =
        std::ranges::find_if(rims, [&](const Rim& rim) { return !turns_left(points_[rim.from], points_[rim.to], p); });
    const int border = triangles_[side.triangle].borders[side.index];
    if (in_the_way == rims.end()) return fan(p, rims, {side.triangle, other.triangle}, border);
    if (border == none || !can_flip(around[in_the_way - rims.begin()])) break;
    flip(around[in_the_way - rims.begin()]);
    side = known_side(from, to);
  }
  changed_.resize(changed_before);  // or the caller would try the same again without end
  return std::nullopt;
}

bool Triangulation::can_flip(Side side) const {
  const Triangle& t = triangles_[side.triangle];
  if (t.borders[side.index] != none || t.neighbours[side.index] == none) return false;
  const Side other = across(side);
  const auto [from, to] = ends_of(side);
  const Point near = points_[t.corners[side.index]];
  const Point far = points_[triangles_[other.triangle].corners[other.index]];
  return turns_left(near, points_[from], far) && turns_left(near, far, points_[to]);
}

/// Afterwards both triangles have the corner that was opposite the side as their corner 0.
void Triangulation::flip(Side side) {
  const Side other = across(side);
  const int apex = triangles_[side.triangle].corners[side.index];
  const std::array<Rim, 2> near{rim_of({side.triangle, previous(side.index)}),
                                rim_of({side.triangle, next(side.index)})};
  const std::array<Rim, 2> far{rim_of({other.triangle, next(other.index)}),
                               rim_of({other.triangle, previous(other.index)})};
  const std::array<int, 2> pair{side.triangle, other.triangle};
  for (int k = 0; k < 2; ++k) {
    set(pair[k], far[k], apex);
    Triangle& t = triangles_[pair[k]];
    t.neighbours[1 + k] = pair[1 - k];
    t.neighbours[2 - k] = near[k].beyond;
    t.borders[2 - k] = near[k].border;
    if (near[k].beyond == none) continue;
    Triangle& beyond = triangles_[near[k].beyond];
    beyond
        .neighbours[next(static_cast<int>(std::ranges::find(beyond.corners, near[k].from) - beyond.corners.begin()))] =
        pair[k];
  }
}

void Triangulation::flip_to_delaunay() {
  for (int triangle = 0; triangle < std::ssize(triangles_); ++triangle) {
    for (int k = 0; k < 3; ++k) suspects_.push_back({triangle, k});
  }
  restore_delaunay();
}

void Triangulation::restore_delaunay() {
  while (!suspects_.empty()) {
    const Side side = suspects_.back();
    suspects_.pop_back();
    const Triangle& t = triangles_[side.triangle];
    const int other = t.neighbours[side.index];
    if (other == none || t.borders[side.index] != none) continue;
    if (!encircles(other, points_[t.corners[side.index]]) || !can_flip(side)) continue;
    flip(side);
    // A vertex on an arc lies off the side that it splits, so the sides that end at it may need a flip too.
    suspects_.insert(suspects_.end(), {{side.triangle, 2}, {other, 1}, {side.triangle, 0}, {other, 0}});
  }
}

std::optional<std::vector<std::array<int, 2>>> Triangulation::sides_crossing(int from, int to) const {
  const Point a = points_[from];
  const Point b = points_[to];
  const auto is_left = [&](int vertex) { return cross(b - a, points_[vertex] - a) > 0; };
  Side side{triangle_at_[from], 0};
  for (size_t turns = 0;; ++turns) {
    const Triangle& t = triangles_[side.triangle];
    side.index = static_cast<int>(std::ranges::find(t.corners, from) - t.corners.begin());
    if (!is_left(ends_of(side)[0]) && is_left(ends_of(side)[1])) break;
    if (turns == triangles_.size()) return std::nullopt;
    side.triangle = t.neighbours[next(side.index)];
    if (side.triangle == none) return std::nullopt;
  }
  std::vector<std::array<int, 2>> sides;
  while (triangles_[side.triangle].borders[side.index] == none &&
         triangles_[side.triangle].neighbours[side.index] != none) {
    sides.push_back(ends_of(side));
    side = across(side);
    const int apex = triangles_[side.triangle].corners[side.index];
    if (apex == to) return sides;
    side.index = is_left(apex) ? next(side.index) : previous(side.index);
  }
  return std::nullopt;
}

// Flips the crossing sides out of the way, coming back to those that cannot flip yet (Sloan, 1993).
bool Triangulation::constrain(int from, int to, int border) {
  const Point a = points_[from];
  const Point b = points_[to];
  std::vector<std::array<int, 2>> made;
  if (!side_between(from, to)) {
    const auto crossing = sides_crossing(from, to);
    if (!crossing) return false;
    std::deque<std::array<int, 2>> waiting(crossing->begin(), crossing->end());
    for (size_t patience = 100 + 10 * waiting.size() * waiting.size(); !waiting.empty(); waiting.pop_front()) {
      const auto [p, q] = waiting.front();
      const std::optional<Side> side =
          p < outer_vertices ? side_between(q, p) : side_between(p, q);  // those have no ring
      if (--patience == 0 || !side) return false;
      if (!can_flip(*side)) {
        waiting.push_back({p, q});
        continue;
      }
      flip(*side);
      const auto [u, v] = ends_of({side->triangle, 1});
      const bool crosses = u != from && u != to && v != from && v != to &&
                           (cross(b - a, points_[u] - a) > 0) != (cross(b - a, points_[v] - a) > 0);
      crosses ? waiting.push_back({u, v}) : made.push_back({u, v});
    }
  }
  const std::optional<Side> found = side_between(from, to);
  if (!found || triangles_[found->triangle].borders[found->index] != none) return false;
  for (const Side side : {*found, across(*found)}) triangles_[side.triangle].borders[side.index] = border;
  for (const auto& [p, q] : made) {
    if (const std::optional<Side> side = side_between(p, q)) suspects_.push_back(*side);
  }
  restore_delaunay();
  return true;
}

void Triangulation::fill(int triangle, int piece) {
  for (std::vector<int> reached{triangle}; !reached.empty();) {
    Triangle& t = triangles_[reached.back()];
    reached.pop_back();
    if (t.piece != none) continue;
    t.piece = piece;
    for (int k = 0; k < 3; ++k) {
      if (t.borders[k] == none && t.neighbours[k] != none) reached.push_back(t.neighbours[k]);
    }
  }
}

}  // namespace emnet
