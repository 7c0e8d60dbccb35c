#include "geometry/solid/saddle_patch.hpp"

#include "geometry/solid/blocks.hpp"

namespace emnet {

std::optional<SaddlePatch> SaddlePatch::of(const SolidWinding& winding, const PlanMesh& plan, int cell, Interval z) {
  if (!winding.is_saddle()) return std::nullopt;
  const PathWinding& shape = *winding.path;
  const auto place_of = [&](Point p) {
    return shape.path().place_of(winding.frame.undone(Vector3::above(p, 0)).in_plane());
  };
  const auto is_within = [&](int index) {
    const PlanPath::Place place = place_of(plan.cells[index].nodes[4]);
    return std::abs(place.left) < shape.width() / 2 && std::abs(shape.beyond_along(place.along)) < 1;
  };
  if (!is_within(cell)) return std::nullopt;

  SaddlePatch patch;
  patch.coil_ = winding.coil;
  patch.above_ = {std::abs(shape.beyond_z(z.low - winding.frame.shift.z)),
                  std::abs(shape.beyond_z(z.high - winding.frame.shift.z))};
  std::array<double, 9>& g = patch.potentials_;
  for (size_t node = 0; node < 9; ++node) {
    constexpr double snap = 1e-3;  // of the width: outlines that nearly coincide are made one
    const PlanPath::Place place = place_of(plan.cells[cell].nodes[node]);
    const double share = place.left / shape.width();
    g[node] = std::abs(share) > 0.5 - snap ? std::copysign(0.5, share) : share;
    patch.along_[node] = std::abs(shape.beyond_along(place.along));
  }
  // In a narrow corner the mesher takes the chord for an arc. Along the copper's edge, g must be level even so.
  constexpr std::array<std::array<size_t, 3>, 4> nodes_of_side{{{0, 3, 6}, {2, 5, 8}, {0, 1, 2}, {6, 7, 8}}};
  for (size_t side = 0; side < 4; ++side) {
    const auto [first, middle, last] = nodes_of_side[side];
    const int neighbour = plan.cells[cell].sides[side].neighbour;
    if (std::abs(g[first] + g[last]) == 1 && neighbour != PlanMesh::none && !is_within(neighbour)) g[middle] = g[first];
  }
  for (double& value : g) value *= winding.turns;
  return patch;
}

Interval SaddlePatch::depths() const {
  const auto [nearest, farthest] = std::ranges::minmax(along_);
  const auto [lowest, highest] = std::ranges::minmax(above_);
  return {std::hypot(nearest, lowest), std::hypot(farthest, highest)};
}

void SaddlePatch::leave_out_copper() {
  along_ = {};
  above_ = {};
}

SaddlePatch::Column SaddlePatch::column_at(Point coordinates) const {
  const auto [u, du] = parabolas_at(coordinates.x);
  const auto [v, dv] = parabolas_at(coordinates.y);
  Column column;
  for (size_t k = 0; k < 9; ++k) {
    column.slopes.x += du[k % 3] * v[k / 3] * potentials_[k];
    column.slopes.y += u[k % 3] * dv[k / 3] * potentials_[k];
    column.along += u[k % 3] * v[k / 3] * along_[k];
  }
  return column;
}

}  // namespace emnet
