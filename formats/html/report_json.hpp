#pragma once

#include <nlohmann/json.hpp>

#include "formats/charts/chart.hpp"
#include "formats/html/frames.hpp"

namespace emnet {

// The pieces of a report as its page reads them. This is no stored format: a page carries the script that reads it.
using Json = nlohmann::json;

/// With seven digits, and null for NaN.
Json rounded(const std::vector<double>& values);

Json charts_json(const std::vector<Chart>& charts);
Json frame_json(const Frame& frame);

/// Text that can stand in a script element, whatever its strings hold.
std::string as_script_text(const Json& value);

}  // namespace emnet
