#include "networks/drawing/curve_warnings.hpp"

#include "base/core/warnings.hpp"

namespace emnet {

bool may_leave_its_curves(const DrawingReader& reader) {
  return std::ranges::any_of(reader.drawing().materials, [](const Material& material) {
    return material.coercivity > 0 ||
           (material.curve && material.curve->is_guessed_at(std::numeric_limits<double>::max()));
  });
}

void warn_of_guessed_curves(const DrawingReader& reader, const std::vector<RegionField>& fields, Warnings& warnings) {
  const Drawing& drawing = reader.drawing();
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
      warn_once(warnings, reader.materials()[region.material].past_table_warning(*curve));
    }
  }
}

}  // namespace emnet
