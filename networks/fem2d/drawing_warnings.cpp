#include "networks/fem2d/drawing_warnings.hpp"

#include "base/core/warnings.hpp"

namespace emnet {

void warn_of_net_current(const Drawing& drawing, const Mesh& mesh, std::span<const double> currents,
                         Warnings& warnings) {
  // A flux-tight wall is a perfect conductor, and the next antiperiodic section reverses every current.
  if (drawing.walls.has(Wall::Kind::flux_tight) || drawing.walls.has(Wall::Kind::antiperiodic)) return;
  double net = 0;
  double gross = 0;
  for (const Region& region : drawing.regions) {
    if (region.coil == no_coil) continue;
    net += region.turns * currents[region.coil];
    gross += std::abs(region.turns * currents[region.coil]);
  }
  if ((drawing.axisymmetric && !mesh.is_floating) || std::abs(net) <= 1e-6 * gross) return;
  warnings.push_back(located(drawing.where,
                             "the coil currents do not sum to zero, so that flux linkage and co-energy depend on where "
                             "they return, which is taken to be the far boundary; draw each coil's return side"));
}

bool may_leave_its_curves(const DrawnShape& shape) {
  return std::ranges::any_of(shape.domain.drawing.materials, [](const Material& material) {
    return material.coercivity > 0 ||
           (material.curve && material.curve->is_guessed_at(std::numeric_limits<double>::max()));
  });
}

void warn_of_guessed_curves(const DrawnShape& shape, const std::vector<RegionField>& fields, Warnings& warnings) {
  const Drawing& drawing = shape.reader.drawing();
  for (size_t r = 0; r < fields.size(); ++r) {
    const Region& region = drawing.regions[r];
    const BhCurve* curve = drawing.materials[region.material].curve.get();
    if (curve == nullptr || fields[r].volume == 0) continue;
    // B has no limit at a magnet's corners, so its working point counts.
    if (region.magnet && fields[r].along_b < 0) {
      warn_once(warnings,
                located(region.where, region.described() + " is driven past its coercivity, where a drawing continues "
                                                           "the demagnetization curve by its mirror image"));
    } else if (curve->is_guessed_at(region.magnet ? fields[r].along_b : fields[r].peak_b)) {
      warn_once(warnings, shape.reader.materials()[region.material].past_table_warning(*curve));
    }
  }
}

}  // namespace emnet
