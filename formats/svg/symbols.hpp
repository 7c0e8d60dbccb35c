#pragma once

#include <string>
#include <string_view>

#include "geometry/drawing/point.hpp"

namespace emnet {

// Markup for the marks that plots and legends share, in pixels.

/// A dot for a current towards the viewer, and otherwise a cross.
std::string current_symbol(Point at, double radius, bool towards_viewer, std::string_view colour);

std::string arrow_symbol(Point tail, Point tip, std::string_view colour);
std::string swatch_symbol(std::string_view colour);

/// A short line about the origin, for a legend.
std::string line_symbol(std::string_view attributes);

}  // namespace emnet
