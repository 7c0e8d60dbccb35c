#pragma once

#include "formats/tables/mat_file.hpp"
#include "studies/maps/map_study.hpp"

namespace emnet {

/// A column for each axis and each result, and a row for each node.
std::string table_as_csv(const Grid& grid, const ResultColumns& results);

/// A row vector for each axis, and an array for each result. Warns of each name that had to change by more than its
/// dots.
std::string table_as_mat(const MatWriter& writer, const MapStudy& study, const Grid& grid,
                         const ResultColumns& results);

}  // namespace emnet
