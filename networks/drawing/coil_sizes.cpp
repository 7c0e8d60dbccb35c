#include "networks/drawing/coil_sizes.hpp"

#include "geometry/drawing/painting.hpp"

namespace emnet {

std::vector<CoilSize> coil_sizes(const Drawing& drawing) {
  const std::vector<double> areas = paint(drawing).visible_areas;
  std::vector<CoilSize> sizes(drawing.coil_count);
  std::vector<std::array<double, 2>> sides(sizes.size());  // the turns of either sign
  for (size_t index = 0; index < areas.size(); ++index) {
    const Region& region = drawing.regions[index];
    if (region.coil == no_coil) continue;
    CoilSize& size = sizes[region.coil];
    std::array<double, 2>& own = sides[region.coil];
    own[region.turns < 0 ? 1 : 0] += std::abs(region.turns);
    ++size.regions;
    size.turns = drawing.axisymmetric ? own[0] + own[1] : std::max(own[0], own[1]);
    size.area += areas[index];
    size.turn_density = std::max(size.turn_density, std::abs(region.turns) / areas[index]);
  }
  return sizes;
}

std::vector<CoilSize> coil_sizes(const Solid& solid) {
  std::vector<CoilSize> sizes(solid.plan.coil_count);
  for (const SolidWinding& winding : solid.windings) {
    CoilSize& size = sizes[winding.coil];
    ++size.regions;
    size.turns += std::abs(winding.turns);
    size.area += winding.copper_area();
    size.turn_density = std::max(size.turn_density, std::abs(winding.turns) / winding.copper_area());
  }
  return sizes;
}

}  // namespace emnet
