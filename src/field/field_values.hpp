#pragma once

#include <optional>
#include <vector>

#include "field/generated_network.hpp"

namespace emnet {

// The field of a solved network, from its corrected fluxes. B is a derivative, and gains most from them; so does iron,
// whose cells stay coarse where it takes little MMF.

struct PointField {
  int cell;
  Point b;       // T
  double doubt;  // by how much the correction changes B in this cell, T
};

/// At a point of the whole machine where it stands now; nothing beyond the far boundary or the axis.
std::optional<PointField> field_at(const GeneratedNetwork& generated, Point p);

struct RegionField {
  double volume = 0;  // m^3; all else is 0 where it is
  double mean_b = 0;
  double peak_b = 0;   // the largest mean of a cell
  double along_b = 0;  // the mean along the magnetization
};

/// For each region of the drawing.
std::vector<RegionField> region_fields(const GeneratedNetwork& generated);

/// The same without the correction, to a few percent.
std::vector<RegionField> rough_region_fields(const GeneratedNetwork& generated);

}  // namespace emnet
