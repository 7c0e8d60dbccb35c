#include "materials/readers/bh_along_rows.hpp"

#include <algorithm>
#include <span>

#include "base/core/limits.hpp"
#include "base/core/text.hpp"
#include "base/io/cell_text.hpp"
#include "materials/readers/bh_heading.hpp"

namespace emnet {
namespace {

using Row = Sheet::Row;
using Kind = BhColumn::Kind;

struct Series {
  int line;
  std::string heading;
  std::vector<std::string> values;
};

size_t first_number_in(const Row& row) { return std::ranges::find_if(row.cells, is_number) - row.cells.begin(); }

/// The headings end at one column, unless blanks part the cells, and so the words of a heading too.
std::vector<Series> series_of(std::span<const Row> rows, char separator) {
  size_t start = limits::table_columns;
  for (const Row& row : rows) start = std::min(start, first_number_in(row));
  std::vector<Series> all;
  std::vector<std::string> above;
  for (const Row& row : rows) {
    const auto first = row.cells.begin() + static_cast<long>(separator == ' ' ? first_number_in(row) : start);
    std::vector<std::string> words(row.cells.begin(), first);
    // A merged cell holds its text in its first row only.
    for (size_t k = 0; k < std::min(words.size(), above.size()) && words[k].empty(); ++k) words[k] = above[k];
    all.push_back({row.line, std::string(trimmed(joined(words, " "))), {first, row.cells.end()}});
    above = std::move(words);
  }
  return all;
}

/// In "H (A/m): 100, 200", the first value shares a cell with the heading.
void free_first_values(std::vector<Series>& all) {
  const auto last_word = [](const Series& one) { return one.heading.substr(one.heading.find_last_of(" \t:=)]") + 1); };
  if (!std::ranges::all_of(all, [&](const Series& one) { return is_number(last_word(one)); })) return;
  for (Series& one : all) {
    one.values.insert(one.values.begin(), last_word(one));
    one.heading = std::string(trimmed(one.heading.substr(0, one.heading.size() - one.values[0].size())));
  }
}

bool heads_a_curve(std::span<const Series> block) {
  const auto has = [&](Kind kind) {
    return std::ranges::any_of(block, [&](const Series& one) { return read_bh_heading(one.heading, 0).kind == kind; });
  };
  return has(Kind::h) &&
         (has(Kind::b) || has(Kind::polarization) || has(Kind::magnetization) || has(Kind::permeability));
}

/// Empty unless each block has the first one's headings, and those are a curve's.
std::vector<Row> as_columns(std::span<const Series> all) {
  const size_t width = std::ranges::find(all.subspan(1), all[0].heading, &Series::heading) - all.begin();
  if (all.size() % width != 0 || !heads_a_curve(all.first(width))) return {};
  std::vector<Row> rows{{all[0].line}};
  for (const Series& one : all.first(width)) rows[0].cells.push_back(one.heading);
  for (; !all.empty(); all = all.subspan(width)) {
    const std::span<const Series> block = all.first(width);
    if (!std::ranges::equal(block, rows[0].cells, {}, &Series::heading)) return {};
    size_t length = 0;
    for (const Series& one : block) length = std::max(length, one.values.size());
    if ((rows.size() + length) * width > limits::table_cells) return {};
    for (size_t k = 0; k < length; ++k) {
      Row row{block[0].line};
      for (const Series& one : block) {
        row.cells.push_back(k < one.values.size() ? one.values[k] : "");
        if (!is_number(row.cells.back())) row.line = one.line;  // where an error must point
      }
      while (!row.cells.empty() && row.cells.back().empty()) row.cells.pop_back();
      if (!row.cells.empty()) rows.push_back(std::move(row));
    }
  }
  return rows;
}

}  // namespace

void turn_curve_upright(Sheet& sheet) {
  constexpr long least_values = 3;  // a title may have fewer numbers
  constexpr long most_rows = 1000;
  std::vector<Row>& rows = sheet.rows;
  if (std::ssize(rows) > most_rows) return;
  const auto first = std::ranges::find_if(
      rows, [](const Row& row) { return std::ranges::count_if(row.cells, is_number) >= least_values; });
  const auto end =
      std::find_if(first, rows.end(), [](const Row& row) { return first_number_in(row) == row.cells.size(); });
  if (first == end) return;

  std::vector<Series> series = series_of({first, end}, sheet.separator);
  if (series.size() > 1 && series[0].heading.empty()) series.erase(series.begin());  // pandas numbers the columns
  if (std::ranges::any_of(series, [](const Series& one) { return one.heading.empty(); })) return;
  free_first_values(series);
  const std::vector<Row> columns = as_columns(series);
  if (!columns.empty()) rows.insert(rows.erase(first, end), columns.begin(), columns.end());
}

}  // namespace emnet
