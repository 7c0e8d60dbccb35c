#include "base/io/table_layout.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <map>

#include "base/core/limits.hpp"
#include "base/core/text.hpp"
#include "base/expression/unit_case.hpp"
#include "base/expression/units.hpp"
#include "base/io/cell_text.hpp"
#include "base/io/special_cell.hpp"
#include "base/io/totals.hpp"

namespace emnet {
namespace {

using Row = Sheet::Row;

bool is_stored_as_number(const std::string& cell) { return is_number(cell) || SpecialCell::in(cell); }

/// A letter for each cell up to the last number: 'n' for a number, and '-' for anything else.
std::string pattern_of(const Row& row) {
  std::string pattern;
  for (const std::string& cell : row.cells) pattern += is_stored_as_number(cell) ? 'n' : '-';
  return pattern.erase(pattern.rfind('n') + 1);
}

size_t filled_cells(const Row& row) { return row.cells.size() - std::ranges::count(row.cells, ""); }

const std::string& cell_at(const Row& row, size_t column) {
  static const std::string empty;
  return column < row.cells.size() ? row.cells[column] : empty;
}

/// Text that no slip of the finger makes of a number.
bool is_word(const std::string& cell) {
  const auto is_letter = [](unsigned char c) { return c >= 0x80 || ((c | 0x20U) >= 'a' && (c | 0x20U) <= 'z'); };
  return std::ranges::count_if(cell, is_letter) >= 3 && !is_digit(cell[0]) && !stands_for_number(cell);
}

bool is_unit(const std::string& cell) {
  const HeadingParts parts = split_heading(cell);
  if (parts.name.empty() || find_unit(cell) || (is_in_capitals(cell) && !units_in_any_case(cell).empty())) return true;
  constexpr std::array in_any_case{"a/m", "ka/m", "a/cm", "oe", "mt", "t", "tesla", "gauss", "oersted"};
  return std::ranges::count(in_any_case, lowercase(cell)) != 0;
}

class LayoutFinder {
 public:
  LayoutFinder(Sheet& sheet, bool has_header) : sheet_(sheet), rows_(sheet.rows), has_header_(has_header) {}

  TableLayout run() {
    find_usual_pattern();
    find_first_row();
    find_last_row();
    const size_t top = take_header();
    layout_.titles = std::move(sheet_.comments);
    std::move(rows_.begin(), rows_.begin() + top, std::back_inserter(layout_.titles));
    rows_.resize(end_);
    rows_.erase(rows_.begin(), rows_.begin() + first_);
    layout_.body = std::move(rows_);
    std::erase_if(layout_.body, [&](const Row& row) { return row.cells == layout_.header.cells; });  // a new page's
    if (layout_.body.empty()) throw InputError({sheet_.source.get()}, "the table has no rows");
    join_split_decimals();
    find_totals();
    square_columns();
    return std::move(layout_);
  }

 private:
  Location where(const Row& row) const { return {sheet_.source.get(), row.line}; }

  /// The pattern under which most numbers stand, and the first row that has it.
  void find_usual_pattern() {
    constexpr size_t rows_tried = 2000;
    struct Seen {
      size_t first, numbers = 0;
    };
    std::map<std::string, Seen> seen;
    size_t most = 0;
    for (size_t k = 0, tried = 0; k < rows_.size() && tried < rows_tried; ++k) {
      const std::string pattern = pattern_of(rows_[k]);
      if (pattern.empty()) continue;
      ++tried;
      Seen& like = seen.try_emplace(pattern, Seen{k}).first->second;
      like.numbers += std::ranges::count(pattern, 'n');
      if (like.numbers < most) continue;
      most = like.numbers;
      usual_ = pattern;
      first_ = like.first;
    }
    if (usual_.empty()) throw InputError({sheet_.source.get()}, "the table has no rows");
    lead_ = usual_.find('n');
    usual_width_ = rows_[first_].cells.size();
  }

  bool has_some_numbers(const Row& row) const {
    for (size_t column = 0; column < std::min(usual_.size(), row.cells.size()); ++column) {
      if (usual_[column] == 'n' && (is_number(row.cells[column]) || stands_for_number(row.cells[column]))) return true;
    }
    return false;
  }

  bool could_head(const Row& row) const {
    const size_t numbers = std::ranges::count(usual_, 'n');
    size_t named = 0;
    for (size_t column = 0; column < std::min(usual_.size(), row.cells.size()); ++column) {
      named += usual_[column] == 'n' && !row.cells[column].empty() ? 1 : 0;
    }
    return named >= std::min<size_t>(numbers, 2) || (named > 0 && (has_header_ || cell_at(row, lead_).empty()));
  }

  /// Some formats give the number of rows above them. In a spreadsheet of points, such a row lacks its other cells.
  bool counts_the_rest(size_t k) const {
    if (has_header_ && sheet_.separator != ' ') return false;
    return filled_cells(rows_[k]) == 1 && usual_.size() > lead_ + 1 &&
           parse_number(rows_[k].cells.back()) == static_cast<double>(rows_.size() - k - 1);
  }

