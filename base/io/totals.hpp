#pragma once

#include <vector>

#include "base/io/table_layout.hpp"

namespace emnet {

/// Takes out of the body each row that says it is a total, and warns of it. A row that only may be one stays, with a
/// warning too. `numbers` and `labels` are the indices of the columns that hold those.
void leave_out_totals(TableLayout& layout, const std::vector<size_t>& numbers, const std::vector<size_t>& labels,
                      const SourceFile& source);

}  // namespace emnet
