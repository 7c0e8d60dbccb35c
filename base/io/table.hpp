#pragma once

#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "base/io/sheet.hpp"

namespace emnet {

/// What the user may say where a file leaves it open.
struct TableOptions {
  std::string sheet;                 // of a workbook, by name or by number from 1
  char decimal = 0;                  // '.' or ',', or 0 to go by the numbers
  std::vector<std::string> columns;  // headings in place of the file's; `skip`, and those past the last, are left out
  bool has_header = false;           // the reader needs one, so that a single column can be told from two
  bool on_command_line = false;      // messages name flags, and not keys

  /// "'key: value'" or "--key value".
  std::string spelled(std::string_view key, std::string_view value) const;
};

/// The block of numbers in a sheet, under its headings: the one reader behind B-H curves, lists of points, references
/// and waveforms. docs/tables.md gives its rules. It throws located InputErrors.
class Table {
 public:
  using Row = Sheet::Row;

  /// The column `source` under a new name, with its numbers multiplied.
  struct Column {
    std::string name;
    size_t source;
    double factor;
  };

  explicit Table(Sheet sheet, const TableOptions& options = {});

  /// From text, or from the one sheet of a workbook that holds numbers.
  explicit Table(const SourceFile& file, const TableOptions& options = {});

  /// Empty if there is none. A row of units is joined to it, as in "H (A/m)".
  const std::vector<std::string>& header() const { return header_.cells; }

  /// Whether the header is a comment that has as many cells as a row, and so may be none.
  bool header_is_comment() const { return header_is_comment_; }

  /// Each has a cell for each column.
  const std::vector<Row>& rows() const { return rows_; }
  size_t width() const { return rows_[0].cells.size(); }

  /// A column's index before `TableOptions::columns` left some out.
  size_t given_column(size_t column) const { return given_columns_.empty() ? column : given_columns_[column]; }

  /// A warning if no heading states a unit but a title does, as in "gap in um", or if "I (MA)" is read as mA.
  std::optional<std::string> stray_unit_warning() const;

  /// The lines above the header, comments too.
  const std::vector<Row>& titles() const { return titles_; }
  const Warnings& warnings() const { return warnings_; }

  /// Such as "UTF-8; semicolons; decimal commas".
  const std::string& form() const { return form_; }

  /// Throws for a cell that is not a number.
  double number(const Row& row, size_t column) const;

  /// A table of these columns, whose errors still point into this one's file.
  Table with_columns(const std::vector<Column>& columns) const;

  Location where(const Row& row) const { return {source_.get(), row.line}; }
  Location where_header() const { return where(header_); }

 private:
  void rename_columns(const TableOptions& options);
  bool settle_decimals(char separator, const TableOptions& options);

  std::shared_ptr<const SourceFile> source_;
  Row header_;
  bool header_is_comment_ = false;
  std::vector<Row> rows_, titles_;
  std::vector<size_t> given_columns_;
  Warnings warnings_;
  std::string form_, decimal_hint_;
};

/// The index of the part that `wanted` names, in any case, or gives the number of. Throws a ValueError unless there is
/// exactly one.
size_t index_of_part(const std::vector<std::string>& names, const std::string& wanted, std::string_view kind);

/// "1 'first', 2 'second'", for a message.
std::string numbered(const std::vector<std::string>& names, const std::vector<size_t>& indices);

}  // namespace emnet
