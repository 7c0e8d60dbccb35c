#pragma once

#include "base/io/sheet.hpp"

namespace emnet {

/// A datasheet may print its curve with H along one row and B along another, in as many blocks as the page needs. This
/// turns such rows into columns, and leaves any other sheet as it is.
void turn_curve_upright(Sheet& sheet);

}  // namespace emnet
