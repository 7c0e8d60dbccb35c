#include "materials/readers/bh_columns.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <optional>

#include "base/core/text.hpp"

namespace emnet {
namespace {

using Kind = BhColumn::Kind;

std::vector<BhColumn> headings_of(const Table& table) {
  std::vector<BhColumn> headings;
  for (const std::string& text : table.header()) headings.push_back(read_bh_heading(text, headings.size()));
  return headings;
}

bool has(const std::vector<BhColumn>& headings, Kind kind) {
  return std::ranges::any_of(headings, [&](const BhColumn& heading) { return heading.kind == kind; });
}

bool counts_rows(const Table& table) {
  double next = parse_number(table.rows()[0].cells[0]).value_or(-1);
  return (next == 0 || next == 1) && table.rows().size() > 1 &&
         std::ranges::all_of(table.rows(), [&](const Table::Row& row) { return parse_number(row.cells[0]) == next++; });
}

bool has_two_bare_columns(const Table& table) {
  return table.width() == 2 || (table.width() == 3 && counts_rows(table));
}

/// Whether these columns, taken as A/m and T, bend over as iron does or are a magnet's, within what either can carry.
bool saturates(const Table& table, size_t h, size_t b) {
  constexpr double most_polarization = 2.6;  // T
  std::vector<BhPoint> points{{0, 0}};
  for (const Table::Row& row : table.rows()) points.push_back({table.number(row, h), table.number(row, b)});
  std::ranges::sort(points, {}, &BhPoint::h);
  constexpr double least_coercivity = 10;  // A/m, and more than any B in T
  if (points[0].h < -least_coercivity)
    return std::ranges::all_of(points, [](const BhPoint& point) { return std::abs(point.b) < least_coercivity; });
  const BhPoint& top = points.back();
  const BhPoint& lower = points[points.size() / 2];
  return top.b - mu0 * top.h <= most_polarization && top.h > top.b && lower.b * top.h >= top.b * lower.h;
}

std::string columns_hint(const Table& table, const TableOptions& options) {
  const char* example = table.width() > 2 ? "skip, H (A/m), B (mT)" : "H (A/m), B (mT)";
  return fmt::format("say what the columns hold, as in {}",
                     options.spelled("columns", options.on_command_line ? fmt::format("'{}'", example)
                                                                        : fmt::format("[{}]", example)));
}

BhColumns by_numbers(const Table& table, const TableOptions& options, Warnings& warnings) {
  if (table.width() > std::max<size_t>(table.rows().size(), 3)) {
    throw InputError(
        table.where(table.rows()[0]),
        fmt::format("this table has no header, and more columns than rows. If it runs along rows, give them "
                    "one curve only, and start each with its heading, such as 'H (A/m)'; or else {}",
                    columns_hint(table, options)));
  }
  if (!has_two_bare_columns(table)) {
    throw InputError(table.where(table.rows()[0]),
                     fmt::format("a B-H table without a header has two columns, but this has {}; {}", table.width(),
                                 columns_hint(table, options)));
  }
  size_t h = table.width() - 2;
  size_t b = h + 1;
  if (!saturates(table, h, b) && saturates(table, b, h)) std::swap(h, b);
  if (!table.header().empty() && !table.header_is_comment()) {
    const std::string doubt = fmt::format("cannot tell what the columns '{}' hold", joined(table.header(), "', '"));
    if (!saturates(table, h, b))
      throw InputError(table.where_header(), fmt::format("{}; {}", doubt, columns_hint(table, options)));
    warnings.push_back(located(
        table.where_header(),
        fmt::format("{}; by their numbers, column {} is H in A/m and column {} is B in T", doubt, h + 1, b + 1)));
  }
  return {{h, Kind::h}, {b, Kind::b}, false};
}

BhColumn only_column(const Table& table, const std::vector<BhColumn>& headings, Kind kind,
                     const TableOptions& options) {
  const BhColumn* found = nullptr;
  for (const BhColumn& heading : headings) {
    if (heading.kind != kind) continue;
    if (found != nullptr) {
      throw InputError(table.where_header(),
                       fmt::format("the columns '{}' and '{}' are of one kind; {}", table.header()[found->index],
                                   table.header()[heading.index], columns_hint(table, options)));
    }
    found = &heading;
  }
  if (found->fault.empty()) return *found;
  throw InputError(table.where_header(), fmt::format("cannot use the column '{}': {}; {}", table.header()[found->index],
                                                     found->fault, columns_hint(table, options)));
}

/// A unit in a title or a comment may be the columns', but may as well tell where they came from.
void warn_of_stray_units(const Table& table, const BhColumns& columns, const TableOptions& options,
                         Warnings& warnings) {
  for (const Table::Row& title : table.titles()) {
    for (const BhColumn* column : {&columns.field, &columns.response}) {
      const auto unit = unusual_unit_in(joined(title.cells, " "), column->kind == Kind::h ? Kind::h : Kind::b);
      if (!unit || !column->unit.empty()) continue;
      warnings.push_back(located(
          table.where(title), fmt::format("this line speaks of {}, but the table is read as {}; if that is wrong, {}",
                                          *unit, columns.described(table), columns_hint(table, options))));
      return;
    }
  }
}

std::optional<BhColumns> by_header(const Table& table, const TableOptions& options) {
  const std::vector<BhColumn> headings = headings_of(table);
  const auto column = [&](Kind kind) { return only_column(table, headings, kind, options); };
  for (const Kind response : {Kind::b, Kind::polarization, Kind::magnetization, Kind::permeability}) {
    if (has(headings, Kind::h) && has(headings, response)) return BhColumns{column(Kind::h), column(response)};
  }
  if (has(headings, Kind::b) && has(headings, Kind::permeability))
    return BhColumns{column(Kind::permeability), column(Kind::b)};
  const auto is_known = [](const BhColumn& heading) { return heading.kind != Kind::unknown; };
  // A title such as "B-H curve, M19" names both in one cell.
  const auto is_title = [](const std::string& text) { return lowercase(text).find("b-h") != std::string::npos; };
  if (table.header_is_comment() || std::ranges::none_of(headings, is_known) ||
      std::ranges::any_of(table.header(), is_title)) {
    return std::nullopt;
  }
  throw InputError(table.where_header(),
                   fmt::format("no column is known to hold {}; {}", has(headings, Kind::h) ? "B, J or mu_r" : "H",
                               columns_hint(table, options)));
}

}  // namespace

BhPoint BhColumns::point(double of_field, double of_response) const {
  const double x = field.to_si * of_field;
  const double y = response.to_si * of_response;
  if (field.kind == Kind::permeability) return {y == 0 ? 0 : y / (mu0 * x), y};
  if (response.kind == Kind::polarization) return {x, y + mu0 * x};
  if (response.kind == Kind::magnetization) return {x, mu0 * (x + y)};
  return {x, response.kind == Kind::permeability ? mu0 * y * x : y};
}

std::string BhColumns::described(const Table& table) const {
  const auto of = [&](const BhColumn& column) {
    constexpr std::array names{"", "H", "B", "the polarization J", "the magnetization M", "mu_r"};
    constexpr std::array usual_units{"", " in A/m", " in T", " in T", " in A/m", ""};
    const auto kind = static_cast<size_t>(column.kind);
    return fmt::format("{}{} in column {}", names[kind], column.unit.empty() ? usual_units[kind] : " in " + column.unit,
                       table.given_column(column.index) + 1);
  };
  return fmt::format("{}, and {}", of(field), of(response));
}

bool could_be_curve(const Table& table) {
  const std::vector<BhColumn> headings = headings_of(table);
  if (has(headings, Kind::h) || (has(headings, Kind::b) && has(headings, Kind::permeability))) return true;
  return (table.header().empty() || table.header_is_comment()) && has_two_bare_columns(table);
}

BhColumns find_bh_columns(const Table& table, const TableOptions& options, Warnings& warnings) {
  const std::optional<BhColumns> named = by_header(table, options);
  BhColumns columns = named ? *named : by_numbers(table, options, warnings);
  if (columns.response.is_guessed) {
    warnings.push_back(
        located(table.where_header(),
                fmt::format("the column '{}' is taken to be B, and not the polarization J; if that is wrong, {}",
                            table.header()[columns.response.index], columns_hint(table, options))));
  }
  if (options.columns.empty()) warn_of_stray_units(table, columns, options, warnings);
  return columns;
}

}  // namespace emnet
