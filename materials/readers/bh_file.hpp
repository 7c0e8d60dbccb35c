#pragma once

#include <optional>
#include <string>
#include <vector>

#include "base/io/table.hpp"
#include "materials/laws/bh_curve.hpp"

namespace emnet {

/// A curve, and how its file was understood.
struct BhFile {
  std::vector<BhPoint> points;            // for `material_from`; a magnet's reach negative H
  std::optional<double> stacking_factor;  // where the file gives one
  std::string part;                       // its sheet or block; empty if the file is one table
  std::string form, columns;
  size_t row_count = 0;
  int first_line = 0, last_line = 0;
  std::vector<std::string> repairs;  // those that change nothing of the curve; the others are warnings
  Warnings warnings;
};

/// Repairs the rows, which were written at `places`, and reports there. `whole` is the place of the table itself.
std::vector<BhPoint> checked_bh_table(const std::vector<BhPoint>& rows, const std::vector<Location>& places,
                                      const Location& whole, Warnings& warnings);

/// `options.sheet` chooses among several curves, which users do with the key `curve`. Throws an InputError.
BhFile read_bh_file(const SourceFile& file, const TableOptions& options = {});

}  // namespace emnet
