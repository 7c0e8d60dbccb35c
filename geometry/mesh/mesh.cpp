#include "geometry/mesh/mesh.hpp"

#include <utility>

#include "base/core/constants.hpp"

namespace emnet {
namespace {

using namespace corner_indices;

/// Numbers the degrees of freedom of corners and sides.
class Numbering {
 public:
  Numbering(const Mesher& mesher, Mesh& mesh)
      : triangulation_(mesher.triangulation()),
        mesh_(mesh),
        sign_(static_cast<signed char>(mesh.domain.seam_sign())),
        is_dirichlet_(triangulation_.points().size()),
        twins_(is_dirichlet_.size(), none),
        corners_(2 * is_dirichlet_.size(), none),
        sides_(triangulation_.triangles().size(), {none, none, none}) {
    for (int triangle = 0; triangle < std::ssize(sides_); ++triangle) {
      for (int k = 0; k < 3; ++k) {
        if (role_of({triangle, k}) == Domain::Role::rim) is_dirichlet_[triangulation_.ends_of({triangle, k})[0]] = true;
      }
    }
    const auto [start, end] = mesher.sector_sides();
    for (size_t k = 0; k < start.size(); ++k) twins_[end[k]] = start[k];
    const bool is_antiperiodic = !start.empty() && sign_ < 0;
    if (is_antiperiodic && !mesh.domain.walls.any()) is_dirichlet_[start[0]] = true;  // the centre is its own twin
    if (is_antiperiodic || std::ranges::find(is_dirichlet_, true) != is_dirichlet_.end()) return;
    mesh.is_floating = true;
    const int pinned = vertex(Triangulation::outer_vertices);
    for (int own = 0; own < std::ssize(is_dirichlet_); ++own) is_dirichlet_[own] = vertex(own) == pinned;
  }

  Domain::Role role_of(Triangulation::Side side) const {
    const int border = triangulation_.triangles()[side.triangle].borders[side.index];
    return border == none ? Domain::Role::outline : mesh_.domain.borders[border].role;
  }

  int vertex(int own) const { return twins_[own] != none ? twins_[own] : own; }

  Cell::Link corner(int own, int subdomain) {
    if (is_dirichlet_[own]) return {};
    const bool mirrored = twins_[own] != none;
    int& index = corners_[2 * vertex(own) + subdomain % 2];  // only neighbouring subdomains meet
    if (index == none) index = mesh_.corner_count++;
    return {index, mirrored ? sign_ : static_cast<signed char>(1)};
  }

  Cell::Link side(Triangulation::Side side) {
    const Domain::Role role = role_of(side);
    if (role == Domain::Role::rim) return {};
    auto [from, to] = triangulation_.ends_of(side);
    Triangulation::Side partner = role == Domain::Role::sliding_interface ? side : triangulation_.across(side);
    if (role == Domain::Role::sector_start) partner = side;
    if (role == Domain::Role::sector_end) {
      from = twins_[from];
      to = twins_[to];
      side = partner = triangulation_.side_between(to, from).value();
    }
    int& index = sides_[side.triangle][side.index];
    if (index == none) index = sides_[partner.triangle][partner.index] = mesh_.side_count++;
    return {index, role == Domain::Role::sector_end ? sign_ : static_cast<signed char>(1),
            static_cast<signed char>(from < to ? 1 : -1)};
  }

