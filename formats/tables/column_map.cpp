#include "formats/tables/column_map.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <set>

#include "base/core/text.hpp"
#include "base/expression/unit_case.hpp"
#include "base/expression/units.hpp"
#include "base/io/cell_text.hpp"
#include "studies/sweep/points.hpp"

namespace emnet {
namespace {

/// A column holds `factor` times `name`, in `unit`.
struct Meaning {
  std::string name;  // empty for a column that is dropped
  std::string unit;  // empty if none is given
  double factor = 1;
  bool unit_is_loose = false;  // as in Flux_A, where it may be part of the name
};

/// Where the last text in brackets opens, and where it closes.
std::optional<std::pair<size_t, size_t>> last_brackets(std::string_view text) {
  const size_t close = text.find_last_of(")]");
  if (close == std::string_view::npos) return std::nullopt;
  const size_t open = text.rfind(text[close] == ')' ? '(' : '[', close);
  if (open == std::string_view::npos) return std::nullopt;
  return std::pair(open, close);
}

Meaning name_and_unit(std::string_view text) {
  auto [name, unit] = split_heading(text);
  return {std::move(name), std::move(unit)};
}

/// Other programs may write more after the unit, as in "Force [kN] - Setup 1".
std::string unit_within(std::string_view header) {
  const auto brackets = last_brackets(header);
  return brackets ? name_and_unit(header.substr(0, brackets->second + 1)).unit : name_and_unit(header).unit;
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
  Meaning meaning = text.ends_with(')') || text.ends_with(']') ? name_and_unit(text) : Meaning{std::string(text)};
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
      if (meanings[column].unit.empty()) {
        meanings[column].unit = split_heading_loosely(headers[column]).unit;
        meanings[column].unit_is_loose = true;
      }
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

/// The known name that differs in case only, if there is just one; otherwise the name as it is.
std::string respelled(const std::string& name, const std::vector<std::string>& known) {
  if (std::ranges::find(known, name) != known.end()) return name;
  const auto fits = [lower = lowercase(name)](const std::string& other) { return lowercase(other) == lower; };
  return std::ranges::count_if(known, fits) == 1 ? *std::ranges::find_if(known, fits) : name;
}

/// Whether the name starts as a result's path does, and is not just some text with a dot in it.
bool is_in_a_group(const std::string& name) {
  constexpr std::array groups{"coils",   "bodies",  "inductance", "branches", "nodes",
                              "regions", "magnets", "probes",     "accuracy", "outputs"};
  const size_t dot = name.find('.');
  return dot == std::string::npos || std::ranges::count(groups, lowercase(name.substr(0, dot))) != 0;
}

/// In the wrong case, NM may be nm or Nm, and the unit that emnet has the quantity in tells which.
Unit unit_named(const std::string& text, const std::optional<std::string>& own) {
  if (own && !find_unit(text)) {
    for (const std::string& name : units_in_any_case(text)) {
      if (parse_unit(name).dimension == parse_unit(*own).dimension) return parse_unit(name);
    }
  }
  return parse_unit(text);
}

class ColumnReader {
 public:
  ColumnReader(const Model& model, const ResultLayout* layout, Warnings& warnings)
      : model_(model), layout_(layout), warnings_(warnings), names_(model.parameters().names()) {
    names_.insert(names_.end(), {"converged", "iterations", "residual"});
    if (layout == nullptr) names_.emplace_back("coenergy");
    for (size_t k = 0; layout != nullptr && k < layout->names().size(); ++k) {
      units_[names_.emplace_back(layout->names()[k].path())] = layout->names()[k].unit;
    }
  }

  bool knows(const std::string& name) const {
    return (names_a_result(name) && is_in_a_group(name)) || std::ranges::count(names_, respelled(name, names_)) != 0;
  }

  /// Nothing for a column that is dropped. Throws a ValueError.
  std::optional<Table::Column> read(Meaning meaning, const std::string& header, size_t index) {
    if (const HeadingParts parts = split_heading_loosely(header);
        meaning.name == header && !knows(header) && knows(parts.name)) {
      meaning = {parts.name, parts.unit};
    }
    if (header.find("='") != std::string::npos) {
      warnings_.push_back(fmt::format("the condition in the heading '{}' is not applied; give it with --set", header));
    }
    if (!units_.contains(meaning.name)) meaning.name = respelled(meaning.name, names_);
    if (!names_a_result(meaning.name)) {
      model_.parameters().index_of(meaning.name);
    } else if (layout_ == nullptr) {
      if (!is_in_a_group(meaning.name))
        warnings_.push_back(fmt::format("the column '{}' names no parameter, and is ignored", header));
      return std::nullopt;
    }
    if (!taken_.insert(meaning.name).second) throw ValueError(fmt::format("'{}' is given twice", meaning.name));
    return Table::Column{meaning.name, index, conversion(meaning, header) / meaning.factor};
  }

 private:
  /// The unit in which emnet has the quantity; nothing if it declares none.
  std::optional<std::string> own_unit(const std::string& name) const {
    if (!names_a_result(name)) {
      const int parameter = model_.parameters().index_of(name);
      return model_.parameters().measure(parameter).is_checked() ? std::optional(model_.unit_of_parameter(parameter))
                                                                 : std::nullopt;
    }
    const auto found = units_.find(name);
    if (found == units_.end()) throw ValueError(fmt::format("unknown result '{}'{}", name, did_you_mean(name, names_)));
    if (name.starts_with("outputs.")) return std::nullopt;
    return std::string(found->second.empty() || found->second == count_unit ? "1" : found->second);
  }

  double conversion(const Meaning& meaning, const std::string& header) {
    if (meaning.unit.empty() || meaning.unit == "1" || meaning.unit == "-") return 1;
    const std::optional<std::string> own = own_unit(meaning.name);
    const Unit unit = unit_named(meaning.unit, own);
    if (own) {
      if (parse_unit(*own).dimension == unit.dimension) return conversion_factor(unit.size, parse_unit(*own).size);
      if (meaning.unit_is_loose) return 1;
      throw ValueError(fmt::format("'{}' is {}, to which {} does not convert", meaning.name,
                                   *own == "1" ? "a pure number" : "in " + *own, meaning.unit));
    }
    const double metres_per_unit = names_a_result(meaning.name) ? 1 : model_.to_si(Quantity::length);
    const double factor = conversion_factor(unit.size, unit.dimension.plain_size(metres_per_unit));
    if (factor != 1) {
      warnings_.push_back(
          fmt::format("'{0}' declares no unit, so 1 {1} in column '{2}' is taken to be {3:g} of it; if it is in {1}, "
                      "add --map '{2}={0} [1]'",
                      meaning.name, meaning.unit, header, factor));
    }
    return factor;
  }

  const Model& model_;
  const ResultLayout* layout_;
  Warnings& warnings_;
  std::vector<std::string> names_;
  std::map<std::string, std::string_view> units_;  // of the results
  std::set<std::string> taken_;
};

}  // namespace

Table map_columns(const Table& table, const std::vector<std::string>& maps, const Model& model,
                  const ResultLayout* layout, Warnings& warnings) {
  if (table.header().empty()) throw InputError(table.where(table.rows()[0]), "the first row must name the columns");
  const std::vector<Meaning> meanings = meanings_of(table.header(), maps);
  warnings.insert(warnings.end(), table.warnings().begin(), table.warnings().end());
  if (const auto stray = table.stray_unit_warning()) warnings.push_back(*stray);
  ColumnReader reader(model, layout, warnings);
  std::vector<Table::Column> columns;
  for (size_t column = 0; column < meanings.size(); ++column) {
    const Meaning& meaning = meanings[column];
    if (meaning.name.empty()) continue;
    const std::string& header = table.header()[column];
    const auto holds_number = [&](const Table::Row& row) { return is_number(row.cells[column]); };
    if (!reader.knows(meaning.name) && std::ranges::none_of(table.rows(), holds_number)) {
      warnings.push_back(fmt::format("the column '{}' holds no numbers, and is ignored", header));
      continue;
    }
    try {
      if (const auto read = reader.read(meaning, header, column)) columns.push_back(*read);
    } catch (const ValueError& error) {
      throw InputError(
          table.where_header(),
          fmt::format("{0} (--map '{1}=NAME [UNIT]' says what this column holds, and --map '{1}=' ignores it)",
                      error.what(), header));
    }
  }
  if (columns.empty())
    throw InputError(table.where_header(),
                     layout == nullptr ? "no column names a parameter" : "--map ignores every column");
  return table.with_columns(columns);
}

}  // namespace emnet
