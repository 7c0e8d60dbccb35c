#include "elements/fem3d/surplus.hpp"

#include "elements/fem3d/fringes.hpp"

namespace emnet {
namespace {

// Where part of a cell is saturated, the surplus has a large H at the unsaturated points too. Their tangent would make
// tens of teslas of that.
void apply_saturating_metric(const PointTensors& metric, const PointMaps* maps, Cube& coefficients) {
  constexpr double largest_change = 1;  // T
  if (maps == nullptr) return apply_metric(metric, coefficients, coefficients);
  PointVectors vectors;
  find_slopes(coefficients, vectors);
  for (int r = 0; r < Cube::rows; ++r) {
    const LaneVector h = (*maps)[r].gradient(vectors[r]);
    const LaneVector fluxes = metric[r](vectors[r]);
    const Lanes b = dot(fluxes, vectors[r]) / ((*maps)[r].volume * root_of(dot(h, h) + 1e-200));
    vectors[r] = Lanes::of([&](int lane) { return largest_change / std::max(largest_change, b[lane]); }) * fluxes;
  }
  test_slopes(vectors, coefficients);
}

/// Away from sharp edges the degrees decay geometrically. If the quadratic part has a small share of the cell's energy,
/// far less is left of the error than that part. In the wide cells of open air it has a large one, and as much is left.
double share_left_of_quadratic(double share_of_energy) {
  constexpr double least = 0.25;
  constexpr double rough = 0.01;
  return std::clamp(std::sqrt(std::max(0.0, share_of_energy) / rough), least, 1.0);
}

}  // namespace

std::vector<CellParts> surplus_products(const SolidMesh& mesh, const PermeanceSystem& system,
                                        const Potentials& potentials, std::span<const Potentials* const> adjoints,
                                        Adjoints kind) {
  if (adjoints.empty()) return {};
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
  std::vector<CellParts> parts(adjoints.size(), CellParts(3 * mesh.cell_count()));
  for_each_index(mesh.cell_count(), cells_per_task, [&](int cell) {
    Cube own;
    std::array<Cube, 3> fluxes;
    mesh.space().gather(cell, potentials, own);
    const bool is_singular =
        kind == Adjoints::singular || !mesh.domain().blocks.sharp_edges[mesh.block_of(cell)].empty();
    double energy = 0;
    if (!is_singular && !mesh.tree().cells()[cell].is_cubic.all()) {
      apply_metric(system.metric(cell), own, fluxes[0]);
      energy = dot(own, fluxes[0]);
    }
    std::optional<CellMap> maps;
    if (mesh.domain().law_of(mesh.block_of(cell)).saturates()) maps.emplace(mesh.map_of(cell));
    for (size_t axis = 0; axis < 3; ++axis) {
      const bool is_cubic = mesh.tree().cells()[cell].is_cubic[axis];
      const Cube& mask = masks[is_cubic ? 1 : 0][axis];
      for (int r = 0; r < Cube::rows; ++r) fluxes[axis].row[r] = mask.row[r] * own.row[r];
      apply_saturating_metric(system.metric(cell), maps ? &maps->maps : nullptr, fluxes[axis]);
      for (int r = 0; r < Cube::rows; ++r) fluxes[axis].row[r] *= mask.row[r];
      if (is_cubic || !(energy > 0)) continue;
      const double share = share_left_of_quadratic(dot(own, fluxes[axis]) / energy);
      for (Lanes& row : fluxes[axis].row) row *= share;
    }
    for (size_t k = 0; k < adjoints.size(); ++k) {
      mesh.space().gather(cell, *adjoints[k], own);
      for (int axis = 0; axis < 3; ++axis) parts[k][3 * cell + axis] = dot(own, fluxes[axis]);
    }
  });

  const std::vector<Fringe> fringes = find_unresolved_fringes(mesh);
  Eigen::ArrayXXd energies(adjoints.size(), fringes.size());
  for_each_index(static_cast<int>(fringes.size()), cells_per_task, [&](int index) {
    Cube own;
    Cube fluxes;
    mesh.space().gather(fringes[index].narrow_cell, potentials, own);
    apply_metric(system.metric(fringes[index].narrow_cell), own, fluxes);
    for (int k = 0; k < std::ssize(adjoints); ++k) {
      mesh.space().gather(fringes[index].narrow_cell, *adjoints[k], own);
      energies(k, index) = dot(own, fluxes);
    }
  });
  for (int index = 0; index < std::ssize(fringes); ++index) {
    const Fringe& fringe = fringes[index];
    for (int k = 0; k < std::ssize(adjoints); ++k)
      parts[k][3 * fringe.wide_cell + static_cast<int>(fringe.axis)] += fringe.share * energies(k, index);
  }
  return parts;
}

double error_from(const CellParts& parts, Adjoints kind) {
  // Parts of either sign may cancel in the change by chance, and would not cancel as well in the error.
  // The few cells round a point leave more to chance.
  const double uncancelled_share = kind == Adjoints::singular ? 0.6 : 0.2;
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
