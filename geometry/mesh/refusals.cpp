#include "geometry/mesh/refusals.hpp"

#include <fmt/core.h>

#include <numeric>

namespace emnet {

void refuse_near(const Domain& domain, Point p) {
  const Region* nearest = nullptr;
  double least = std::numeric_limits<double>::infinity();
  for (const Region& region : domain.drawing.regions) {
    for (const Curve& curve : region.outline.curves()) {
      if (curve.distance_to(p) > least + domain.drawing.tolerance()) continue;
      least = curve.distance_to(p);
      nearest = &region;
    }
  }
  if (nearest == nullptr) throw InputError(domain.drawing.where, "the drawing cannot be filled with cells");
  throw InputError(nearest->where,
                   fmt::format("outlines nearly touch at x = {:.6g} m, y = {:.6g} m, by {}; let them meet, part them "
                               "more, or set 'geometry.tolerance' to join them",
                               p.x, p.y, nearest->described()));
}

void refuse_as_too_fine(const Domain& domain, std::span<const size_t> chords) {
  const std::string message = "the outlines alone need over a million loops, and more than --max-loops";
  const Drawing& drawing = domain.drawing;
  std::vector<size_t> by_region(drawing.regions.size());
  for (size_t b = 0; b < chords.size(); ++b) {
    const Domain::Border& border = domain.borders[b];
    if (border.role != Domain::Role::outline) continue;
    for (const int region : {border.left.region, border.right.region}) {
      if (region != no_region) by_region[region] += chords[b];
    }
  }
  const auto most = std::ranges::max_element(by_region);
  if (4 * *most < std::reduce(chords.begin(), chords.end()))
    throw InputError(drawing.where, message + "; raise that, or draw less detail");
  const Region& region = drawing.regions[most - by_region.begin()];
  throw InputError(region.where, fmt::format("{}, because {} or a gap beside it is so thin or so detailed; raise that, "
                                             "or thicken it",
                                             message, region.described()));
}

}  // namespace emnet
