#include "elements/fem2d/contact_stress.hpp"

#include <map>

#include "base/core/quadrature.hpp"
#include "elements/fem2d/region_law.hpp"

namespace emnet {

ContactStress::ContactStress(const Mesh& mesh, int body, std::span<const double> motion) {
  const Drawing& drawing = mesh.domain.drawing;
  if (!mesh.domain.has_contact && !drawing.walls.any_reflects()) return;
  const auto stays_behind = [&](const Cell& cell) {
    return drawing.region(cell.region).magnetic && drawing.region(cell.region).body != body;
  };
  std::map<std::pair<int, int>, Face> by_ends;
  const auto toggle = [&](int c, int side, double sense) {
    const Cell& cell = mesh.cells[c];
    const int from = cell.vertices[(side + 1) % 3];
    const int to = cell.vertices[(side + 2) % 3];
    if (motion[from] == 0 && motion[to] == 0) return;
    // A side with what stays behind on both of its faces is no surface.
    const auto [place, is_new] =
        by_ends.try_emplace(std::minmax(from, to), Face{c, side, sense, {motion[from], motion[to]}});
    if (!is_new) by_ends.erase(place);
  };
  for (int c = 0; c < std::ssize(mesh.cells); ++c) {
    for (int side = 0; side < 3 && stays_behind(mesh.cells[c]); ++side) toggle(c, side, 1);
  }
  for (const Mesh::OuterSide& outer : mesh.outer_sides) {
    if (mesh.is_on_wall(outer) || stays_behind(mesh.cells[outer.cell])) toggle(outer.cell, outer.side, -1);
  }
  for (const auto& entry : by_ends) faces_.push_back(entry.second);
}

template <int Order>
void ContactStress::add(const CellSpace<Order>& space, const Loops& flux, Point pivot, ForceValues& values,
                        std::array<Loops, 3>* derivatives) const {
  const Drawing& drawing = space.mesh().domain.drawing;
  for (const Face& face : faces_) {
    const Cell& cell = space.mesh().cells[face.cell];
    const RegionLaw law(drawing, cell.region);
    for (const auto& [along, weight] : gauss4) {
      Barycentric barycentric{};
      barycentric[(face.side + 1) % 3] = 1 - along;
      barycentric[(face.side + 2) % 3] = along;
      const auto [by_first, by_second] = cell.tangents(barycentric);
      const Point chord = std::array{by_second - by_first, -by_second, by_first}[face.side];
      const Point t = unit(chord);
      const Point n = -left_of(t);
      const Point at = cell.at(barycentric);
      const double area = face.sense * weight * std::lerp(face.motion[0], face.motion[1], along) * length(chord) *
                          drawing.multiplicity() * (drawing.axisymmetric ? 2 * pi * at.x : drawing.depth);

      const auto stencil = space.flux_density_stencil(face.cell, barycentric);
      const Point b = stencil.of(flux);
      const double b_normal = dot(b, n);
      const double h_tangential = dot(law.field(at, b), t);
      const double pressure = (b_normal * b_normal / mu0 - mu0 * h_tangential * h_tangential) / 2;
      const Point force = -area * (pressure * n + b_normal * h_tangential * t);
      const std::array<Point, 3> velocities{{{1, 0}, {0, 1}, left_of(at - pivot)}};
      for (size_t axis = 0; axis < 3; ++axis) {
        const Point v = velocities[axis];
        values.net[axis] += dot(force, v);
        values.gross[axis] += length(force) * length(v);
        if (derivatives == nullptr) continue;
        const Point by_b = (b_normal / mu0 * dot(n, v) + h_tangential * dot(t, v)) * n +
                           (b_normal * dot(t, v) - mu0 * h_tangential * dot(n, v)) * law.field_change(b, t);
        stencil.add_derivative(-area * by_b, (*derivatives)[axis]);
      }
    }
  }
}

template void ContactStress::add(const CellSpace<network_order>&, const Loops&, Point, ForceValues&,
                                 std::array<Loops, 3>*) const;
template void ContactStress::add(const CellSpace<network_order + 1>&, const Loops&, Point, ForceValues&,
                                 std::array<Loops, 3>*) const;

}  // namespace emnet
