#pragma once

#include "base/io/sheet.hpp"

namespace emnet {

/// A sheet's rows, sorted by what they are. The header and the body have the same columns.
struct TableLayout {
  std::vector<Sheet::Row> titles;
  Sheet::Row header;  // without cells if there is none
  bool header_is_comment = false;
  std::vector<Sheet::Row> body;
  Warnings warnings;
};

/// Takes the rows out of the sheet. A row that could be a faulty row of numbers stays in the body, to be refused there.
/// Throws an InputError if there is no number, or a row is wider than the header.
TableLayout lay_out_table(Sheet& sheet, bool has_header);

bool holds_numbers(const Sheet& sheet);

}  // namespace emnet
