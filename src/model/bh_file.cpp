#include "model/bh_file.hpp"

#include <fmt/core.h>

#include <map>

#include "base/text.hpp"
#include "io/table.hpp"
#include "materials/bh_repair.hpp"

namespace emnet {
namespace {

struct Column {
  bool is_h;
  double to_si;
};

const std::map<std::string, Column>& known_columns() {
  static const std::map<std::string, Column> known{
      {"h", {true, 1}},       {"ha/m", {true, 1}},         {"hapermeter", {true, 1}}, {"hka/m", {true, 1e3}},
      {"ha/cm", {true, 100}}, {"hoe", {true, 1e-4 / mu0}}, {"b", {false, 1}},         {"bt", {false, 1}},
      {"btesla", {false, 1}}, {"bmt", {false, 1e-3}},      {"bg", {false, 1e-4}},     {"bkg", {false, 0.1}}};
  return known;
}

std::string spelling_aside(std::string_view heading) {
  std::string key = lowercase(heading);
  std::erase_if(key, [](char c) { return std::string_view(" \t,;()[]_").find(c) != std::string_view::npos; });
  return key;
}

Column column_from_header(const Table& table, size_t index) {
  const auto found = known_columns().find(spelling_aside(table.header()[index]));
  if (found != known_columns().end()) return found->second;
  throw InputError(table.where_header(),
                   fmt::format("cannot tell what the column '{}' holds; head the columns 'H (A/m)' and 'B (T)'",
                               table.header()[index]));
}

/// By the header, or else by a comment that is one, as NumPy's savetxt writes it.
std::pair<Column, Column> columns_of(const Table& table) {
  if (!table.header().empty()) return {column_from_header(table, 0), column_from_header(table, 1)};
  const std::string comment = spelling_aside(table.last_leading_comment());
  for (const auto& [left, first] : known_columns()) {
    for (const auto& [right, second] : known_columns()) {
      if (first.is_h != second.is_h && comment == left + right) return {first, second};
    }
  }
  return {{true, 1}, {false, 1}};
}

}  // namespace

std::vector<BhPoint> checked_bh_table(const std::vector<BhPoint>& rows, const std::vector<Location>& places,
                                      const Location& whole, Warnings& warnings) {
  if (rows.empty()) throw InputError(whole, "the B-H table has no rows");
  try {
    RepairedTable table = repair_bh_table(rows);
    constexpr size_t most_listed = 5;
    for (size_t k = 0; k < std::min(most_listed, table.changes.size()); ++k) {
      warnings.push_back(located(places[table.changes[k].row], table.changes[k].what));
    }
    if (table.changes.size() > most_listed) {
      warnings.push_back(located(whole, fmt::format("{} more rows are left out", table.changes.size() - most_listed)));
    }
    return std::move(table.points);
  } catch (const ValueError& error) {
    throw InputError(places[error.item()], error.what());
  }
}

std::vector<BhPoint> read_bh_file(const SourceFile& file, Warnings& warnings) {
  const Table table(file);
  const Table::Row& top = table.rows().front();
  if (top.cells.size() != 2) {
    throw InputError(table.header().empty() ? table.where(top) : table.where_header(),
                     fmt::format("a B-H table has two columns, H and B, but this has {}", top.cells.size()));
  }
  const auto [first, second] = columns_of(table);
  if (first.is_h == second.is_h) throw InputError(table.where_header(), "one column must be H and the other B");
  std::vector<BhPoint> rows;
  std::vector<Location> places;
  for (const Table::Row& row : table.rows()) {
    const double left = first.to_si * table.number(row, 0);
    const double right = second.to_si * table.number(row, 1);
    rows.push_back(first.is_h ? BhPoint{left, right} : BhPoint{right, left});
    places.push_back(table.where(row));
  }
  return checked_bh_table(rows, places, {places[0].file}, warnings);
}

}  // namespace emnet