  void find_first_row() {
    const size_t first_usual = first_;
    while (first_ > 0 && has_some_numbers(rows_[first_ - 1])) --first_;
    if (first_ < first_usual && counts_the_rest(first_)) rows_.erase(rows_.begin() + first_);
    // Without a header above it, "Thickness;0.5" is a title; and a header that is needed may have numbers for names.
    if (first_ > 0 && could_head(rows_[first_ - 1]) && rows_[first_ - 1].cells.size() <= usual_width_ &&
        rows_[first_ - 1].line + 1 == rows_[first_].line) {
      return;
    }
    while (first_ < first_usual && is_word(cell_at(rows_[first_], lead_))) ++first_;
  }

  /// A footer starts with a word, and has a blank line above it or no look of a row.
  void find_last_row() {
    const auto is_beside = [&](const Row& row) {
      return sheet_.separator == Sheet::no_separator && cell_at(row, lead_).empty() && !has_some_numbers(row);
    };
    end_ = rows_.size();
    while (end_ > first_ + 1 && is_beside(rows_[end_ - 1])) --end_;
    const size_t last = end_;
    for (size_t k = last - 1; k > first_; --k) {
      const Row& row = rows_[k];
      if (!is_word(cell_at(row, lead_)) && (has_some_numbers(row) || !is_word(row.cells[0]))) break;
      const bool is_unlike = lead_ == 0 && !has_some_numbers(row) && row.cells.size() != usual_width_;
      if (is_unlike || row.line > rows_[k - 1].line + 1) end_ = k;
    }
    if (end_ < last)
      layout_.warnings.push_back(located(where(rows_[end_]), "the text from here on is no part of the table"));
  }

  /// Returns the number of rows above the header.
  size_t take_header() {
    if (first_ == 0 || !could_head(rows_[first_ - 1])) {
      take_header_from_comments();
      return first_;
    }
    const Row& nearest = rows_[first_ - 1];
    const bool holds_units = std::ranges::all_of(nearest.cells, is_unit);
    if (holds_units && first_ > 1 && names_each_of(rows_[first_ - 2], nearest)) {
      layout_.header = with_units(rows_[first_ - 2], nearest);
      return first_ - 2;
    }
    const Row* above = first_ > 1 ? &rows_[first_ - 2] : nullptr;
    if (above != nullptr && std::ranges::all_of(above->cells, is_unit) && names_each_of(nearest, *above) &&
        filled_cells(*above) > 1) {
      layout_.header = with_units(nearest, *above);
      return first_ - 2;
    }
    if (above != nullptr && cell_at(nearest, lead_).empty() && !cell_at(*above, lead_).empty() &&
        filled_cells(*above) > 1) {
      layout_.header = under_merged_cells(*above, nearest);
      return first_ - 2;
    }
    layout_.header = nearest;
    return first_ - 1;
  }

  /// A merged cell holds its text in its first column only.
  static Row under_merged_cells(Row upper, const Row& lower) {
    upper.cells.resize(std::max(upper.cells.size(), lower.cells.size()));
    std::string spanning;
    for (size_t column = 0; column < lower.cells.size(); ++column) {
      if (!upper.cells[column].empty()) spanning = upper.cells[column];
      if (!lower.cells[column].empty()) upper.cells[column] = fmt::format("{} {}", spanning, lower.cells[column]);
    }
    return upper;
  }

  void take_header_from_comments() {
    std::vector<Row>& comments = sheet_.comments;
    std::erase_if(comments, [&](const Row& comment) { return comment.line > rows_[first_].line; });
    if (comments.empty() || comments.back().cells.size() != usual_width_ || !pattern_of(comments.back()).empty())
      return;
    layout_.header = comments.back();
    layout_.header_is_comment = true;
    if (comments.size() > 1 && std::ranges::all_of(layout_.header.cells, is_unit) &&
        names_each_of(comments[comments.size() - 2], layout_.header)) {
      layout_.header = with_units(comments[comments.size() - 2], layout_.header);
    }
  }

  bool names_each_of(const Row& names, const Row& units) const {
    for (size_t column = 0; column < units.cells.size(); ++column) {
      if (!units.cells[column].empty() && cell_at(names, column).empty()) return false;
    }
    return sheet_.separator != ' ' || names.cells.size() == usual_width_;
  }

  static Row with_units(Row names, const Row& units) {
    for (size_t column = 0; column < units.cells.size(); ++column) {
      const HeadingParts parts = split_heading(units.cells[column]);
      const std::string& unit = parts.name.empty() ? parts.unit : units.cells[column];
      if (unit.empty() || column >= names.cells.size()) continue;
      const std::string own = split_heading(names.cells[column]).unit;
      if (own.empty() || (unit != "-" && unit != own)) names.cells[column] += fmt::format(" ({})", unit);
    }
    return names;
  }

