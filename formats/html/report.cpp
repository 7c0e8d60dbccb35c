#include "formats/html/report.hpp"

#include <fmt/core.h>

#include <numeric>

#include "base/core/version.hpp"
#include "base/core/warnings.hpp"
#include "formats/charts/result_charts.hpp"
#include "formats/html/report_json.hpp"
#include "studies/sweep/sweep.hpp"
#include "studies/transient/simulate.hpp"

namespace emnet {
namespace {

constexpr size_t most_points = 10'000;
constexpr size_t most_pictures = 100;

using Stops = std::vector<std::vector<size_t>>;  // for each axis, the values that its slider stops at

/// Every value if there are few. Otherwise the axis that has most gives some up, evenly, until the pictures fit.
Stops slider_stops(const std::vector<std::vector<double>>& axes) {
  std::vector<size_t> strides(axes.size(), 1);
  Stops stops(axes.size());
  while (true) {
    size_t pictures = 1;
    for (size_t axis = 0; axis < axes.size(); ++axis) {
      stops[axis].clear();
      for (size_t k = 0; k + 1 < axes[axis].size(); k += strides[axis]) stops[axis].push_back(k);
      stops[axis].push_back(axes[axis].size() - 1);
      pictures *= stops[axis].size();
    }
    if (pictures <= most_pictures) return stops;
    const auto longest = std::ranges::max_element(stops, {}, [](const std::vector<size_t>& own) { return own.size(); });
    if (longest->size() <= 2) throw InputError("a report may vary six parameters at most");
    ++strides[longest - stops.begin()];
  }
}

std::vector<size_t> points_at(const Stops& stops, const std::vector<std::vector<double>>& axes) {
  std::vector<size_t> points{0};
  for (size_t axis = 0; axis < axes.size(); ++axis) {
    std::vector<size_t> longer;
    for (const size_t point : points) {
      for (const size_t stop : stops[axis]) longer.push_back(point * axes[axis].size() + stop);
    }
    points = std::move(longer);
  }
  return points;
}

class ReportMaker {
 public:
  explicit ReportMaker(const ReportPlan& plan) : plan_(plan), model_(*plan.model), varied_(plan.points.varied_names()) {
    plan.points.settings_at(0, fixed_);
    fixed_.erase(fixed_.begin(), fixed_.begin() + std::ssize(varied_));
  }

  Report run() {
    if (plan_.points.size() > most_points)
      throw InputError("a report may have 10,000 points; 'emnet sweep --plot' takes more");
    const std::vector<std::vector<double>> axes = plan_.points.axis_values();
    const Stops stops = slider_stops(axes);
    const Frames all = solve_frames(plan_, points_at(stops, axes));
    if (std::ranges::none_of(all.frames, [](const Frame& frame) { return frame.results.layout != nullptr; })) {
      throw InputError(all.frames[0].results.failure);
    }
    add_heading(axes, stops);
    add_frames(all);
    add_curves(all.frames);
    if (plan_.reference) add_reference(*plan_.reference);
    if (plan_.with_simulation && has_simulation(model_)) add_waveforms();
    json_["warnings"] = model_.warnings();
    for (const std::string& warning : report_.warnings) json_["warnings"].push_back(warning);
    json_["failures"] = report_.failures;
    report_.title = model_.name();
    report_.json = as_script_text(json_);
    return std::move(report_);
  }

 private:
  void warn(const Warnings& warnings) {
    for (const std::string& warning : warnings) warn_once(report_.warnings, warning);
  }

  void fail(size_t point, const std::string& cause) {
    constexpr size_t most_listed = 10;
    if (cause.empty() || report_.failures.size() >= most_listed) return;
    warn_once(report_.failures,
              varied_.empty() ? cause : fmt::format("at {}: {}", plan_.points.describe(point), cause));
  }

