#include "formats/svg/path_copper.hpp"

namespace emnet {

void for_each_copper_facet(const SolidWinding& winding, const Isometry& move,
                           const std::function<void(const std::array<Vector3, 4>&)>& visit) {
  // The end turns of several coils often run through each other, and faces that coincide would be speckled.
  const double inset = 0.04 * (winding.coil % 6);
  const std::vector<std::array<Vector3, 4>> sections = winding.path->sections();
  const auto point = [&](size_t step, size_t corner) {
    const std::array<Vector3, 4>& section = sections[step % sections.size()];
    const Vector3 middle = (section[0] + section[2]) / 2;
    return move(winding.frame((1 - inset) * section[corner % 4] + inset * middle));
  };
  for (size_t step = 0; step < sections.size(); ++step) {
    for (size_t corner = 0; corner < 4; ++corner)
      visit({point(step, corner), point(step + 1, corner), point(step + 1, corner + 1), point(step, corner + 1)});
  }
}

}  // namespace emnet
