#pragma once

#include "formats/svg/page.hpp"
#include "networks/field/solid_view.hpp"
#include "networks/format/model.hpp"

namespace emnet {

/// An oblique view and three sections, coloured by the parts or else by |B|.
std::string solid_picture(const Model& model, const UsedMaterials& materials, SolidView& view, bool with_field,
                          const Heading& heading);

}  // namespace emnet
