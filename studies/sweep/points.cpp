#include "studies/sweep/points.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "base/core/limits.hpp"
#include "base/core/text.hpp"

namespace emnet {
namespace {

constexpr auto most_points = static_cast<double>(limits::sweep_points);

std::pair<std::string_view, std::string_view> name_and_value(std::string_view text, std::string_view form) {
  const size_t sign = text.find('=');
  if (sign == std::string_view::npos) throw ValueError(fmt::format("write it as {}", form));
  return {trimmed(text.substr(0, sign)), text.substr(sign + 1)};
}

/// start + k step, without the binary noise that would print 0.3 as 0.30000000000000004.
double range_value(double start, double step, size_t k) {
  const double travel = static_cast<double>(k) * step;
  const double value = start + travel;
  if (k == 0) return start;
  const double scale = std::pow(10.0, 13 - std::floor(std::log10(std::max(std::abs(start), std::abs(travel)))));
  return scale >= 1 && scale <= 1e22 ? std::round(value * scale) / scale : value;
}

}  // namespace

bool names_a_result(std::string_view column) {
  return column.find('.') != std::string_view::npos || column == "converged" || column == "iterations" ||
         column == "residual" || column == "coenergy";
}

int Points::claim(std::string_view name) {
  const int parameter = parameters_->index_of(name);
  if (std::ranges::find(claimed_, parameter) != claimed_.end())
    throw ValueError(fmt::format("'{}' is given twice", name));
  claimed_.push_back(parameter);
  return parameter;
}

double Points::value_for(int parameter, std::string_view text) {
  const auto refuse = [&](std::string_view) -> int { throw ValueError(fmt::format("'{}' is not a number", text)); };
  Expression expression(text, refuse);
  if (const Measure given = expression.settle_units(parameters_->scope()); given.is_checked()) {
    const Measure& own = parameters_->measure(parameter);
    const Dimension& wanted = own.is_checked()
                                  ? own.unit.dimension
                                  : given_dimensions_.try_emplace(parameter, given.unit.dimension).first->second;
    if (wanted != given.unit.dimension) {
      throw ValueError(fmt::format("'{}' is {}, but '{}' is {}", parameters_->names()[parameter], wanted.described(),
                                   text, given.unit.dimension.described()));
    }
  }
  const double value = expression.evaluate({}).value;
  if (!std::isfinite(value)) throw ValueError(fmt::format("'{}' is not a finite number", text));
  return value;
}

void Points::add(Axis axis) {
  if (static_cast<double>(size_) * static_cast<double>(axis.count) > most_points) {
    throw ValueError("this makes over a billion points");
  }
  size_ *= axis.count;
  axes_.push_back(std::move(axis));
}

void Points::set(const std::string& text) {
  try {
    const auto [name, value] = name_and_value(text, "NAME=VALUE");
    const int parameter = claim(name);
    fixed_.push_back({parameter, value_for(parameter, value)});
  } catch (const ValueError& error) {
    throw InputError(fmt::format("--set {}: {}", text, error.what()));
  }
}

void Points::vary(const std::string& text) {
  try {
    const auto [name, values] = name_and_value(text, "NAME=START:STEP:STOP or NAME=A,B,C");
    Axis axis{{claim(name)}, 0, {}};
    const auto constant = [&](std::string_view value) { return value_for(axis.parameters[0], value); };
    const std::vector<std::string> range = split(values, ':');
    const std::vector<std::string> items = range.size() == 1 ? split(values, ',') : range;
    const auto has_unit = [](const std::string& item) {
      return Expression(item,
                        [&](std::string_view) -> int { throw ValueError(fmt::format("'{}' is not a number", item)); })
          .has_units();
    };
    const auto is_bare = [&](const std::string& item) { return !has_unit(item) && parse_number(item) != 0; };
    // In 1:1:3mm the unit is the last value's alone.
    if (std::ranges::any_of(items, has_unit) && std::ranges::any_of(items, is_bare))
      throw ValueError("give each value its unit, or none");
    if (range.size() == 1) {
      for (const std::string& value : items) axis.values.push_back(constant(value));
      axis.count = axis.values.size();
    } else {
      if (range.size() != 3) throw ValueError("a range is START:STEP:STOP");
      axis.start = constant(range[0]);
      axis.step = constant(range[1]);
      if (axis.step == 0) throw ValueError("the step is 0; a range is START:STEP:STOP");
      const double stop = constant(range[2]);
      // Rounding grows with the size of the ends, however near they are to each other.
      const double rounding = 1e-9 + 1e-15 * (std::abs(axis.start) + std::abs(stop)) / std::abs(axis.step);
      const double steps = (stop - axis.start) / axis.step + std::min(rounding, 0.5);
      if (steps < 0) throw ValueError("the step leads away from the stop; a range is START:STEP:STOP");
      axis.count = 1 + static_cast<size_t>(std::min(steps, most_points));
    }
    add(std::move(axis));
  } catch (const ValueError& error) {
    throw InputError(fmt::format("--vary {}: {}", text, error.what()));
  }
}

void Points::add_rows(const Table& table) {
  if (table.header().empty()) throw InputError(table.where(table.rows()[0]), "the first row must name the columns");
  try {
    Axis axis{{}, table.rows().size(), {}};
    std::vector<size_t> columns;
    for (size_t column = 0; column < table.header().size(); ++column) {
      if (names_a_result(table.header()[column])) continue;
      axis.parameters.push_back(claim(table.header()[column]));
      columns.push_back(column);
    }
    for (const Table::Row& row : table.rows()) {
      for (const size_t column : columns) axis.values.push_back(table.number(row, column));
    }
    add(std::move(axis));
  } catch (const ValueError& error) {
    throw InputError(table.where_header(), error.what());
  }
}

void Points::add_rows(const std::vector<std::string>& names, size_t count, std::vector<double> values) {
  try {
    Axis axis{{}, count, std::move(values)};
    for (const std::string& name : names) axis.parameters.push_back(claim(name));
    add(std::move(axis));
  } catch (const ValueError& error) {
    throw InputError(error.what());
  }
}

void Points::set(std::string_view name, double value) {
  try {
    fixed_.push_back({claim(name), value});
  } catch (const ValueError& error) {
    throw InputError(error.what());
  }
}

std::vector<std::string> Points::varied_names() const {
  std::vector<std::string> names;
  for (const Axis& axis : axes_) {
    for (const int parameter : axis.parameters) names.push_back(parameters_->names()[parameter]);
  }
  return names;
}

void Points::settings_at(size_t index, std::vector<Setting>& settings) const {
  settings.clear();
  size_t stride = size_;
  for (const Axis& axis : axes_) {
    stride /= axis.count;
    const size_t row = index / stride % axis.count;
    for (size_t k = 0; k < axis.parameters.size(); ++k) {
      settings.push_back({axis.parameters[k], axis.values.empty() ? range_value(axis.start, axis.step, row)
                                                                  : axis.values[row * axis.parameters.size() + k]});
    }
  }
  settings.insert(settings.end(), fixed_.begin(), fixed_.end());
}

Points Points::without_axes() const {
  Points fixed(*parameters_);
  for (const auto& [parameter, value] : fixed_) fixed.set(parameters_->names()[parameter], value);
  return fixed;
}

std::vector<std::vector<double>> Points::axis_values() const {
  std::vector<std::vector<double>> all;
  for (const Axis& axis : axes_) {
    std::vector<double>& values = all.emplace_back();
    for (size_t row = 0; row < axis.count; ++row) {
      values.push_back(axis.values.empty() ? range_value(axis.start, axis.step, row)
                                           : axis.values[row * axis.parameters.size()]);
    }
  }
  return all;
}

std::string Points::signature() const {
  std::string text = joined(varied_names());
  for (const Axis& axis : axes_) {
    text += fmt::format("\n{} {} {}", axis.count, axis.start, axis.step);
    for (const double value : axis.values) text += fmt::format(" {}", value);
  }
  std::vector<Setting> fixed = fixed_;
  std::ranges::sort(fixed, {}, &Setting::parameter);
  for (const Setting& setting : fixed) text += fmt::format("\n{}={}", setting.parameter, setting.value);
  return text;
}

std::string Points::describe(size_t index) const {
  std::vector<Setting> settings;
  settings_at(index, settings);
  std::vector<std::string> words = varied_names();
  for (size_t k = 0; k < words.size(); ++k) words[k] += fmt::format("={}", settings[k].value + 0.0);
  return joined(words, " ");
}

}  // namespace emnet
