#pragma once

#include <string>
#include <vector>

#include "networks/format/results.hpp"

namespace emnet {

/// One JSON object. A point that has not converged has no results in it.
std::string results_as_json(const Results& results);

/// Tables with units, for a person.
std::string results_as_tables(const Results& results);

/// Rows of cells in aligned columns: the first `left_columns` to the left, and the others to the right.
std::string aligned(const std::vector<std::vector<std::string>>& rows, size_t left_columns = 1);

/// Appends the shortest text that reads back as the same number.
void append_number(std::string& text, double value);

}  // namespace emnet
