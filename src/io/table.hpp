#pragma once

#include <memory>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "base/error.hpp"

namespace emnet {

/// Delimited text: the one reader behind B-H curves, lists of points and references.
class Table {
 public:
  struct Row {
    int line;
    std::vector<std::string> cells;
  };

  /// The column `source` under a new name, with its numbers multiplied.
  struct Column {
    std::string name;
    size_t source;
    double factor;
  };

  /// Cells are split by commas, semicolons, tabs or spaces, and may be quoted. Blank lines and `#` comments are
  /// skipped. The first row is a header unless it starts with a number.
  explicit Table(SourceFile source);

  /// Empty if there is none.
  const std::vector<std::string>& header() const { return header_.cells; }
  const std::vector<Row>& rows() const { return rows_; }

  /// The last comment above the first row, without its `#`. Some programs write the header there.
  const std::string& last_leading_comment() const { return last_leading_comment_; }

  /// Throws an InputError for a cell that is not a number.
  double number(const Row& row, size_t column) const;

  /// A table of these columns, whose errors still point into this one's file.
  Table with_columns(const std::vector<Column>& columns) const;

  Location where(const Row& row) const { return {source_.get(), row.line}; }
  Location where_header() const { return where(header_); }

 private:
  std::shared_ptr<const SourceFile> source_;
  Row header_{};
  std::vector<Row> rows_;
  std::string last_leading_comment_;
  char separator_ = ',';
};

/// Text as a CSV cell that a spreadsheet shows as it is, and never runs as a formula.
std::string csv_cell(std::string_view text);

}  // namespace emnet
