#pragma once

#include "base/io/files.hpp"
#include "base/io/table.hpp"
#include "support/project.hpp"
#include "support/solving.hpp"

namespace emnet::test {

/// The rows of a table in benchmarks/fem/, by its name without the extension.
inline std::vector<Values> fem_rows(const std::string& name) {
  const Table table(read_text_file(source_path("benchmarks/fem/" + name + ".csv")));
  std::vector<Values> rows;
  for (const Table::Row& row : table.rows()) {
    Values& values = rows.emplace_back();
    for (size_t column = 0; column < row.cells.size(); ++column) {
      values[table.header()[column]] = table.number(row, column);
    }
  }
  return rows;
}

}  // namespace emnet::test
