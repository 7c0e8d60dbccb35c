#include "geometry/mesh/morph.hpp"

namespace emnet {
namespace {

using namespace corner_indices;

/// The largest and the least factor by which lengths change from one triangle to the other; the least is negative if it
/// turns over.
std::array<double, 2> stretches_between(const std::array<Point, 3>& from, const std::array<Point, 3>& to) {
  const Point a = from[1] - from[0];
  const Point b = from[2] - from[0];
  const Point of_x = (b.y * (to[1] - to[0]) - a.y * (to[2] - to[0])) / cross(a, b);
  const Point of_y = (a.x * (to[2] - to[0]) - b.x * (to[1] - to[0])) / cross(a, b);
  const double turning = length(of_x - left_of(of_y)) / 2;
  const double shearing = length(of_x + left_of(of_y)) / 2;
  return {turning + shearing, turning - shearing};
}

}  // namespace

bool are_alike_but_for_shape(const Domain& first, const Domain& second) {
  const Drawing& a = first.drawing;
  const Drawing& b = second.drawing;
  const auto same_filling = [](const Region& p, const Region& q) {
    return p.material == q.material && p.body == q.body && p.coil == q.coil && p.magnetic == q.magnetic;
  };
  const auto saturates = [](const Material& material) { return material.curve != nullptr; };
  const auto same_border = [](const Domain::Border& p, const Domain::Border& q) {
    return p.from == q.from && p.to == q.to && p.left == q.left && p.right == q.right && p.role == q.role &&
           p.curve.is_arc() == q.curve.is_arc();
  };
  return a.symmetry.copies() == b.symmetry.copies() && a.symmetry.sign == b.symmetry.sign &&
         first.sliding.bodies == second.sliding.bodies && std::ranges::equal(a.regions, b.regions, same_filling) &&
         std::ranges::equal(a.materials, b.materials, {}, saturates, saturates) &&
         std::ranges::equal(first.borders, second.borders, same_border);
}

double strain_between(const Mesher& first, const Mesher& second) {
  Interval factors{1, 1};
  for (int triangle = 0; triangle < std::ssize(first.triangulation().triangles()); ++triangle) {
    if (first.filling(triangle).subdomain == Domain::outside) continue;
    const auto [most, least] =
        stretches_between(first.triangulation().corners_of(triangle), second.triangulation().corners_of(triangle));
    factors.include({least, most});
  }
  return std::log(std::max(factors.high, 1 / factors.low));
}

Morph::Morph(Mesher base) : base_(std::move(base)) {
  find_border_vertices();
  weave_net();
}

void Morph::find_border_vertices() {
  const Triangulation& triangulation = base_.triangulation();
  std::vector<bool> seen(triangulation.points().size());
  for (const Triangulation::Triangle& t : triangulation.triangles()) {
    for (int k = 0; k < 3; ++k) {
      const int vertex = t.corners[next(k)];
      if (t.borders[k] == none || seen[vertex]) continue;
      seen[vertex] = true;
      const Curve& curve = base_.domain().borders[t.borders[k]].curve;
      const Point p = triangulation.points()[vertex];
      const bool at_start = squared(p - curve.a) < squared(p - curve.b);
      const bool at_end = length(p - (at_start ? curve.a : curve.b)) < base_.domain().drawing.tolerance();
      on_borders_.push_back({vertex, t.borders[k], at_end ? (at_start ? 0 : 1) : curve.parameter_of(p)});
    }
  }
  for (int vertex = Triangulation::outer_vertices; vertex < std::ssize(seen); ++vertex) {
    if (!seen[vertex]) free_vertices_.push_back(vertex);
  }
}

/// Laplace's equation, with the small triangles of the air stiffer: they lie at corners, which would fold them.
void Morph::weave_net() {
  const Triangulation& triangulation = base_.triangulation();
  std::vector<int> unknowns(triangulation.points().size(), none);
  for (int k = 0; k < std::ssize(free_vertices_); ++k) unknowns[free_vertices_[k]] = k;

  std::vector<SparseCholesky::Coupling> couplings;
  std::vector<double> stiffnesses;
  for (int triangle = 0; triangle < std::ssize(triangulation.triangles()); ++triangle) {
    const std::array<Point, 3> p = triangulation.corners_of(triangle);
    const std::array<int, 3>& corners = triangulation.triangles()[triangle].corners;
    const double area = cross(p[1] - p[0], p[2] - p[0]);
    const bool is_solid = base_.domain().drawing.region(base_.filling(triangle).region).is_solid();
    const double weight = (is_solid ? 1 : 1 / std::sqrt(area)) / area;
    for (int k = 0; k < 3; ++k) {
      const double stiffness = weight * dot(p[next(k)] - p[k], p[previous(k)] - p[k]);
      const int a = corners[next(k)];
      const int b = corners[previous(k)];
      if (unknowns[a] != none && unknowns[b] != none) {
        couplings.emplace_back(unknowns[a], unknowns[b]);
        stiffnesses.push_back(stiffness);
      } else if (unknowns[a] != none || unknowns[b] != none) {
        springs_.push_back({std::max(unknowns[a], unknowns[b]), unknowns[a] == none ? a : b, stiffness});
      }
    }
  }
  net_.analyze(static_cast<int>(free_vertices_.size()), couplings);
  const std::span<double> values = net_.values();
  for (size_t k = 0; k < couplings.size(); ++k) {
    values[net_.slot(couplings[k].first, couplings[k].second)] -= stiffnesses[k];
    values[net_.diagonal_slot(couplings[k].first)] += stiffnesses[k];
    values[net_.diagonal_slot(couplings[k].second)] += stiffnesses[k];
  }
  for (const Spring& spring : springs_) values[net_.diagonal_slot(spring.unknown)] += spring.stiffness;
  is_woven_ = net_.factorize();
}

std::optional<Morph::Result> Morph::onto(const Domain& domain) {
  if (!is_woven_) return std::nullopt;
  const std::vector<Point>& before = base_.triangulation().points();
  std::vector<Point> points = before;
  std::ranges::copy(Triangulation(domain.far_centre, domain.far_radius).points(), points.begin());
  for (const auto& [vertex, border, along] : on_borders_) {
    const Domain::Border& own = domain.borders[border];
    points[vertex] = along == 0 || along == 1 ? domain.vertices[along == 0 ? own.from : own.to] : own.curve.at(along);
  }
  std::vector<double> moves(free_vertices_.size());
  for (double Point::*axis : {&Point::x, &Point::y}) {
    std::ranges::fill(moves, 0);
    for (const Spring& spring : springs_)
      moves[spring.unknown] += spring.stiffness * (points[spring.vertex].*axis - before[spring.vertex].*axis);
    net_.solve(moves);
    for (size_t k = 0; k < moves.size(); ++k) points[free_vertices_[k]].*axis += moves[k];
  }
  Mesher moved = base_.moved(domain, std::move(points));
  const std::optional<double> distortion = distortion_of(moved);
  if (!distortion) return std::nullopt;
  return Result{std::move(moved), *distortion};
}

std::optional<double> Morph::distortion_of(const Mesher& moved) const {
  double distortion = 1;
  for (int triangle = 0; triangle < std::ssize(base_.triangulation().triangles()); ++triangle) {
    const auto [most, least] =
        stretches_between(base_.triangulation().corners_of(triangle), moved.triangulation().corners_of(triangle));
    if (!(least > 0)) return std::nullopt;
    if (base_.filling(triangle).subdomain == Domain::outside) continue;
    distortion = std::max(distortion, most / least);
    for (int k = 0; k < 3; ++k) {
      if (base_.triangulation().triangles()[triangle].borders[k] == none) continue;
      const bool has_lost_its_curve = moved.bulge({triangle, k}) == Point{} && base_.bulge({triangle, k}) != Point{};
      if (has_lost_its_curve) return std::nullopt;
    }
  }
  return distortion;
}

}  // namespace emnet
