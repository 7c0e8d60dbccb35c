#pragma once

#include <string>

namespace emnet {

class FieldView;

/// The solved field of the whole machine and the air around it, on curved triangles: a .vtu file, or a legacy .vtk one.
std::string field_as_vtk(const FieldView& field, bool as_xml);

}  // namespace emnet
