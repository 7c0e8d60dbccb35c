#include "formats/charts/result_charts.hpp"

#include <fmt/core.h>

#include <map>
#include <set>

#include "base/core/text.hpp"
#include "formats/svg/colours.hpp"

namespace emnet {
namespace {

using Column = ResultSeries::Column;

constexpr size_t most_charts = 16;
constexpr size_t most_curves = 10;

/// Rows that differ only in the argument along x, in its order.
struct Family {
  std::string name;
  std::vector<size_t> rows;
};

struct Arrangement {
  const Column* x = nullptr;
  std::vector<Family> families;
  size_t family_count = 0;  // before some were left out
};

using RowsByOthers = std::map<std::vector<double>, std::vector<size_t>>;

RowsByOthers rows_along(const ResultSeries& series, const Column& x) {
  RowsByOthers by_others;
  for (size_t row = 0; row < x.values.size(); ++row) {
    std::vector<double> others;
    for (const Column& argument : series.arguments()) others.push_back(&argument == &x ? 0 : argument.values[row]);
    by_others[others].push_back(row);
  }
  return by_others;
}

/// Names them by the arguments in which they differ.
void name_families(const ResultSeries& series, Arrangement& arrangement) {
  for (const Column& argument : series.arguments()) {
    const auto value_in = [&](const Family& family) { return argument.values[family.rows[0]]; };
    const auto differs = [&](const Family& family) { return value_in(family) != value_in(arrangement.families[0]); };
    if (&argument == arrangement.x || std::ranges::none_of(arrangement.families, differs)) continue;
    for (Family& family : arrangement.families) {
      family.name += fmt::format("{}{} = {:g}", family.name.empty() ? "" : ", ", argument.name, value_in(family) + 0.0);
      if (!argument.unit.empty()) family.name += ' ' + argument.unit;
    }
  }
}

Arrangement arrange(const ResultSeries& series) {
  const auto cost = [&](const Column& x) {
    return std::pair(rows_along(series, x).size(), -std::ssize(std::set(x.values.begin(), x.values.end())));
  };
  Arrangement arrangement{&*std::ranges::min_element(series.arguments(), {}, cost)};
  const std::vector<double>& x = arrangement.x->values;
  RowsByOthers by_others = rows_along(series, *arrangement.x);
  arrangement.family_count = by_others.size();
  if (std::ranges::any_of(by_others, [](const auto& family) { return family.second.size() > 1; })) {
    std::erase_if(by_others, [](const auto& family) { return family.second.size() == 1; });
  }
  const size_t stride = (by_others.size() + most_curves - 1) / most_curves;
  size_t left = by_others.size();
  for (auto& [others, rows] : by_others) {
    if (--left % stride != 0) continue;
    std::ranges::stable_sort(rows, {}, [&](size_t row) { return x[row]; });
    arrangement.families.push_back({"", rows});
  }
  name_families(series, arrangement);
  return arrangement;
}

std::vector<Point> points_of(const Column& x, const std::vector<double>& y, const Family& family) {
  std::vector<Point> points;
  points.reserve(family.rows.size());
  for (const size_t row : family.rows) points.push_back({x.values[row], y[row]});
  return points;
}

/// A result that is next to nothing along these curves would fill a chart of its own with its noise.
void drop_faint(Kind& kind, const ResultSeries& series, const Arrangement& arrangement) {
  const auto peak_of = [&](size_t k) {
    double peak = 0;
    for (const Family& family : arrangement.families) {
      for (const size_t row : family.rows) peak = std::fmax(peak, std::abs(series.results()[k].values[row]));
    }
    return peak;
  };
  const double least = 1e-3 * peak_of(*std::ranges::max_element(kind.columns, {}, peak_of));
  std::erase_if(kind.columns, [&](size_t k) { return peak_of(k) < least; });
}

/// `references` are null, or hold those of each result.
std::vector<Chart> curve_charts(const ResultSeries& series, const std::vector<std::vector<double>>* references) {
  std::vector<Chart> charts;
  if (series.arguments().empty() || series.arguments()[0].values.empty()) return charts;
  const Arrangement arrangement = arrange(series);
  const size_t count = arrangement.families.size();
  const auto add = [&](size_t k, const Family& family, const std::string& name, const std::string& colour) {
    std::vector<Series>& curves = charts.back().series;
    curves.push_back(
        {name, Series::Style::line, points_of(*arrangement.x, series.results()[k].values, family), colour});
    if (references != nullptr)
      curves.push_back({"", Series::Style::markers, points_of(*arrangement.x, (*references)[k], family), colour});
  };
  const std::string part =
      count < arrangement.family_count ? fmt::format(" ({} of {} curves)", count, arrangement.family_count) : "";
  const Chart::Axis x{arrangement.x->name, arrangement.x->unit};
  for (Kind kind : series.kinds()) {
    if (references != nullptr && count > 1) drop_faint(kind, series, arrangement);
    for (size_t place = 0; place < kind.columns.size() && charts.size() <= most_charts; ++place) {
      const size_t k = kind.columns[place];
      const std::string label = series.results()[k].label();
      if (count == 1) {
        if (place % most_curves == 0) charts.push_back({kind.title + part, x, kind.axis});
        add(k, arrangement.families[0], label, series_colours[place % most_curves]);
        continue;
      }
      charts.push_back({kind.title + (label.empty() ? "" : ": " + label) + part, x, kind.axis});
      const ColourScale ramp{1, static_cast<int>(6 * count - 4)};  // of which the palest sixth is left out
      for (size_t f = 0; f < count; ++f)
        add(k, arrangement.families[f], arrangement.families[f].name, ramp.colour(static_cast<int>(5 * f)));
    }
  }
  if (charts.size() > most_charts) {
    charts.resize(most_charts);
    charts.back().title += " (more are left out)";
  }
  return charts;
}

/// The lowest and the highest of each stretch, so that a ripple keeps its envelope.
std::vector<Point> thinned(const std::vector<Point>& points) {
  constexpr size_t most_stretches = 1200;
  if (points.size() <= 2 * most_stretches) return points;
  const size_t stretch = (points.size() + most_stretches - 1) / most_stretches;
  std::vector<Point> kept{points.front()};
  for (size_t first = 0; first < points.size(); first += stretch) {
    const auto [low, high] =
        std::ranges::minmax(std::span(points).subspan(first, std::min(stretch, points.size() - first)), {}, &Point::y);
    kept.insert(kept.end(), {low.x < high.x ? low : high, low.x < high.x ? high : low});
  }
  kept.push_back(points.back());
  return kept;
}

}  // namespace

std::vector<Chart> sweep_charts(const ResultSeries& series) { return curve_charts(series, nullptr); }

std::vector<Chart> comparison_charts(const Model& model, const Points& points, const Table& reference,
                                     const Comparison& comparison) {
  std::vector<std::string> names = points.varied_names();
  const size_t varied = names.size();
  ResultSeries series(model, names, true);
  std::vector<std::vector<double>> references;
  for (const Comparison::Column& column : comparison.columns) {
    names.push_back(column.path);
    references.push_back(column.references);
  }
  series.start(names);
  std::vector<Setting> settings;
  Chart errors{"Error against the reference", {"line of the reference", ""}, {"error", "%"}};
  errors.series.push_back({"the worst of the row", Series::Style::markers});
  for (size_t row = 0; row < points.size(); ++row) {
    points.settings_at(row, settings);
    std::vector<double> values;
    for (size_t k = 0; k < varied; ++k) values.push_back(settings[k].value);
    for (const Comparison::Column& column : comparison.columns) values.push_back(column.results[row]);
    series.add_row(values);
    if (std::ranges::count(comparison.failures, row, &std::pair<size_t, std::string>::first) != 0) continue;
    errors.series[0].points.push_back(
        {static_cast<double>(reference.rows()[row].line), 100 * comparison.row_errors[row]});
  }
  std::vector<Chart> charts = curve_charts(series, &references);
  for (Chart& chart : charts) chart.series.push_back({"reference", Series::Style::markers, {}, "#5b6470"});
  charts.push_back(std::move(errors));
  return charts;
}

std::vector<Chart> waveform_charts(const Simulation& simulation, ResultSeries series) {
  for (const Motion& motion : simulation.motions) {
    series.set_unit(motion.name, motion.turns ? "deg" : std::string(simulation.model->length_unit()));
    series.set_unit(fmt::format("motion.{}.speed", motion.name), motion.turns ? "rad/s" : "m/s");
  }
  std::vector<Chart> charts = curve_charts(series, nullptr);
  for (Chart& chart : charts) {
    for (Series& curve : chart.series) curve.points = thinned(curve.points);
  }
  return charts;
}

}  // namespace emnet
