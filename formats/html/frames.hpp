#pragma once

#include <string>
#include <vector>

#include "formats/html/iron_parts.hpp"
#include "formats/html/raster.hpp"
#include "formats/html/report.hpp"
#include "formats/html/solid_surface.hpp"
#include "formats/svg/colours.hpp"

namespace emnet {

/// One point of a report, with its picture.
struct Frame {
  size_t point = 0;
  Results results;  // without a layout if the model is wrong there
  std::string summary;
  std::string svg;
  Raster raster;
  SolidSurface surface;
  std::vector<IronPart> iron;
};

struct Frames {
  std::vector<Frame> frames;
  Point corner;            // the pictures' top left, in the model's unit
  double pixel_size = 0;   // likewise; 0 for a lumped network
  std::string no_picture;  // why there is none
  ColourScale scale;       // of a solid
};

/// Solves each of these points from cold, as `emnet solve` does, and paints them all to one scale.
Frames solve_frames(const ReportPlan& plan, const std::vector<size_t>& points);

}  // namespace emnet
