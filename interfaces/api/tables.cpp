#include "interfaces/api/tables.hpp"

#include <fmt/core.h>

namespace emnet_v1 {
namespace detail {

inner::Points points_for(const inner::Model& model, const PointsState& given) {
  inner::Points points(model.parameters());
  for (const auto& axis : given.axes) points.add_rows(axis->names, axis->rows.size() / axis->names.size(), axis->rows);
  for (const auto& [name, value] : given.fixed) points.set(name, value);
  return points;
}

inner::Points whole_points(const inner::Model& model, const Points& points) {
  if (Access::state(points).is_slice) throw Error("only a sweep takes a slice of points");
  return points_for(model, Access::state(points));
}

std::vector<inner::Setting> settings_of(const inner::Model& model, const Points& point) {
  const inner::Points points = whole_points(model, point);
  if (const std::vector<std::string> varied = points.varied_names(); !varied.empty()) {
    throw Error(fmt::format("this study takes one value for each parameter, but '{}' is varied", varied[0]));
  }
  std::vector<inner::Setting> settings;
  points.settings_at(0, settings);
  return settings;
}

const TableState::Row& TableState::row(size_t index) const {
  if (index >= rows.size()) throw Error(fmt::format("there is no row {} in a table of {}", index, rows.size()));
  return rows[index];
}

std::vector<double>& TableState::add_column(std::string name, std::string_view unit, std::vector<double> values) {
  names.add(std::move(name), unit);
  values.resize(rows.size(), not_a_number);
  return columns.emplace_back(std::move(values));
}

void TableState::add_parameter_columns(const inner::Points& points, size_t first) {
  for (const std::string& name : points.varied_names()) add_column(name, "");
  std::vector<inner::Setting> settings;
  for (size_t index = 0; index < rows.size(); ++index) {
    points.settings_at(first + index, settings);
    for (size_t k = 0; k < columns.size(); ++k) columns[k][index] = settings[k].value;
  }
}

}  // namespace detail

Points::Points() : state_(std::make_shared<detail::PointsState>()) {}

Points& Points::vary(std::string name, std::vector<double> values) {
  return vary_together({std::move(name)}, std::move(values));
}

Points& Points::vary_together(std::vector<std::string> names, std::vector<double> rows) {
  constexpr size_t most_points = 1'000'000'000;
  if (state_->is_slice) throw Error("no axis can be added to a slice of points");
  if (names.empty()) throw Error("an axis needs a parameter's name");
  if (rows.empty()) throw Error(fmt::format("there are no values for '{}'", names[0]));
  if (rows.size() % names.size() != 0) {
    throw Error(fmt::format("{} values do not make whole rows of {} parameters", rows.size(), names.size()));
  }
  for (size_t k = 0; k < rows.size(); ++k) detail::require_finite(names[k % names.size()], rows[k]);
  const size_t count = rows.size() / names.size();
  if (count > most_points / state_->count) throw Error("this makes over a billion points");
  using Axis = detail::PointsState::Axis;
  detail::PointsState& points = detail::own(state_);
  points.axes.push_back(std::make_shared<Axis>(Axis{std::move(names), std::move(rows)}));
  points.count *= count;
  return *this;
}

Points& Points::set(std::string name, double value) {
  detail::require_finite(name, value);
  detail::own(state_).fixed.emplace_back(std::move(name), value);
  return *this;
}

size_t Points::size() const { return state_->count; }

Points Points::slice(size_t first, size_t count) const {
  if (first > size() || count > size() - first) {
    throw Error(
        fmt::format("a slice of {} points from {} on reaches past the {} that there are", count, first, size()));
  }
  Points part = *this;
  detail::PointsState& points = detail::own(part.state_);
  points.first += first;
  points.count = count;
  points.is_slice = true;
  return part;
}

size_t Table::size() const { return state_->rows.size(); }
const std::vector<std::string>& Table::names() const { return state_->names.all(); }
std::span<const double> Table::operator[](std::string_view name) const& {
  return state_->columns[state_->names.index_of(name)];
}
bool Table::contains(std::string_view name) const { return state_->names.contains(name); }
const std::string& Table::unit(std::string_view name) const { return state_->names.unit_of(name); }
Status Table::status(size_t row) const { return state_->row(row).status; }
bool Table::converged(size_t row) const { return detail::has_values(status(row)); }
int Table::iterations(size_t row) const { return state_->row(row).iterations; }
double Table::residual(size_t row) const { return state_->row(row).residual; }
const std::vector<std::string>& Table::warnings() const { return state_->warnings; }

const std::string& Table::message(size_t row) const {
  static const std::string none;
  static const std::string cancelled(detail::cancelled_message);
  if (status(row) == Status::solved) return none;
  return status(row) == Status::cancelled ? cancelled : state_->messages.at(row);
}

}  // namespace emnet_v1