 private:
  const Triangulation& triangulation_;
  Mesh& mesh_;
  signed char sign_;
  std::vector<bool> is_dirichlet_;
  std::vector<int> twins_, corners_;
  std::vector<std::array<int, 3>> sides_;
};

/// Those within the domain, by material: the saturating ones first, and the anisotropic ones last. Neighbours mostly
/// follow each other, so that their loops lie near each other in memory.
std::vector<int> triangles_in_order(const Mesher& mesher, size_t& saturating_count) {
  const Drawing& drawing = mesher.domain().drawing;
  std::vector<std::vector<int>> by_material(drawing.materials.size());
  const std::vector<Triangulation::Triangle>& all = mesher.triangulation().triangles();
  std::vector<char> is_reached(all.size());
  is_reached[0] = 1;
  for (std::vector<int> waiting{0}; !waiting.empty();) {
    const int triangle = waiting.back();
    waiting.pop_back();
    const auto [region, subdomain] = mesher.filling(triangle);
    if (subdomain != Domain::outside) by_material[drawing.region(region).material].push_back(triangle);
    for (const int neighbour : all[triangle].neighbours) {
      if (neighbour != none && std::exchange(is_reached[neighbour], 1) == 0) waiting.push_back(neighbour);
    }
  }
  enum Law { saturating, isotropic, anisotropic };
  std::vector<int> triangles;
  for (const Law law : {saturating, isotropic, anisotropic}) {
    for (size_t m = 0; m < by_material.size(); ++m) {
      const Material& material = drawing.materials[m];
      if ((material.curve ? saturating : material.mu_r_y ? anisotropic : isotropic) != law) continue;
      triangles.insert(triangles.end(), by_material[m].begin(), by_material[m].end());
    }
    if (law == saturating) saturating_count = triangles.size();
  }
  return triangles;
}

}  // namespace

double Cell::longest_side() const {
  return std::sqrt(
      std::max({squared(corners[1] - corners[0]), squared(corners[2] - corners[1]), squared(corners[0] - corners[2])}));
}

Barycentric Cell::barycentric_of(Point p) const {
  Barycentric s{1.0 / 3, 1.0 / 3, 1.0 / 3};
  for (int step = 0; step < (curved ? 4 : 1); ++step) {
    const auto [u, v] = tangents(s);
    const Point miss = p - at(s);
    s[1] += cross(miss, v) / cross(u, v);
    s[2] += cross(u, miss) / cross(u, v);
    s[0] = 1 - s[1] - s[2];
    if (std::ranges::min(s) < -1) break;  // far outside, where the parabolas mean nothing
  }
  return s;
}

Mesh::Mesh(const Mesher& mesher) : domain(mesher.domain()), interfaces(domain.sliding.interfaces.size()) {
  const Triangulation& triangulation = mesher.triangulation();
  const Sliding& sliding = domain.sliding;
  Numbering numbering(mesher, *this);
  vertex_count = static_cast<int>(triangulation.points().size());
  const std::vector<int> triangles = triangles_in_order(mesher, saturating_count);
  cells.reserve(triangles.size());
  for (const int triangle : triangles) {
    const auto [region, subdomain] = mesher.filling(triangle);
    Cell cell{triangulation.corners_of(triangle),        {},   {}, {}, {}, region, subdomain, triangle,
              triangulation.triangles()[triangle].piece, false};
    for (int k = 0; k < 3; ++k) {
      cell.corner_links[k] = numbering.corner(triangulation.triangles()[triangle].corners[k], subdomain);
      cell.vertices[k] = numbering.vertex(triangulation.triangles()[triangle].corners[k]);
      cell.side_links[k] = numbering.side({triangle, k});
      cell.bulges[k] = mesher.bulge({triangle, k});
      cell.curved = cell.curved || cell.bulges[k] != Point{};
      const Domain::Role role = numbering.role_of({triangle, k});
      if (role >= Domain::Role::rim && role <= Domain::Role::far)
        outer_sides.push_back({static_cast<int>(cells.size()), k, role});
      if (role != Domain::Role::sliding_interface) continue;

      const int interface = std::min(subdomain, mesher.filling(triangulation.across({triangle, k}).triangle).subdomain);
      const double start = sliding.along(cell.corners[next(k)]);
      const double span = sliding.along(cell.corners[previous(k)]) - start;
      interfaces[interface][subdomain - interface].push_back(
          {static_cast<int>(cells.size()), k, start, start + (sliding.turns ? std::remainder(span, 2 * pi) : span)});
    }
    cells.push_back(cell);
  }
}

}  // namespace emnet