  void add_heading(const std::vector<std::vector<double>>& axes, const Stops& stops) {
    const Parameters& parameters = model_.parameters();
    json_ = {{"name", model_.name()},
             {"file", std::filesystem::path(model_.source().name).filename().string()},
             {"program", std::string("emnet ") + project_version()},
             {"kind", model_.is_drawn() ? model_.root().at("geometry").at("kind").text : "lumped"},
             {"lengthUnit", model_.length_unit()},
             {"accuracy", plan_.options.accuracy},
             {"axes", Json::array()},
             {"settings", Json::array()}};
    for (size_t axis = 0; axis < axes.size(); ++axis) {
      const std::string unit = model_.unit_of_parameter(parameters.index_of(varied_[axis]));
      json_["axes"].push_back(
          {{"name", varied_[axis]}, {"unit", unit}, {"values", axes[axis]}, {"stops", stops[axis]}});
    }
    for (const auto& [parameter, value] : fixed_) {
      json_["settings"].push_back(
          {{"name", parameters.names()[parameter]}, {"unit", model_.unit_of_parameter(parameter)}, {"value", value}});
    }
  }

  void add_frames(const Frames& all) {
    json_["view"] = {
        {"left", all.corner.x}, {"top", all.corner.y}, {"pixel", all.pixel_size}, {"missing", all.no_picture}};
    if (model_.is_solid()) {
      Json& scale = json_["view"]["scale"] = {{"step", all.scale.step}};
      for (int band = 0; band < all.scale.bands; ++band) scale["colours"].push_back(all.scale.colour(band));
    }
    for (const Frame& frame : all.frames) {
      json_["frames"][std::to_string(frame.point)] = frame_json(frame);
      warn(frame.results.warnings);
      fail(frame.point, frame.results.failure);
    }
  }

  /// Of each point, the results of these names. They all come from one sweep: each picture has a mesh of its own, and
  /// its results would show as steps in a curve. Only a solid is too slow for that, if every point has a frame already.
  std::vector<std::vector<double>> rows_of(const std::vector<std::string>& names, const std::vector<Frame>& frames) {
    std::map<std::string, size_t> places;
    for (const std::string& name : names) places.emplace(name, places.size());
    std::vector<std::vector<double>> rows(plan_.points.size(),
                                          std::vector(names.size(), std::numeric_limits<double>::quiet_NaN()));
    const auto store = [&](size_t point, const std::vector<ResultName>& columns, std::span<const double> values) {
      for (size_t k = 0; k < columns.size(); ++k) {
        if (const auto place = places.find(columns[k].path()); place != places.end())
          rows[point][place->second] = values[k];
      }
    };
    if (model_.is_solid() && frames.size() == rows.size()) {
      for (const Frame& frame : frames) {
        if (frame.results.convergence.converged)
          store(frame.point, frame.results.layout->names(), frame.results.values);
      }
      return rows;
    }
    std::vector<ResultName> columns;
    ChunkListener listener;
    listener.start = [&](const std::vector<ResultName>& given) { columns = given; };
    listener.warn = [&](const std::string& warning) { warn({warning}); };
    listener.take = [&](const SweepChunk& chunk) {
      for (size_t k = 0; k < chunk.outcomes.size(); ++k) {
        store(chunk.first + k, columns, std::span(chunk.values).subspan(k * chunk.width));
        fail(chunk.first + k, chunk.outcomes[k].failure);
      }
      plan_.progress(chunk.first + chunk.outcomes.size(), rows.size());
    };
    SolveOptions options = plan_.options;
    options.only = names;
    solve_points(plan_.model, options, plan_.points, {0, rows.size(), plan_.threads}, listener);
    return rows;
  }

  void add_curves(const std::vector<Frame>& frames) {
    json_["curves"] = Json::array();
    std::vector<std::string> names;
    const auto first = std::ranges::find_if(frames, [](const Frame& frame) { return frame.results.layout != nullptr; });
    for (const ResultName& name : first->results.layout->names()) names.push_back(name.path());
    ResultSeries main(model_, {}, false);
    main.start(names);
    names.clear();
    for (const ResultSeries::Column& column : main.results()) names.push_back(column.name);
    if (varied_.empty() || names.empty()) return;

    ResultSeries series(model_, {}, false);
    series.start(names);
    for (const std::vector<double>& row : rows_of(names, frames)) series.add_row(row);
    for (const Kind& kind : series.kinds()) {
      Json curves = Json::array();
      for (const size_t k : kind.columns) {
        const ResultSeries::Column& column = series.results()[k];
        curves.push_back({{"name", column.label()},
                          {"path", column.name},
                          {"colour", series_colours[curves.size() % series_colours.size()]},
                          {"values", rounded(column.values)}});
      }
      json_["curves"].push_back({{"title", kind.title}, {"y", kind.axis.label()}, {"series", curves}});
    }
  }

