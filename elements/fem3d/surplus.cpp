#include "elements/fem3d/surplus.hpp"

#include "elements/fem3d/fringes.hpp"

namespace emnet {

std::vector<CellParts> surplus_products(const SolidMesh& mesh, const PermeanceSystem& system,
                                        const Potentials& potentials, std::span<const Potentials* const> adjoints) {
  // For each lowest degree that counts, and each coordinate.
  static const std::array<std::array<Cube, 3>, 2> masks = [] {
    std::array<std::array<Cube, 3>, 2> all{};
    for (int mode = 0; mode < Cube::size; ++mode) {
      for (size_t axis = 0; axis < 3; ++axis) {
        for (const int lowest : {2, 3}) all[lowest - 2][axis][mode] = shape_along(mode, axis) >= lowest ? 1 : 0;
      }
    }
    return all;
  }();
  // In a smooth field, far less is left of the error than the quadratic part. Beside a sharp edge, as much is left.
  constexpr double smooth_share = 0.25;
  std::vector<CellParts> parts(adjoints.size(), CellParts(3 * mesh.cell_count()));
  vectorized([&] {
    Cube own;
    std::array<Cube, 3> fluxes;
    for (int cell = 0; cell < mesh.cell_count(); ++cell) {
      const bool is_cubic = mesh.tree().cells()[cell].is_cubic;
      const double share =
          is_cubic || !mesh.domain().blocks.sharp_edges[mesh.block_of(cell)].empty() ? 1 : smooth_share;
      mesh.space().gather(cell, potentials, own);
      for (size_t axis = 0; axis < 3; ++axis) {
        const Cube& mask = masks[is_cubic ? 1 : 0][axis];
        for (int r = 0; r < Cube::rows; ++r) fluxes[axis].row[r] = mask.row[r] * own.row[r];
        apply_metric(system.metric(cell), fluxes[axis], fluxes[axis]);
        for (int r = 0; r < Cube::rows; ++r) fluxes[axis].row[r] *= share * mask.row[r];
      }
      for (size_t k = 0; k < adjoints.size(); ++k) {
        mesh.space().gather(cell, *adjoints[k], own);
        for (int axis = 0; axis < 3; ++axis) parts[k][3 * cell + axis] = dot(own, fluxes[axis]);
      }
    }
    for (const Fringe& fringe : find_unresolved_fringes(mesh)) {
      mesh.space().gather(fringe.narrow_cell, potentials, own);
      apply_metric(system.metric(fringe.narrow_cell), own, fluxes[0]);
      for (size_t k = 0; k < adjoints.size(); ++k) {
        mesh.space().gather(fringe.narrow_cell, *adjoints[k], own);
        parts[k][3 * fringe.wide_cell + static_cast<int>(fringe.axis)] += fringe.share * dot(own, fluxes[0]);
      }
    }
  });
  return parts;
}

double error_from(const CellParts& parts) {
  // Parts of either sign may cancel in the change by chance, and would not cancel as well in the error.
  constexpr double uncancelled_share = 0.2;
  return std::hypot(parts.sum(), uncancelled_share * parts.abs().sum());
}

void add_indicators(double error, const CellParts& parts, CellParts& indicators) {
  if (const double sum = parts.abs().sum(); sum > 0) indicators += error / sum * parts.abs();
}

std::vector<CellTree::Cut> plan_cuts(const SolidMesh& mesh, const Potentials& potentials, const CellParts& indicators,
                                     double excess) {
  constexpr double bulk = 0.8;  // the most of the indicators' sum that one round takes on
  constexpr double twice = 30;  // times the least indicator that is marked, for a second cut
  std::vector<double> sorted(indicators.begin(), indicators.end());
  std::ranges::sort(sorted, std::greater{});
  // A cut leaves about a quarter of its cell's error.
  double wanted = std::min(bulk, (1 - 0.85 / excess) / 0.75) * indicators.sum();
  double level = 0;
  for (size_t k = 0; k < sorted.size() && wanted > 0; ++k) wanted -= level = sorted[k];
  std::vector<CellTree::Cut> cuts;
  Cube own;
  for (int k = 0; k < indicators.size(); ++k) {
    if (!(indicators[k] >= level && indicators[k] > 0)) continue;
    CellTree::Cut& cut = cuts.emplace_back(CellTree::Cut{k / 3, static_cast<size_t>(k % 3)});
    if (indicators[k] < twice * level) continue;
    // The singular end is the one at which the potential bends more.
    mesh.space().gather(cut.cell, potentials, own);
    double skew = 0;
    for (int mode = 0; mode < Cube::size; ++mode) {
      if (shape_along(mode, cut.axis) == 3) skew += own[mode] * own[mode - (1 << (2 * cut.axis))];
    }
    cut.again = skew > 0 ? 1 : -1;
  }
  return cuts;
}

}  // namespace emnet
