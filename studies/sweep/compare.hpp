#pragma once

#include <string>
#include <vector>

#include "base/core/progress.hpp"
#include "networks/format/model_solver.hpp"
#include "studies/sweep/points.hpp"

namespace emnet {

struct Comparison {
  struct Column {
    std::string path;
    double worst = 0;  // errors are fractions
    double rms = 0;
    size_t worst_row = 0;
    std::vector<double> results, references, errors;  // for each row; NaN where there is none
  };

  std::vector<Column> columns;
  std::vector<double> row_errors;                        // the worst of each row
  std::vector<std::pair<size_t, std::string>> failures;  // the rows that did not solve, and why
  Warnings warnings;

  double worst() const;
};

/// Solves `points`, which must be the reference's rows, and measures each result's error: its distance from the
/// reference over the largest of |reference|, 20% of the row's largest value of that kind, and 5% of the table's.
Comparison compare(const std::shared_ptr<const Model>& model, SolveOptions options, const Points& points,
                   const Table& reference, const ProgressListener& progress = {});

}  // namespace emnet
