#include "base/io/table.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <numeric>
#include <utility>

#include "base/core/text.hpp"
#include "base/expression/unit_case.hpp"
#include "base/expression/units.hpp"
#include "base/io/cell_text.hpp"
#include "base/io/special_cell.hpp"
#include "base/io/table_layout.hpp"

namespace emnet {
namespace {

using Mark = WrittenNumber::Mark;

Sheet chosen_sheet(const SourceFile& file, const TableOptions& options) {
  std::vector<Sheet> sheets = read_sheets(file);
  if (sheets[0].separator != Sheet::no_separator) {
    if (options.sheet.empty()) return std::move(sheets[0]);
    throw InputError({&file},
                     fmt::format("{} is for a workbook, and this is text", options.spelled("sheet", options.sheet)));
  }
  std::vector<std::string> names;
  std::vector<size_t> filled;
  for (const Sheet& sheet : sheets) {
    if (holds_numbers(sheet)) filled.push_back(names.size());
    names.push_back(sheet.name);
  }
  try {
    if (!options.sheet.empty()) return std::move(sheets[index_of_part(names, options.sheet, "sheet")]);
  } catch (const ValueError& error) {
    throw InputError({&file}, error.what());
  }
  const auto is_hidden = [&](size_t k) { return sheets[k].is_hidden; };
  if (!std::ranges::all_of(filled, is_hidden)) std::erase_if(filled, is_hidden);
  if (filled.size() > 1) {
    throw InputError({&file}, fmt::format("several sheets hold numbers; choose with {} among {}",
                                          options.spelled("sheet", "NAME"), numbered(names, filled)));
  }
  Sheet& sheet = sheets[filled.empty() ? 0 : filled[0]];
  if (sheet.is_hidden)
    sheet.warnings.push_back(
        located({sheet.source.get()}, "this sheet is hidden, and is read because no other holds numbers"));
  return std::move(sheet);
}

/// Which decimal marks the numbers that can be read in one way only have.
struct Evidence {
  bool point = false, comma = false;

