#pragma once

#include <memory>

#include "networks/field/field_view.hpp"

namespace emnet {

struct GeneratedNetwork;

/// The field of a solved mesh, whose fluxes must have been corrected. `bodies` says where the bodies stand now.
std::unique_ptr<const FieldView> field_of(const GeneratedNetwork& generated, std::vector<BodyPlace> bodies);

}  // namespace emnet
