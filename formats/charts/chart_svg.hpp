#pragma once

#include "formats/charts/chart.hpp"

namespace emnet {

/// One SVG file, with the charts in two columns.
std::string charts_as_svg(const std::string& title, const std::vector<Chart>& charts);

}  // namespace emnet
