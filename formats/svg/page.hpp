#pragma once

#include <optional>
#include <string>
#include <vector>

#include "formats/svg/colours.hpp"
#include "geometry/drawing/point.hpp"

namespace emnet {

/// What stands above a picture.
struct Heading {
  std::string title, subtitle;
  std::string error;  // empty if there is none
};

struct LegendSection {
  struct Entry {
    std::string symbol;  // markup about the origin, up to 24 by 16 pixels
    std::string text;
  };

  std::string title;
  std::vector<Entry> entries;
};

/// A plot with all that surrounds it.
struct Page {
  Heading heading;
  Point plot_size;
  std::string plot;  // markup, which is clipped to its size
  std::string axes;  // markup in the plot's coordinates, to its left and below it
  std::optional<ColourScale> scale;
  std::vector<LegendSection> legend;

  /// The whole file.
  std::string svg() const;
};

}  // namespace emnet
