#include "formats/charts/chart_svg.hpp"
#include "formats/charts/result_charts.hpp"
#include "formats/tables/sweep_file.hpp"
#include "interfaces/cli/commands.hpp"
#include "interfaces/cli/opened.hpp"
#include "interfaces/cli/progress_line.hpp"
#include "interfaces/cli/signals.hpp"

namespace emnet {
namespace {

void add_points_file(const Arguments& arguments, Opened& opened) {
  Warnings warnings;
  opened.points.add_rows(read_points(table_file(arguments, arguments.points), *opened.model, warnings));
  warn_all(warnings);
}

void check_options(const Arguments& arguments) {
  if (arguments.vary.empty() && arguments.points.empty()) throw InputError("a sweep needs --vary or --points");
  if (arguments.resume && !is_replaceable(arguments.output)) throw InputError("--resume needs the file of -o");
  const bool describes_table = !arguments.map.empty() || !arguments.table.sheet.empty() || arguments.table.decimal != 0;
  if (describes_table && arguments.points.empty())
    throw InputError("--map, --sheet and --decimal are for the table of --points");
}

/// Where the rows go: a file that can be resumed, or a stream.
class Destination {
 public:
  Destination(const Arguments& arguments, const Opened& opened) {
    if (!is_replaceable(arguments.output)) {
      stream_.emplace(arguments.output);
      return;
    }
    file_.emplace(arguments.output, SweepFile::Identity(*opened.model, opened.points, arguments.options),
                  arguments.resume);
    warn_all(file_->warnings());
    if (rows_kept() > opened.points.size())
      throw InputError(fmt::format("'{}' has more rows than the sweep has points", file_->part().string()));
    if (arguments.resume) fmt::print(stderr, "{} of {} points are done already\n", rows_kept(), opened.points.size());
    notice_.emplace(
        fmt::format("\ninterrupted: the finished rows are in '{}'; the same command with --resume goes on\n",
                    file_->part().string()));
  }

  size_t rows_kept() const { return file_ ? file_->rows_kept() : 0; }
  size_t failures_kept() const { return file_ ? file_->failures_kept() : 0; }
  std::string text_kept() const { return rows_kept() > 0 ? read_text_file(file_->part()).text : ""; }

  void write_header(std::string_view header) { file_ ? file_->write_header(header) : stream_->write(header); }
  void write_rows(std::string_view rows) { file_ ? file_->write_rows(rows) : stream_->write(rows); }
  void commit() { file_ ? file_->commit() : stream_->commit(); }

  void note_failure(size_t point) {
    if (file_) file_->note_failure(point);
  }

 private:
  std::optional<SweepFile> file_;
  std::optional<Output> stream_;
  std::optional<InterruptNotice> notice_;
};

}  // namespace

ExitStatus run_sweep(const Arguments& arguments) {
  check_options(arguments);
  Opened opened(arguments);
  if (!arguments.points.empty()) add_points_file(arguments, opened);
  opened.vary(arguments.vary);
  const Points& points = opened.points;
  std::optional<Output> plot;
  if (!arguments.plot.empty()) plot.emplace(arguments.plot);
  if (plot && points.size() > most_plotted_points) throw InputError("--plot takes a sweep of up to 100,000 points");

  Destination destination(arguments, opened);
  ResultSeries series(*opened.model, points.varied_names(), !arguments.options.only.empty());
  if (plot) series.add_csv(destination.text_kept());
  constexpr size_t most_explained = 10;
  size_t explained = 0;
  ProgressLine progress(points.size() - destination.rows_kept());
  SweepListener listener;
  listener.start = [&](std::string_view header) {
    destination.write_header(header);
    if (plot && destination.rows_kept() == 0) series.add_csv(header);
  };
  listener.write = [&](std::string_view rows) {
    if (arguments.output.empty()) progress.clear();
    destination.write_rows(rows);
    if (plot) series.add_csv(rows);
  };
  listener.warn = [&](const std::string& warning) {
    progress.clear();
    warn(warning);
  };
  listener.note = [&](const std::string& line) {
    progress.clear();
    note(line);
  };
  listener.fail = [&](size_t point, const std::string& cause) {
    progress.clear();
    destination.note_failure(point);
    if (explained++ < most_explained) fmt::print(stderr, "error: at {}: {}\n", points.describe(point), cause);
  };
  listener.progress = [&](size_t points_done) { progress.show(points_done - destination.rows_kept()); };
  const size_t failures = destination.failures_kept() + sweep(opened.model, arguments.options, points,
                                                              arguments.threads, listener, destination.rows_kept());
  progress.clear();
  destination.commit();
  if (plot) {
    plot->write(charts_as_svg(opened.model->name(), sweep_charts(series)));
    plot->commit();
  }
  if (failures == 0) return done;
  fmt::print(stderr, "error: {} of {} points failed\n", failures, points.size());
  return not_done;
}

}  // namespace emnet
