#include <chrono>
#include <thread>

#include "formats/html/report.hpp"
#include "interfaces/cli/commands.hpp"
#include "interfaces/cli/progress_line.hpp"
#include "interfaces/cli/watch.hpp"

namespace emnet {
namespace {

Report report_of(const Arguments& arguments, bool with_simulation, const NamedFiles::Observer& observer) {
  Opened opened(arguments, observer);
  opened.vary(arguments.vary);
  ReportPlan plan{opened.model, arguments.options, opened.points, std::nullopt, with_simulation, arguments.threads};
  if (!arguments.reference.empty()) plan.reference = opened.read_reference(arguments);
  std::optional<ProgressLine> progress;
  size_t total = 0;
  plan.progress = [&](size_t steps_done, size_t all) {
    if (std::exchange(total, all) != all) progress.emplace(all, "steps");
    progress->show(steps_done);
  };
  Report report = make_report(plan);
  progress.reset();
  warn_all(report.warnings);
  for (const std::string& failure : report.failures) fmt::print(stderr, "error: {}\n", failure);
  return report;
}

/// An error stands over the last good report. An open page follows, through a script beside it.
void watch_report(const Arguments& arguments, bool with_simulation) {
  const std::filesystem::path script = arguments.output + ".watch.js";
  Report report;
  WatchState state{"", script.filename().string()};
  const auto write = [&](const std::string& error) {
    state.error = error;
    state.version =
        std::chrono::duration_cast<std::chrono::milliseconds>(std::chrono::system_clock::now().time_since_epoch())
            .count();
    write_whole(report_page(report, state), arguments.output);
    write_whole(watch_script(state.version), script);
  };
  const auto make = [&](const Arguments& given, const NamedFiles::Observer& observer) {
    report = report_of(given, with_simulation, observer);
    write("");
  };
  watch(arguments, make, write);
  if (state.version == 0) return;
  state.script.clear();
  write(state.error);
  std::this_thread::sleep_for(std::chrono::milliseconds(600));  // for an open page to see it
  std::filesystem::remove(script);
}

}  // namespace

ExitStatus run_report(const Arguments& arguments, bool with_simulation) {
  if (arguments.reference.empty() &&
      (!arguments.map.empty() || !arguments.table.sheet.empty() || arguments.table.decimal != 0)) {
    throw InputError("--map, --sheet and --decimal are for the table of --reference");
  }
  if (arguments.watch) {
    watch_report(arguments, with_simulation);
    return done;
  }
  Output output(arguments.output);
  const Report report = report_of(arguments, with_simulation, {});
  output.write(report_page(report));
  output.commit();
  if (is_replaceable(arguments.output)) write_whole(fmt::format("wrote {}\n", arguments.output));
  return report.failures.empty() ? done : not_done;
}

}  // namespace emnet
