#pragma once

#include <array>
#include <string>
#include <vector>

#include "geometry/drawing/point.hpp"

namespace emnet {

struct Series {
  enum class Style { line, markers, dashed };

  std::string name;  // empty for one that the legend leaves out
  Style style = Style::line;
  std::vector<Point> points;  // a line has a gap where y is NaN
  std::string colour;         // empty for the next of `series_colours`
};

/// What a plot shows, whether as SVG or in a report.
struct Chart {
  struct Axis {
    std::string name, unit;
    bool logarithmic = false;

    std::string label() const { return unit.empty() ? name : name + " (" + unit + ")"; }
  };

  std::string title;
  Axis x, y;
  std::vector<Series> series;

  std::string colour_of(size_t index) const;
};

/// Okabe and Ito's colours, which stay distinct for the colour-blind, less their yellow; and three more.
inline constexpr std::array series_colours{"#0072b2", "#d55e00", "#009e73", "#cc79a7", "#e69f00",
                                           "#56b4e9", "#333333", "#8c6d31", "#7a5cc7", "#8a8f98"};

inline std::string Chart::colour_of(size_t index) const {
  return series[index].colour.empty() ? series_colours[index % series_colours.size()] : series[index].colour;
}

}  // namespace emnet
