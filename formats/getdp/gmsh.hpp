#pragma once

#include <string>

#include "geometry/drawing/drawing.hpp"

namespace emnet {

// The numbers of the mesh's physical groups.
inline constexpr int far_boundary_group = 1;
inline constexpr int axis_group = 2;
inline constexpr int air_group = 3;
inline int group_of_region(int region) { return air_group + 1 + region; }

/// A Gmsh script that meshes the whole drawing and the space round it with second-order triangles. Regions of air are
/// in `air_group`, and touching regions of one steel and one body may be in the group of any of them.
std::string gmsh_script(Drawing drawing, double mesh_size);

}  // namespace emnet
