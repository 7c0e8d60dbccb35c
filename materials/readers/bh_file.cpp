#include "materials/readers/bh_file.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <utility>

#include "base/core/text.hpp"
#include "base/io/table_layout.hpp"
#include "materials/readers/bh_collections.hpp"
#include "materials/readers/bh_columns.hpp"
#include "materials/readers/bh_repair.hpp"
#include "materials/readers/demagnetization.hpp"

namespace emnet {
namespace {

constexpr double most_permeability = 2e6;  // twice that of the best nickel iron
constexpr double most_polarization = 2.6;  // T; cobalt iron, the strongest there is, reaches 2.45

std::string units_hint(const TableOptions& options) {
  return fmt::format("if the units are others, give them as in {}",
                     options.spelled("columns", options.on_command_line ? "'H (kA/m),B (mT)'" : "[H (kA/m), B (mT)]"));
}

/// A unit that the table does not state is a guess, and is refused where it makes the material a marvel.
void question_values(const std::vector<BhPoint>& rows, const std::vector<Location>& places, const BhColumns& columns,
                     const TableOptions& options, Warnings& warnings) {
  bool warned = false;
  for (size_t k = 0; k < rows.size(); ++k) {
    const auto [h, b] = rows[k];
    const bool too_strong = b - mu0 * h > most_polarization;
    if (h <= 0 || (!too_strong && b < most_permeability * mu0 * h)) continue;
    const std::string doubt =
        fmt::format("B = {:g} T at H = {:g} A/m {} beyond any material; {}", b, h,
                    too_strong ? "is" : fmt::format("is a relative permeability of {:.2g}, which is", b / (mu0 * h)),
                    units_hint(options));
    if (too_strong ? b - mu0 * h > refused_polarization : columns.field.unit.empty())
      throw InputError(places[k], doubt);
    if (!std::exchange(warned, true)) warnings.push_back(located(places[k], doubt));
  }
  // The alloys of a higher permeability saturate lower. So a steel's H in Oe or A/cm shows.
  constexpr double most_permeability_of_steel = 4e4;
  constexpr double least_polarization_of_steel = 1.6;  // T
  const auto best =
      std::ranges::max_element(rows, {}, [](const BhPoint& row) { return row.h > 0 ? row.b / row.h : 0; });
  if (warned || !columns.field.unit.empty() || rows.back().b - mu0 * rows.back().h < least_polarization_of_steel)
    return;
  if (best->h <= 0 || best->b < most_permeability_of_steel * mu0 * best->h) return;
  warnings.push_back(
      located(places[best - rows.begin()],
              fmt::format("with H in A/m, this is a relative permeability of {:.2g}, which few steels have; {}",
                          best->b / (mu0 * best->h), units_hint(options))));
}

BhFile read_rows(const Table& table, const BhCandidate& candidate, const TableOptions& options) {
  BhFile file{{}, candidate.stacking_factor, candidate.name, table.form()};
  file.warnings = table.warnings();
  const BhColumns columns = find_bh_columns(table, options, file.warnings);
  file.columns = columns.described(table) + (columns.by_header ? "" : ", by their numbers");

  std::vector<BhPoint> rows;
  std::vector<Location> places;
  for (const Table::Row& row : table.rows()) {
    if (row.cells[columns.field.index].empty() && row.cells[columns.response.index].empty()) continue;
    // A table of the permeability has none to give at the origin.
    const bool is_origin =
        columns.response.kind == BhColumn::Kind::permeability && table.number(row, columns.field.index) == 0;
    rows.push_back(
        is_origin ? BhPoint{}
                  : columns.point(table.number(row, columns.field.index), table.number(row, columns.response.index)));
    places.push_back(table.where(row));
    if (!std::isfinite(rows.back().h + rows.back().b))
      throw InputError(places.back(), "this row gives no finite H and B");
  }
  if (rows.empty()) throw InputError(table.where_header(), "the B-H table has no rows");
  file.row_count = rows.size();
  file.first_line = places.front().line;
  file.last_line = places.back().line;
  if (rows.front().h > rows.back().h && std::ranges::is_sorted(rows, std::greater(), &BhPoint::h)) {
    std::ranges::reverse(rows);
    std::ranges::reverse(places);
    file.repairs.emplace_back("the rows fall, and are read from the last");
  }
  if (candidate.coercivity != 0) {
    if (rows[0].h != 0) {
      rows.insert(rows.begin(), BhPoint{});
      places.insert(places.begin(), Location(places[0]));
    }
    for (BhPoint& row : rows) row.h -= candidate.coercivity;
    file.repairs.push_back(fmt::format("the table holds H + Hc, so H_c = {:g} A/m is taken off", candidate.coercivity));
  }
  if (!is_demagnetization_curve(rows)) {
    question_values(rows, places, columns, options, file.warnings);
    if (rows[0].h != 0) file.repairs.emplace_back("the origin is added");
  }
  for (size_t k = 1; k < rows.size(); ++k) {
    if (rows[k] == rows[k - 1])
      file.repairs.push_back(fmt::format("line {} repeats a row, and is left out", places[k].line));
  }
  file.points = checked_bh_table(rows, places, {places[0].file}, file.warnings);
  if (file.stacking_factor && !(*file.stacking_factor > 0 && *file.stacking_factor <= 1)) {
    throw InputError(places[0],
                     fmt::format("this curve's stacking factor is {:g}, and no share of 1", *file.stacking_factor));
  }
  return file;
}

/// What the table was in doubt about may be the cause of a refusal.
BhFile read_curve(const BhCandidate& candidate, const TableOptions& options) {
  const Table table(candidate.sheet, options);
  try {
    return read_rows(table, candidate, options);
  } catch (const InputError& error) {
    if (table.warnings().empty()) throw;
    throw InputError({candidate.sheet.source.get(), error.line()},
                     fmt::format("{} ({})", error.cause(), table.warnings().back()));
  }
}

/// One whose table is faulty counts, so that a slip in one sheet never selects another.
bool may_be_curve(const BhCandidate& candidate, const TableOptions& options) {
  if (!candidate.unfit.empty() || !holds_numbers(candidate.sheet)) return false;
  try {
    return could_be_curve(Table(candidate.sheet, options));
  } catch (const InputError&) {
    return true;
  }
}

bool are_alike(const BhCandidate& a, const BhCandidate& b) {
  return a.stacking_factor == b.stacking_factor && a.coercivity == b.coercivity &&
         std::ranges::equal(a.sheet.rows, b.sheet.rows, {}, &Sheet::Row::cells, &Sheet::Row::cells);
}

/// Throws a ValueError unless the options leave one curve, which may stand several times.
const BhCandidate& chosen(const std::vector<BhCandidate>& candidates, const TableOptions& options) {
  const std::string wanted = lowercase(options.sheet);
  if (candidates.size() == 1 && candidates[0].name.empty() && !wanted.empty()) {
    throw ValueError(
        fmt::format("{} has no effect on a file that is one table", options.spelled("curve", options.sheet)));
  }
  std::vector<std::string> names;
  std::vector<size_t> fitting;
  for (const BhCandidate& candidate : candidates) {
    const bool fits = wanted.empty() ? candidates.size() == 1 || may_be_curve(candidate, options)
                                     : lowercase(candidate.name) == wanted || lowercase(candidate.other_name) == wanted;
    if (fits) fitting.push_back(names.size());
    names.push_back(candidate.name);
  }
  // A machine's file holds its steel and its magnets, and stands for the steel. A workbook stands for what it shows.
  const auto needs_naming = [&](size_t k) { return candidates[k].is_magnet || candidates[k].sheet.is_hidden; };
  if (wanted.empty() && !std::ranges::all_of(fitting, needs_naming)) std::erase_if(fitting, needs_naming);
  if (fitting.empty() && !wanted.empty()) return candidates[index_of_part(names, options.sheet, "curve")];
  if (fitting.empty()) {
    for (size_t k = 0; k < candidates.size(); ++k) {
      if (holds_numbers(candidates[k].sheet)) fitting.push_back(k);
    }
    if (fitting.empty()) throw ValueError("the file holds no B-H curve");
  }
  if (std::ranges::all_of(fitting, [&](size_t k) { return are_alike(candidates[k], candidates[fitting[0]]); }))
    return candidates[fitting[0]];
  throw ValueError(fmt::format("the file holds several tables{}; choose with {}, by name or number, among {}",
                               wanted.empty() ? "" : " of that name", options.spelled("curve", "NAME"),
                               numbered(names, fitting)));
}

}  // namespace

std::vector<BhPoint> checked_bh_table(const std::vector<BhPoint>& rows, const std::vector<Location>& places,
                                      const Location& whole, Warnings& warnings) {
  if (rows.empty()) throw InputError(whole, "the B-H table has no rows");
  try {
    RepairedTable table = is_demagnetization_curve(rows) ? repair_demagnetization_curve(rows) : repair_bh_table(rows);
    constexpr size_t most_listed = 5;
    for (size_t k = 0; k < std::min(most_listed, table.changes.size()); ++k) {
      warnings.push_back(located(places[table.changes[k].row], table.changes[k].what));
    }
    if (table.changes.size() > most_listed) {
      warnings.push_back(located(whole, fmt::format("further rows left out: {}", table.changes.size() - most_listed)));
    }
    return std::move(table.points);
  } catch (const ValueError& error) {
    throw InputError(places[error.item()], error.what());
  }
}

BhFile read_bh_file(const SourceFile& file, const TableOptions& options) {
  const std::vector<BhCandidate> candidates = bh_candidates(file);
  try {
    const BhCandidate& candidate = chosen(candidates, options);
    if (!candidate.unfit.empty())
      throw ValueError(fmt::format("'{}' is no B-H curve: {}", candidate.name, candidate.unfit));
    return read_curve(candidate, options);
  } catch (const ValueError& error) {
    throw InputError({&file}, error.what());
  }
}

}  // namespace emnet
