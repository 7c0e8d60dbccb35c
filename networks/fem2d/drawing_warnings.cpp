#include "networks/fem2d/drawing_warnings.hpp"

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

}  // namespace emnet
