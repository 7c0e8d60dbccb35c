#include "studies/column_map.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "base/text.hpp"
#include "io/units.hpp"
#include "studies/points.hpp"

namespace emnet {
namespace {

/// A column holds `factor` times `name`, in `unit`.
struct Meaning {
  std::string name;  // empty for a column that is dropped
  std::string unit;  // empty if none is given
  double factor = 1;
};

/// Where the last text in brackets opens, and where it closes.
std::optional<std::pair<size_t, size_t>> last_brackets(std::string_view text) {
  const size_t close = text.find_last_of(")]");
  if (close == std::string_view::npos) return std::nullopt;
  const size_t open = text.rfind(text[close] == ')' ? '(' : '[', close);
  if (open == std::string_view::npos) return std::nullopt;
  return std::pair(open, close);
}

/// "NAME", "NAME (UNIT)" or "NAME [UNIT]".
Meaning name_and_unit(std::string_view text) {
  const auto brackets = last_brackets(text);
  if (!brackets || brackets->second + 1 != text.size()) return {std::string(text), {}};
  const auto [open, close] = *brackets;
  return {std::string(trimmed(text.substr(0, open))), std::string(trimmed(text.substr(open + 1, close - open - 1)))};
}

/// Other programs may write more after the unit, as in "Force [kN] - Setup 1".
std::string unit_within(std::string_view header) {
  const auto brackets = last_brackets(header);
  return brackets ? name_and_unit(header.substr(0, brackets->second + 1)).unit : std::string();
}

double parse_factor(std::string_view text) {
  const std::optional<double> factor = parse_number(trimmed(text));
  if (!factor || !std::isnormal(*factor)) {
    throw ValueError(fmt::format("the factor '{}' must be a number other than 0, as in 2*NAME or NAME/2", text));
  }
  return *factor;
}

Meaning parse_target(std::string_view text) {
  if (text.empty()) return {};
  Meaning meaning = name_and_unit(text);
  std::string_view name = meaning.name;
  if (const size_t star = name.find('*'); star != std::string_view::npos) {
    meaning.factor = parse_factor(name.substr(0, star));
    name.remove_prefix(star + 1);
  } else if (name.starts_with('-')) {
    meaning.factor = -1;
    name.remove_prefix(1);
  }
  if (const size_t slash = name.rfind('/'); slash != std::string_view::npos) {
    meaning.factor /= parse_factor(name.substr(slash + 1));
    name = name.substr(0, slash);
  }
  meaning.name = std::string(trimmed(name));
  if (meaning.name.empty()) throw ValueError("name a parameter or a result after the '='");
  return meaning;
}

/// By the whole header or, failing that, by the header without its unit.
size_t find_column(const std::vector<std::string>& headers, std::string_view wanted) {
  for (const bool whole : {true, false}) {
    const auto fits = [&](const std::string& header) {
      return (whole ? header : name_and_unit(header).name) == wanted;
    };
    const auto count = std::ranges::count_if(headers, fits);
    if (count > 1) throw ValueError(fmt::format("{} columns are named '{}'", count, wanted));
    if (count == 1) return std::ranges::find_if(headers, fits) - headers.begin();
  }
  throw ValueError(unknown_name("column", wanted, headers));
}

std::vector<Meaning> meanings_of(const std::vector<std::string>& headers, const std::vector<std::string>& maps) {
  std::vector<Meaning> meanings(headers.size());
  std::vector<bool> mapped(headers.size());
  for (const std::string_view text : maps) {
    try {
      const size_t sign = text.rfind('=');
      if (sign == std::string_view::npos) throw ValueError("write it as HEADER=NAME, or HEADER= to ignore a column");
      const size_t column = find_column(headers, trimmed(text.substr(0, sign)));
      if (mapped[column]) throw ValueError("this column is mapped twice");
      mapped[column] = true;
      meanings[column] = parse_target(trimmed(text.substr(sign + 1)));
      if (meanings[column].unit.empty()) meanings[column].unit = unit_within(headers[column]);
    } catch (const ValueError& error) {
      throw InputError(fmt::format("--map '{}': {}", text, error.what()));
    }
  }
  for (size_t column = 0; column < headers.size(); ++column) {
    if (mapped[column]) continue;
    meanings[column] = name_and_unit(headers[column]);
    if (meanings[column].name.empty()) meanings[column] = {headers[column].empty() ? "(unnamed)" : headers[column], {}};
  }
  return meanings;
}

const ResultName& find_result(const ResultLayout& layout, const std::string& path) {
  std::vector<std::string> known;
  for (const ResultName& name : layout.names()) {
    if (known.emplace_back(name.path()) == path) return name;
  }
  throw ValueError(fmt::format("unknown result '{}'{}", path, did_you_mean(path, known)));
}

/// The factor from a column's unit to that in which emnet has the quantity.
double conversion(const Meaning& meaning, const Model& model, const ResultLayout& layout) {
  if (meaning.unit.empty() || meaning.unit == "1" || meaning.unit == "-") return 1;
  const Unit unit = parse_unit(meaning.unit);
  if (!names_a_result(meaning.name)) return unit.base == "m" ? unit.size / model.to_si(Quantity::length) : unit.size;
  const std::string_view own = find_result(layout, meaning.name).unit;
  if (own != unit.base && !meaning.name.starts_with("outputs.")) {
    throw ValueError(fmt::format("'{}' is {}, to which {} does not convert", meaning.name,
                                 own.empty() ? "a pure number" : fmt::format("in {}", own), meaning.unit));
  }
  return unit.size;
}

}  // namespace

Table map_columns(const Table& table, const std::vector<std::string>& maps, const Model& model,
                  const ResultLayout& layout, Warnings& warnings) {
  if (table.header().empty()) throw InputError(table.where(table.rows()[0]), "the first row must name the columns");
  const std::vector<Meaning> meanings = meanings_of(table.header(), maps);
  std::vector<Table::Column> columns;
  for (size_t column = 0; column < meanings.size(); ++column) {
    const Meaning& meaning = meanings[column];
    if (meaning.name.empty()) continue;
    const std::string& header = table.header()[column];
    try {
      if (!names_a_result(meaning.name)) model.parameters().index_of(meaning.name);
      if (std::ranges::find(columns, meaning.name, &Table::Column::name) != columns.end()) {
        throw ValueError(fmt::format("'{}' is given twice", meaning.name));
      }
      const double size = conversion(meaning, model, layout);
      const bool declares_its_unit = names_a_result(meaning.name) && !meaning.name.starts_with("outputs.");
      if (!declares_its_unit && std::abs(size - 1) > 1e-12) {
        warnings.push_back(fmt::format(
            "'{0}' declares no unit, so 1 {1} in column '{2}' is taken to be {3:g} of it; if it is in {1}, add --map "
            "'{2}={0} [1]'",
            meaning.name, meaning.unit, header, size));
      }
      columns.push_back({meaning.name, column, size / meaning.factor});
    } catch (const ValueError& error) {
      throw InputError(
          table.where_header(),
          fmt::format("{0} (--map '{1}=NAME [UNIT]' says what this column holds, and --map '{1}=' ignores it)",
                      error.what(), header));
    }
  }
  if (columns.empty()) throw InputError(table.where_header(), "--map ignores every column");
  return table.with_columns(columns);
}

}  // namespace emnet
