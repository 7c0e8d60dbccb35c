#include "interfaces/cli/dynamics_commands.hpp"

#include <fmt/core.h>

#include "base/core/text.hpp"
#include "base/io/cell_text.hpp"
#include "formats/charts/chart_svg.hpp"
#include "formats/charts/result_charts.hpp"
#include "formats/tables/linear_json.hpp"
#include "interfaces/cli/opened.hpp"
#include "interfaces/cli/progress_line.hpp"
#include "networks/format/result_text.hpp"
#include "studies/transient/simulate.hpp"

namespace emnet {
namespace {

double seconds(std::string_view option, const std::string& text) {
  const size_t end = text.find_last_of("0123456789.") + 1;
  const std::optional<Unit> unit = find_unit(end == text.size() ? "s" : text.substr(end));
  const bool is_time = unit && unit->dimension == parse_unit("s").dimension;
  const double value = is_time ? parse_number(text.substr(0, end)).value_or(0) * unit->size : 0;
  if (value <= 0) throw InputError(fmt::format("{} {}: write a positive number of seconds", option, text));
  return value;
}

}  // namespace

ExitStatus run_simulate(const Arguments& arguments, const DynamicsArguments& dynamics) {
  const Opened opened(arguments);
  std::optional<double> duration;
  if (!dynamics.duration.empty()) duration = seconds("--duration", dynamics.duration);
  Simulation simulation = read_simulation(opened.model, opened.settings, Posture::at_start, duration);
  if (!dynamics.interval.empty()) simulation.interval = seconds("--interval", dynamics.interval);
  warn_all(simulation.warnings);

  Output output(arguments.output);
  std::optional<Output> plot;
  if (!arguments.plot.empty()) plot.emplace(arguments.plot);
  ResultSeries series(*opened.model, {"time"}, !arguments.options.only.empty());
  std::optional<ProgressLine> progress;
  size_t rows_done = 0;
  std::string line;
  RunListener listener;
  listener.start = [&](const std::vector<std::string>& columns, size_t rows) {
    if (plot && rows > most_plotted_rows)
      throw InputError("--plot takes a run of up to a million rows; lengthen --interval");
    series.start(columns);
    for (const std::string& column : columns) line += csv_cell(column) + ',';
    line.back() = '\n';
    output.write(line);
    progress.emplace(rows);
  };
  listener.row = [&](std::span<const double> values) {
    line = fmt::format("{:.14g}", values[0]);  // a multiple of the interval, without its rounding error
    for (const double value : values.subspan(1)) append_number(line += ',', value);
    if (arguments.output.empty()) progress->clear();
    output.write(line += '\n');
    if (plot) series.add_row(values);
    progress->show(++rows_done);
  };
  listener.warn = [&](const std::string& warning) {
    progress->clear();
    warn(warning);
  };
  const std::string failure = simulate(simulation, arguments.options, listener);
  progress.reset();
  if (rows_done > 0) output.commit();
  if (rows_done > 0 && plot) {
    plot->write(charts_as_svg(opened.model->name(), waveform_charts(simulation, std::move(series))));
    plot->commit();
  }
  return status_after(failure);
}

ExitStatus run_linearize(const Arguments& arguments, const DynamicsArguments& dynamics) {
  const Opened opened(arguments);
  const LinearModel model =
      linearize(read_simulation(opened.model, opened.settings, Posture::as_written), arguments.options,
                dynamics.find == "positions" ? Unknowns::positions : Unknowns::currents);
  warn_all(model.warnings);
  if (model.failure.empty()) write_whole(linear_model_as_json(model), arguments.output);
  return status_after(model.failure);
}

}  // namespace emnet