  /// 0 unless it is just one of them.
  char decimal() const { return point == comma ? 0 : (point ? '.' : ','); }
};

std::string_view separator_name(char separator) {
  constexpr std::array names{"tabs", "semicolons", "commas", "bars", "blanks"};
  const size_t index = std::string_view("\t;,| ").find(separator);
  return index < names.size() ? names[index] : "its own separator";
}

std::string refusal_of(const SpecialCell& cell, const std::string& column) {
  switch (cell.kind) {
    case SpecialCell::Kind::uncalculated:
      return fmt::format(
          "the formula in column {} has no saved value, in cell {}; open the workbook in a spreadsheet, recalculate it "
          "and save it",
          column, cell.reference);
    case SpecialCell::Kind::date:
      return fmt::format(
          "cell {} in column {} holds a date or a time, as a spreadsheet may make of 1.5 or 1-5; format the cell as a "
          "number, and type it again",
          cell.reference, column);
    case SpecialCell::Kind::total:
      break;
  }
  return fmt::format("cell {} in column {} is a total of other rows", cell.reference, column);
}

}  // namespace

std::string TableOptions::spelled(std::string_view key, std::string_view value) const {
  return on_command_line ? fmt::format("--{} {}", key, value) : fmt::format("'{}: {}'", key, value);
}

Table::Table(const SourceFile& file, const TableOptions& options) : Table(chosen_sheet(file, options), options) {}

Table::Table(Sheet sheet, const TableOptions& options) : source_(sheet.source), form_(source_->encoding) {
  TableLayout layout = lay_out_table(sheet, options.has_header);
  header_ = std::move(layout.header);
  header_is_comment_ = layout.header_is_comment;
  rows_ = std::move(layout.body);
  titles_ = std::move(layout.titles);
  warnings_ = std::move(layout.warnings);
  warnings_.insert(warnings_.end(), sheet.warnings.begin(), sheet.warnings.end());
  if (!options.columns.empty()) rename_columns(options);
  if (sheet.separator != Sheet::no_separator) form_ += fmt::format("; {}", separator_name(sheet.separator));
  if (settle_decimals(sheet.separator, options)) form_ += "; decimal commas";
}

void Table::rename_columns(const TableOptions& options) {
  if (options.columns.size() > width()) {
    throw InputError(where(rows_[0]), fmt::format("{} names {} columns, but the table has {}",
                                                  options.spelled("columns", "..."), options.columns.size(), width()));
  }
  std::vector<Column> kept;
  for (size_t column = 0; column < options.columns.size(); ++column) {
    if (options.columns[column] != "skip") kept.push_back({options.columns[column], column, 1});
  }
  if (kept.empty()) throw InputError(where(rows_[0]), "every column is skipped");
  *this = with_columns(kept);
  for (const Column& column : kept) given_columns_.push_back(column.source);
  header_is_comment_ = false;
}

/// Rewrites the numbers with decimal points, and returns whether any had a comma. 1,500 is read as the other numbers of
/// its column decide, or else those of the table; where they do not, it is left for `number` to refuse.
bool Table::settle_decimals(char separator, const TableOptions& options) {
  decimal_hint_ = fmt::format("{} or {}", options.spelled("decimal", "comma"), options.spelled("decimal", "point"));
  std::vector<Evidence> columns(width());
  Evidence all;
  std::vector<std::pair<Row*, size_t>> open;
  for (Row& row : rows_) {
    for (size_t column = 0; column < row.cells.size(); ++column) {
      const WrittenNumber written(row.cells[column]);
      if (written.mark == Mark::point) all.point = columns[column].point = true;
      if (written.mark == Mark::comma) all.comma = columns[column].comma = true;
      if (written.mark == Mark::either) {
        open.emplace_back(&row, column);
      } else if (written.is_number()) {
        row.cells[column] = written.plain('.');
      }
    }
  }
  bool warned = false;
  for (const auto& [row, column] : open) {
    std::string& cell = row->cells[column];
    const bool has_comma = cell.find(',') != std::string::npos;
    char decimal = options.decimal != 0 ? options.decimal : columns[column].decimal();
    if (decimal == 0 && !columns[column].point) decimal = all.decimal();
    // Semicolons stand where commas are for decimals.
    if (decimal == 0 && separator == ';' && !all.point && has_comma) decimal = ',';
    if (decimal == 0 && has_comma) continue;
    if (decimal == 0 && (separator == ';' || all.comma) && !std::exchange(warned, true)) {
      warnings_.push_back(
          located(where(*row),
                  fmt::format("'{}' is read as a decimal, and not as thousands; {} settles it", cell, decimal_hint_)));
    }
    all.comma = all.comma || decimal == ',';
    cell = WrittenNumber(cell).plain(decimal == 0 ? '.' : decimal);
  }
  return all.comma;
}

std::optional<std::string> Table::stray_unit_warning() const {
  for (const std::string& heading : header()) {
    const HeadingParts parts = split_heading_loosely(heading);
    const std::string_view unit = parts.unit;
    if (unit.empty() || unit[0] != 'm' || heading.find(unit) != std::string::npos) continue;
    const std::string mega = fmt::format("M{}", unit.substr(1));
    if (heading.find(mega) == std::string::npos || !is_doubtful_mega(mega, heading)) continue;
    return located(
        where_header(),
        fmt::format(
            "the {} of '{}' is read as {}, with m for milli; write that, or for mega write the name in small letters",
            mega, heading, unit));
  }
  const auto states_unit = [](const std::string& heading) { return !split_heading_loosely(heading).unit.empty(); };
  if (std::ranges::any_of(header(), states_unit)) return std::nullopt;
  for (const Row& title : titles_) {
    std::string text = joined(title.cells, " ");
    for (const char* opening : {"(", "["}) replace_all(text, opening, " in ");
    std::ranges::replace_if(
        text, [](char c) { return std::string_view(")],;.").find(c) != std::string_view::npos; }, ' ');
    const std::vector<std::string> words = split(text, ' ');
    for (size_t k = 1; k < words.size(); ++k) {
      if (words[k - 1] != "in" || find_unit(words[k]).value_or(Unit()).size == 1) continue;
      return located(
          where(title),
          fmt::format("this line speaks of {0}, but only a heading's unit counts, as in 'x ({0})'", words[k]));
    }
  }
  return std::nullopt;
}

double Table::number(const Row& row, size_t column) const {
  const std::string& cell = row.cells[column];
  if (const std::optional<double> value = parse_number(cell)) return *value;
  const bool is_named = !header().empty() && !header_is_comment_;
  const std::string name = is_named ? fmt::format("'{}'", header()[column]) : std::to_string(column + 1);
  if (cell.empty()) throw InputError(where(row), fmt::format("column {} is empty", name));
  if (const std::optional<SpecialCell> special = SpecialCell::in(cell))
    throw InputError(where(row), refusal_of(*special, name));
  if (is_number(cell)) {
    throw InputError(where(row),
                     fmt::format("the comma of '{}' in column {} may be for decimals or for thousands; give {}", cell,
                                 name, decimal_hint_));
  }
  throw InputError(where(row), fmt::format("'{:.100}' in column {} is not a number", cell, name));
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

size_t index_of_part(const std::vector<std::string>& names, const std::string& wanted, std::string_view kind) {
  std::vector<size_t> all(names.size());
  std::iota(all.begin(), all.end(), 0);
  std::vector<size_t> fitting = all;
  std::erase_if(fitting, [&](size_t k) { return lowercase(names[k]) != lowercase(wanted); });
  if (fitting.size() == 1) return fitting[0];
  if (fitting.size() > 1) {
    throw ValueError(
        fmt::format("several {}s have this name; give the number of one: {}", kind, numbered(names, fitting)));
  }
  const double number = parse_number(wanted).value_or(0);
  if (number >= 1 && number <= static_cast<double>(names.size()) && number == std::floor(number))
    return static_cast<size_t>(number) - 1;
  const std::string hint = did_you_mean(wanted, names);
  throw ValueError(
      fmt::format("unknown {} '{}'{}", kind, wanted, hint.empty() ? "; the file has " + numbered(names, all) : hint));
}

std::string numbered(const std::vector<std::string>& names, const std::vector<size_t>& indices) {
  constexpr size_t most_listed = 100;
  std::vector<std::string> items;
  for (size_t k = 0; k < std::min(indices.size(), most_listed); ++k) {
    items.push_back(fmt::format("{} '{}'", indices[k] + 1, names[indices[k]]));
  }
  if (indices.size() > most_listed) items.push_back(fmt::format("and {} more", indices.size() - most_listed));
  return joined(items);
}

}  // namespace emnet
