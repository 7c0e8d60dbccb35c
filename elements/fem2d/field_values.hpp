#pragma once

#include <optional>
#include <vector>

#include "elements/fem2d/generated_network.hpp"
#include "elements/network/region_field.hpp"

namespace emnet {

// The field of a solved network, from its corrected fluxes. B is a derivative, and gains most from them; so does iron,
// whose cells stay coarse where it takes little MMF.

/// The field at one point, as a linear function of the corrected fluxes.
struct PointField {
  int cell;
  Stencil<EnrichedSpace::Space::cell_size> stencil;
  Point b;                 // T
  Point h;                 // A/m
  double reluctivity = 0;  // the most by which H changes for a change of B there, in A/m for each T
  /// By how much the value near the axis may be off for being a mean over a small disc, in T.
  double truncation = 0;
};

/// At a point of the whole machine where it stands now; nothing beyond a wall, the far boundary or the axis.
std::optional<PointField> field_at(const GeneratedNetwork& generated, Point p);

/// The same at a point of a cell, in the frame that the mesh was made in.
PointField field_in(const GeneratedNetwork& generated, CellPoint place);

/// For each region of the drawing as it was read.
std::vector<RegionField> region_fields(const GeneratedNetwork& generated);

/// The same without the correction, to a few percent.
std::vector<RegionField> rough_region_fields(const GeneratedNetwork& generated);

}  // namespace emnet
