#pragma once

#include <string>
#include "networks/field/solid_view.hpp"

namespace emnet {

class FieldView;

/// The solved field of the whole machine and the air around it, on curved triangles: a .vtu file, or a legacy .vtk one.
std::string field_as_vtk(const FieldView& field, bool as_xml);
/// A solid has B and the regions' numbers only, on the cells near it.
std::string field_as_vtk(const SolidView& view, bool as_xml);

}  // namespace emnet
