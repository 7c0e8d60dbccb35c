#pragma once

#include "elements/fem3d/solid_mesh.hpp"

namespace emnet {

/// Flux fringes out of a narrow gap into the air beside a sharp edge. A cell there that is far wider than the gap is
/// too stiff to let it out. That cell then shows no surplus, although the energy that is missing grows with the
/// logarithm of the two widths' ratio. Each such place is listed, to be counted as an error of the wide cell.
struct Fringe {
  int wide_cell;
  size_t axis;  // along which it is too wide
  int narrow_cell;
  double share;  // of the narrow cell's energy that is missing
};

std::vector<Fringe> find_unresolved_fringes(const SolidMesh& mesh);

}  // namespace emnet
