#pragma once

#include <string>

#include "studies/transient/linearize.hpp"

namespace emnet {

/// One JSON object, with each matrix as a list of its rows.
std::string linear_model_as_json(const LinearModel& model);

}  // namespace emnet
