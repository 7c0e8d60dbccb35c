#pragma once

#include <memory>
#include <string>
#include <vector>

#include "base/core/error.hpp"

namespace emnet {

/// Cells of text as a file holds them, before any is known to be a title, a heading or a number.
struct Sheet {
  struct Row {
    int line = 0;
    std::vector<std::string> cells;  // none that is empty comes last
  };

  /// The separator of a workbook's sheet, whose cells stand in their columns whatever is around them.
  static constexpr char no_separator = '\0';

  std::shared_ptr<const SourceFile> source;  // for a workbook's sheet, its rows written out as lines
  std::string name;                          // of a workbook's sheet
  char separator = no_separator;
  std::vector<Row> rows;      // without the blank ones
  std::vector<Row> comments;  // those above the first number, split as the rows are
  bool is_hidden = false;     // a workbook's sheet that has no tab, and is read only by its name or number
  Warnings warnings;
};

/// Finds the separator among commas, semicolons, tabs, bars and blanks. Throws an InputError.
Sheet read_delimited(SourceFile source);

/// The sheets of an .xlsx file's bytes, with the values that it stores for formulas. Throws an InputError.
std::vector<Sheet> read_workbook(const SourceFile& file);

/// Either of these, by what the file holds.
std::vector<Sheet> read_sheets(const SourceFile& file);

}  // namespace emnet
