#pragma once

#include <string>
#include <vector>

#include "geometry/point.hpp"
#include "report/report.hpp"

namespace emnet {

/// How hard a part of iron is driven: the regions of one name, or a branch.
struct IronPart {
  std::string name, material;
  double mean_b = 0, peak_b = 0;  // T
  double knee = 0;                // T; infinite for a linear material
  double saturated_share = 0;     // of its section, past the knee
};

/// |B| on a grid over the picture, for the value under the pointer: top * (byte / 255)^2.
struct Raster {
  static constexpr int step = 2;  // pixels

  int width = 0;
  double top = 0;  // T
  std::string bytes;
};

/// One point of a report, with its picture.
struct Frame {
  size_t point = 0;
  Results results;  // without a layout if the model is wrong there
  std::string summary;
  std::string svg;
  Raster raster;
  std::vector<IronPart> iron;
};

struct Frames {
  std::vector<Frame> frames;
  Point corner;            // the pictures' top left, in the model's unit
  double pixel_size = 0;   // likewise; 0 for a typed network
  std::string no_picture;  // why there is none
};

/// Solves each of these points from cold, as `emnet solve` does, and paints them all to one scale.
Frames solve_frames(const ReportPlan& plan, const std::vector<size_t>& points);

}  // namespace emnet
