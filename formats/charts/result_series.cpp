#include "formats/charts/result_series.hpp"

#include <algorithm>
#include <limits>

#include "base/core/text.hpp"
#include "base/io/sheet.hpp"
#include "networks/format/results.hpp"

namespace emnet {
namespace {

std::string_view group_of(std::string_view name) { return name.substr(0, name.find('.')); }
std::string_view field_of(std::string_view name) { return name.substr(name.rfind('.') + 1); }

/// The coil's name, if this is its incremental self inductance.
std::optional<std::string_view> self_inductance_in(std::string_view name) {
  constexpr std::string_view prefix = "inductance.incremental.";
  if (!name.starts_with(prefix)) return std::nullopt;
  const std::string_view pair = name.substr(prefix.size());
  const std::string_view coil = pair.substr(0, pair.size() / 2);
  return pair.size() % 2 == 1 && pair[coil.size()] == '.' && pair.ends_with(coil) ? std::optional(coil) : std::nullopt;
}

/// What noise is told by.
bool is_yardstick(std::string_view name) {
  return name == "coenergy" || (group_of(name) == "accuracy" && name.ends_with("_error"));
}

bool is_main(std::string_view name, bool in_time) {
  const std::string_view group = group_of(name);
  if (group == "bodies" || group == "outputs" || group == "motion" || group == "energy") return true;
  if (group == "coils") return field_of(name) == "flux_linkage" || (in_time && field_of(name) != "magnet_flux_linkage");
  return in_time ? group == "signals" || group == "sources" || (group == name && name != "coenergy")
                 : self_inductance_in(name).has_value();
}

std::string title_of(const ResultSeries::Column& column) {
  const std::string& name = column.name;
  const std::string_view group = group_of(name);
  if (group == name) return name;
  if (group == "outputs" || group == "signals") return name.substr(group.size() + 1);
  if (group == "inductance")
    return name.starts_with("inductance.apparent") ? "Apparent inductance" : "Incremental inductance";
  std::string title(group == "energy" ? group : field_of(name));
  if (title.starts_with("force_")) title = "force";
  if (title == "torque_x" || title == "torque_y") title = "torque";
  if (column.unit == "T") title = "flux density";
  std::ranges::replace(title, '_', ' ');
  if (!title.empty() && title[0] >= 'a' && title[0] <= 'z') title[0] = static_cast<char>(title[0] - 'a' + 'A');
  return title;
}

double peak_of(const ResultSeries::Column& column) {
  double peak = 0;
  for (const double value : column.values) peak = std::abs(value) > peak ? std::abs(value) : peak;
  return peak;
}

}  // namespace

std::string ResultSeries::Column::label() const {
  if (const auto coil = self_inductance_in(name)) return std::string(*coil);
  std::string rest = name.substr(std::min(name.size(), group_of(name).size() + 1));
  if (group_of(name) == "inductance") return rest.substr(rest.find('.') + 1);
  if (group_of(name) == "energy") std::ranges::replace(rest, '_', ' ');
  const size_t dot = rest.rfind('.');
  if (dot == std::string::npos) return group_of(name) == "energy" ? rest : "";
  if (field_of(name).starts_with("force_")) return rest.substr(0, dot) + ", along " + rest.back();
  if (field_of(name) == "torque_x" || field_of(name) == "torque_y")
    return rest.substr(0, dot) + ", about " + rest.back();
  return unit == "T" ? rest : rest.substr(0, dot);
}

ResultSeries::ResultSeries(const Model& model, const std::vector<std::string>& arguments, bool chosen)
    : chosen_(chosen) {
  for (const std::string& name : arguments) {
    const std::optional<int> parameter = model.parameters().find(name);
    arguments_.push_back({name, parameter ? model.unit_of_parameter(*parameter) : "s"});
  }
}

void ResultSeries::start(const std::vector<std::string>& names) {
  constexpr size_t most_results = 200;
  started_ = true;
  const bool in_time = !arguments_.empty() && arguments_[0].name == "time";
  for (size_t k = arguments_.size(); k < names.size() && results_.size() < most_results; ++k) {
    const std::string& name = names[k];
    if (name == "converged" || name == "iterations" || name == "residual") continue;
    if (!chosen_ && !is_main(name, in_time) && !is_yardstick(name)) continue;
    results_.push_back({name, std::string(unit_by_name(name))});
    sources_.push_back(k);
  }
}

void ResultSeries::add_row(std::span<const double> values) {
  const auto at = [&](size_t k) { return k < values.size() ? values[k] : std::numeric_limits<double>::quiet_NaN(); };
  for (size_t k = 0; k < arguments_.size(); ++k) arguments_[k].values.push_back(at(k));
  for (size_t k = 0; k < results_.size(); ++k) results_[k].values.push_back(at(sources_[k]));
}

void ResultSeries::add_csv(std::string_view text) {
  if (text.empty()) return;
  std::vector<double> values;
  for (const Sheet::Row& row : read_delimited({"the sweep", "sep=,\n" + std::string(text)}).rows) {
    if (!started_) {
      start(row.cells);
      continue;
    }
    values.clear();
    for (const std::string& cell : row.cells)
      values.push_back(parse_number(cell).value_or(std::numeric_limits<double>::quiet_NaN()));
    add_row(values);
  }
}

void ResultSeries::set_unit(const std::string& name, const std::string& unit) {
  if (const auto column = std::ranges::find(results_, name, &Column::name); column != results_.end())
    column->unit = unit;
}

bool ResultSeries::is_noise(const Column& column) const {
  const std::string_view field = field_of(column.name);
  const std::string error = "accuracy." +
                            std::string(field.starts_with("force_")                    ? "force"
                                        : (field == "torque_x" || field == "torque_y") ? "torque"
                                                                                       : field) +
                            "_error";
  const auto bound = std::ranges::find(results_, error, &Column::name);
  if (chosen_) return peak_of(column) == 0;
  if (bound != results_.end()) return peak_of(column) <= peak_of(*bound);
  // A lumped network's force is a slope of its co-energy, and has that one's rounding.
  const auto coenergy = std::ranges::find(results_, "coenergy", &Column::name);
  return peak_of(column) <=
         (group_of(column.name) == "bodies" && coenergy != results_.end() ? 1e-10 * peak_of(*coenergy) : 0);
}

std::vector<Kind> ResultSeries::kinds() const {
  std::vector<Kind> kinds;
  for (size_t k = 0; k < results_.size(); ++k) {
    const Column& column = results_[k];
    if ((!chosen_ && is_yardstick(column.name)) || is_noise(column)) continue;
    const std::string title = title_of(column);
    auto kind = std::ranges::find_if(
        kinds, [&](const Kind& other) { return other.title == title && other.axis.unit == column.unit; });
    if (kind == kinds.end())
      kind = kinds.insert(kind, {title, {column.label().empty() ? title : lowercase(title), column.unit}});
    kind->columns.push_back(k);
  }
  for (Kind& kind : kinds) {
    double peak = 0;
    for (const size_t k : kind.columns) peak = std::max(peak, peak_of(results_[k]));
    // What a symmetry makes zero is left as rounding.
    if (!chosen_ && kind.title != "Energy")
      std::erase_if(kind.columns, [&](size_t k) { return peak_of(results_[k]) < 1e-9 * peak; });
  }
  return kinds;
}

}  // namespace emnet
