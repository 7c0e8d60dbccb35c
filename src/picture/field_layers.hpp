#pragma once

#include <string>

#include "picture/colours.hpp"
#include "picture/contours.hpp"
#include "picture/view.hpp"

namespace emnet {

struct GeneratedNetwork;

/// A solved field over the whole machine where it stands now, at points a few pixels apart.
struct SampledField {
  SampledField(const GeneratedNetwork& generated, const View& view);

  Facets facets;             // in pixels; unlike materials share no point, since |B| jumps between them
  std::vector<double> b;     // |B|, T
  std::vector<double> flux;  // Wb, through the whole depth or the whole turn about the axis
};

/// Leaves out the peaks at corners of iron, where B has no limit.
ColourScale scale_for(const SampledField& field);

/// One path for each band of |B|.
std::string field_bands(const SampledField& field, const ColourScale& scale, const View& view);

struct FluxLines {
  svg::Path path{10};
  double spacing = 0;  // Wb; 0 if there is no flux
};

FluxLines flux_lines(const SampledField& field, const View& view);

svg::Path cell_sides(const GeneratedNetwork& generated, const View& view);

}  // namespace emnet
