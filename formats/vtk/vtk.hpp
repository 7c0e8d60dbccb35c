#pragma once

#include <string>

namespace emnet {

struct GeneratedNetwork;

/// The solved field of the whole machine and the air around it, on curved triangles: a .vtu file, or a legacy .vtk one.
std::string field_as_vtk(const GeneratedNetwork& generated, bool as_xml);

}  // namespace emnet