  /// The varied parameters' values in a row of the reference; nothing if any other parameter is not the report's.
  std::optional<std::vector<double>> place_among_points(const std::vector<Setting>& row) const {
    std::vector<Dual> there;
    std::vector<Dual> here;
    model_.parameters().evaluate(row, {}, there);
    std::vector<Setting> settings = fixed_;
    std::vector<double> place;
    for (const std::string& name : varied_) {
      const int parameter = model_.parameters().index_of(name);
      settings.push_back({parameter, place.emplace_back(there[parameter].value)});
    }
    model_.parameters().evaluate(settings, {}, here);
    const auto agree = [](const Dual& a, const Dual& b) {
      return std::abs(a.value - b.value) <= 1e-9 * std::abs(a.value);
    };
    return std::ranges::equal(here, there, agree) ? std::optional(place) : std::nullopt;
  }

  void add_reference(const Table& table) {
    Points rows(model_.parameters());
    for (const auto& [parameter, value] : fixed_) {
      const std::string& name = model_.parameters().names()[parameter];
      if (std::ranges::count(table.header(), name) == 0) rows.set(name, value);
    }
    rows.add_rows(table);
    const Comparison comparison = compare(plan_.model, plan_.options, rows, table);
    warn(comparison.warnings);
    for (const auto& [row, cause] : comparison.failures)
      report_.failures.push_back(located(table.where(table.rows()[row]), cause));

    Json& reference = json_["reference"];
    reference = {{"file", std::filesystem::path(table.where_header().file->name).filename().string()},
                 {"worst", comparison.worst()},
                 {"places", Json::array()},
                 {"columns", Json::array()},
                 {"charts", charts_json(comparison_charts(model_, rows, table, comparison))}};
    std::vector<Setting> settings;
    for (size_t row = 0; row < rows.size(); ++row) {
      rows.settings_at(row, settings);
      const std::optional<std::vector<double>> place = place_among_points(settings);
      reference["places"].push_back(place ? Json(*place) : Json());
    }
    for (const Comparison::Column& column : comparison.columns) {
      reference["columns"].push_back({{"path", column.path},
                                      {"unit", unit_by_name(column.path)},
                                      {"rms", column.rms},
                                      {"worst", column.worst},
                                      {"result", column.results[column.worst_row]},
                                      {"worstRow", column.worst_row},
                                      {"at", rows.describe(column.worst_row)},
                                      {"values", rounded(column.references)}});
    }
  }

  void add_waveforms() {
    const Simulation simulation = read_simulation(plan_.model, fixed_);
    warn(simulation.warnings);
    ResultSeries series(model_, {"time"}, false);
    size_t done = 0;
    size_t count = 0;
    RunListener listener;
    listener.start = [&](const std::vector<std::string>& columns, size_t rows) {
      if (rows > most_plotted_rows)
        throw InputError("a plot takes a run of up to a million rows; lengthen its 'interval'");
      series.start(columns);
      count = rows;
    };
    listener.row = [&](std::span<const double> values) {
      series.add_row(values);
      plan_.progress(++done, count);
    };
    listener.warn = [&](const std::string& warning) { warn({warning}); };
    const std::string failure = simulate(simulation, plan_.options, listener);
    if (!failure.empty()) report_.failures.push_back("in the simulation, " + failure);
    json_["waveforms"] = charts_json(waveform_charts(simulation, std::move(series)));
  }

  const ReportPlan& plan_;
  const Model& model_;
  std::vector<std::string> varied_;
  std::vector<Setting> fixed_;
  Json json_;
  Report report_;
};

}  // namespace

Report make_report(const ReportPlan& plan) { return ReportMaker(plan).run(); }

}  // namespace emnet
