#pragma once

#include <string>

#include "formats/svg/colours.hpp"
#include "formats/svg/contours.hpp"
#include "formats/svg/view.hpp"

namespace emnet {

class FieldView;

/// A solved field over the whole machine where it stands now, at points a few pixels apart.
struct SampledField {
  SampledField(const FieldView& solution, const View& view);

  Facets facets;                   // in pixels; unlike materials share no point, since |B| jumps between them
  std::vector<double> b;           // |B|, T
  std::vector<double> flux;        // Wb, through the whole depth or the whole turn about the axis
  std::vector<double> saturation;  // |B| over the knee of its curve; 0 where there is none
  std::vector<int> regions;        // for each triangle
};

/// Leaves out the peaks at corners of iron, where B has no limit.
ColourScale scale_for(const SampledField& field);

/// One path for each band of |B|.
std::string field_bands(const SampledField& field, const ColourScale& scale, const View& view);

/// The outline of the iron that is past its knee.
svg::Path saturated_parts(const SampledField& field);

/// The flux between two lines, in Wb; 0 if there is no flux.
double flux_spacing_for(const SampledField& field, const View& view);

/// At the odd multiples of half the spacing, so that none lies on the level 0 of an antisymmetric field, where rounding
/// would shape it.
svg::Path flux_lines(const SampledField& field, const View& view, double spacing);

svg::Path cell_sides(const FieldView& solution, const View& view);

}  // namespace emnet
