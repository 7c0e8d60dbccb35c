#pragma once

#include "base/io/table.hpp"
#include "networks/format/model_solver.hpp"
#include "studies/sweep/points.hpp"

namespace emnet {

/// Another program's table, and how to read it.
struct TableFile {
  SourceFile file;
  TableOptions options;
  std::vector<std::string> maps;  // as for `map_columns`
};

/// The parameters and expected results in the table, with the model's names and units. The results are those that the
/// model has at the fixed settings of `points`.
Table read_reference(const TableFile& table, const std::shared_ptr<const Model>& model, const Points& points,
                     const SolveOptions& options, Warnings& warnings);

/// The parameters alone.
Table read_points(const TableFile& table, const Model& model, Warnings& warnings);

}  // namespace emnet