  /// A spreadsheet saves one column of decimal commas without quotes.
  void join_split_decimals() {
    const auto is_split = [](const Row& row) { return row.cells.size() <= 2 && is_number(joined(row.cells, ",")); };
    if (!has_header_ || sheet_.separator != ',' || layout_.header.cells.size() != 1) return;
    if (!std::ranges::all_of(layout_.body, is_split)) return;
    for (Row& row : layout_.body) row.cells = {joined(row.cells, ",")};
  }

  /// In a workbook, a label stands under a heading or next to the numbers; further off it is another block's.
  void find_totals() {
    std::vector<size_t> numbers;
    std::vector<size_t> labels;
    const size_t width = std::max({layout_.header.cells.size(), usual_width_, usual_.size() + 1});
    for (size_t column = 0; column < width; ++column) {
      const bool is_near = column + 1 >= lead_ && column <= usual_.size();
      if (column < usual_.size() && usual_[column] == 'n') {
        numbers.push_back(column);
      } else if (sheet_.separator != Sheet::no_separator || is_near || !cell_at(layout_.header, column).empty()) {
        labels.push_back(column);
      }
    }
    leave_out_totals(layout_, numbers, labels, *sheet_.source);
  }

  /// pandas numbers its rows in a column without a name.
  bool is_row_number(size_t column) const {
    if (layout_.header.cells.empty() || !cell_at(layout_.header, column).empty() || column != lead_) return false;
    double next = parse_number(cell_at(layout_.body[0], column)).value_or(-1);
    return usual_.size() > lead_ + 1 && (next == 0 || next == 1) && layout_.body.size() > 1 &&
           std::ranges::all_of(layout_.body,
                               [&](const Row& row) { return parse_number(cell_at(row, column)) == next++; });
  }

  /// Keeps the columns that hold anything, and gives each row a cell for each.
  void square_columns() {
    Row& header = layout_.header;
    const bool has_notes_beside = sheet_.separator == Sheet::no_separator;
    const size_t width = std::max(header.cells.size(), header.cells.empty() || has_notes_beside ? usual_width_ : 0);
    std::vector<bool> used(width);
    for (const Row& row : layout_.body) {
      if (row.cells.size() > width && !has_notes_beside) {
        throw InputError(where(row),
                         fmt::format("this row has {} cells, but {} {}{}", row.cells.size(),
                                     header.cells.empty() ? "others have" : "the header has", width,
                                     sheet_.separator == ',' ? "; between commas, a decimal needs a point" : ""));
      }
      for (size_t column = 0; column < std::min(width, row.cells.size()); ++column) {
        used[column] = used[column] || !row.cells[column].empty();
      }
    }
    std::vector<size_t> kept;
    for (size_t column = 0; column < width; ++column) {
      const bool is_named = !cell_at(header, column).empty();
      const bool holds_number = column < usual_.size() && usual_[column] == 'n';
      // An empty column stays for its reader to judge if its heading adjoins the others, as a note's does not.
      const bool adjoins = has_header_ && (column + 1 == lead_ || (!kept.empty() && kept.back() + 1 == column));
      if (has_notes_beside ? holds_number || (is_named && (used[column] || adjoins)) : is_named || used[column]) {
        if (!is_row_number(column)) kept.push_back(column);
      }
    }
    if (kept.empty()) throw InputError({sheet_.source.get()}, "the table has no rows");
    if (kept.size() * layout_.body.size() > limits::table_cells) {
      throw InputError({sheet_.source.get()}, "a table may have 10 million cells at most");
    }
    const auto square = [&](Row& row) {
      for (size_t k = 0; k < kept.size(); ++k) {
        if (k == row.cells.size()) row.cells.emplace_back();
        if (kept[k] != k) row.cells[k] = cell_at(row, kept[k]);
      }
      row.cells.resize(kept.size());
    };
    if (!header.cells.empty()) square(header);
    std::ranges::for_each(layout_.body, square);
    std::erase_if(layout_.body, [](const Row& row) { return filled_cells(row) == 0; });
    if (layout_.body.empty()) throw InputError({sheet_.source.get()}, "the table has no rows");
  }

  Sheet& sheet_;
  std::vector<Row>& rows_;
  bool has_header_;
  std::string usual_;
  size_t usual_width_ = 0;
  size_t lead_ = 0;  // the first column of numbers
  size_t first_ = 0, end_ = 0;
  TableLayout layout_;
};

}  // namespace

TableLayout lay_out_table(Sheet& sheet, bool has_header) { return LayoutFinder(sheet, has_header).run(); }

bool holds_numbers(const Sheet& sheet) {
  return std::ranges::any_of(sheet.rows,
                             [](const Row& row) { return std::ranges::any_of(row.cells, is_stored_as_number); });
}

}  // namespace emnet
