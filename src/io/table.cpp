#include "io/table.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "base/text.hpp"

namespace emnet {
namespace {

constexpr std::string_view formula_starts = "=+-@\t\r";

/// A spreadsheet saves a failed formula as #N/A, #DIV/0! or the like, and such a row must not vanish as a comment.
bool is_comment(std::string_view line) {
  line = trimmed(line);
  if (!line.starts_with('#')) return false;
  const std::string_view cell = line.substr(0, line.find_first_of(",;\t "));
  const bool in_capitals = std::ranges::none_of(cell, [](char c) { return c >= 'a' && c <= 'z'; });
  return cell != "#N/A" && !(in_capitals && (cell.ends_with('!') || cell.ends_with('?')));
}

char separator_of(std::string_view line) {
  std::string unquoted;
  bool quoted = false;
  for (const char c : trimmed(line)) {
    if (c == '"') quoted = !quoted;
    if (!quoted) unquoted += c;
  }
  for (const char candidate : {';', '\t', ','}) {
    if (unquoted.find(candidate) != std::string::npos) return candidate;
  }
  return unquoted.find(' ') == std::string::npos ? ',' : ' ';
}

std::vector<std::string> cells_of(std::string_view line, char separator, const Location& where) {
  std::vector<std::string> cells(1);
  bool quoted = false;
  for (size_t at = 0; at < line.size(); ++at) {
    if (line[at] == '"' && quoted && line.substr(at + 1).starts_with('"')) {
      cells.back() += line[at++];
    } else if (line[at] == '"') {
      quoted = !quoted;
    } else if (line[at] == separator && !quoted) {
      if (separator != ' ' || !cells.back().empty()) cells.emplace_back();
    } else {
      cells.back() += line[at];
    }
  }
  if (quoted) throw InputError(where, "a quote is not closed on its line");
  for (std::string& cell : cells) {
    cell = std::string(trimmed(cell));
    if (cell.size() > 1 && cell[0] == '\'' && formula_starts.find(cell[1]) != std::string_view::npos) cell.erase(0, 1);
  }
  while (!cells.empty() && cells.back().empty()) cells.pop_back();
  return cells;
}

}  // namespace

Table::Table(SourceFile source) : source_(std::make_shared<SourceFile>(std::move(source))) {
  int number = 0;
  size_t width = 0;
  for (const std::string& line : split(source_->text, '\n')) {
    ++number;
    if (trimmed(line).empty()) continue;
    if (is_comment(line)) {
      if (width == 0) last_leading_comment_ = trimmed(line).substr(1);
      continue;
    }
    if (width == 0) separator_ = separator_of(line);
    Row row{number, cells_of(line, separator_, {source_.get(), number})};
    if (row.cells.empty()) continue;
    if (width == 0) {
      width = row.cells.size();
      std::string first = row.cells[0];
      std::replace(first.begin(), first.end(), ',', '.');
      if (!parse_number(first)) {
        header_ = std::move(row);
        continue;
      }
    }
    if (row.cells.size() > width) {
      throw InputError(where(row), fmt::format("this row has {} cells, but the first has {}", row.cells.size(), width));
    }
    row.cells.resize(width);
    rows_.push_back(std::move(row));
  }
  if (rows_.empty()) throw InputError({source_.get()}, "the table has no rows");
}

double Table::number(const Row& row, size_t column) const {
  const std::string& cell = row.cells[column];
  if (const std::optional<double> value = parse_number(cell)) return *value;
  const std::string name = header().empty() ? std::to_string(column + 1) : "'" + header()[column] + "'";
  if (cell.empty()) throw InputError(where(row), fmt::format("column {} is empty", name));
  const char* hint = cell.find(',') == std::string::npos ? "" : "; a decimal needs a point, not a comma";
  throw InputError(where(row), fmt::format("'{}' in column {} is not a number{}", cell, name, hint));
}

Table Table::with_columns(const std::vector<Column>& columns) const {
  Table table = *this;
  table.header_.cells.clear();
  for (Row& row : table.rows_) row.cells.clear();
  for (const Column& column : columns) {
    table.header_.cells.push_back(column.name);
    for (size_t k = 0; k < rows_.size(); ++k) {
      std::string& cell = table.rows_[k].cells.emplace_back(rows_[k].cells[column.source]);
      // Fifteen digits drop the product's rounding, so that a whole number stays one.
      if (column.factor != 1 && !cell.empty())
        cell = fmt::format("{:.15g}", column.factor * number(rows_[k], column.source));
    }
  }
  return table;
}

std::string csv_cell(std::string_view text) {
  std::string cell = !text.empty() && formula_starts.find(text[0]) != std::string_view::npos ? "'" : "";
  for (const char c : text) cell.append(c == '"' ? 2 : 1, c);
  return cell.find_first_of("\",;\t\n\r") == std::string::npos ? cell : '"' + cell + '"';
}

}  // namespace emnet
