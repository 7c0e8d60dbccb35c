#include "materials/bh_along_rows.hpp"

#include <algorithm>
#include <optional>
#include <span>

#include "base/limits.hpp"
#include "base/text.hpp"
#include "io/cell_text.hpp"
#include "materials/bh_heading.hpp"

namespace emnet {
namespace {

using Row = Sheet::Row;
using Kind = BhColumn::Kind;

struct Series {
  int line;
  std::string heading;
  std::span<const std::string> values;
};

size_t first_number_in(const Row& row) { return std::ranges::find_if(row.cells, is_number) - row.cells.begin(); }

/// `start` is the column of the first values, unless blanks part the cells, and so the words of a heading too.
Series series_of(const Row& row, std::optional<size_t> start) {
  const size_t first = std::min(start.value_or(first_number_in(row)), row.cells.size());
  const std::vector<std::string> words(row.cells.begin(), row.cells.begin() + first);
  return {row.line, std::string(trimmed(joined(words, " "))), std::span(row.cells).subspan(first)};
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
      for (const Series& one : block) row.cells.push_back(k < one.values.size() ? one.values[k] : "");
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

  std::optional<size_t> start;
  for (auto row = first; row != end && sheet.separator != ' '; ++row)
    start = std::min(start.value_or(row->cells.size()), first_number_in(*row));
  std::vector<Series> series;
  for (auto row = first; row != end; ++row) series.push_back(series_of(*row, start));
  if (std::ranges::any_of(series, [](const Series& one) { return one.heading.empty(); })) return;

  const std::vector<Row> columns = as_columns(series);
  if (!columns.empty()) rows.insert(rows.erase(first, end), columns.begin(), columns.end());
}

}  // namespace emnet
