#include "formats/charts/chart_svg.hpp"
#include "formats/charts/result_charts.hpp"
#include "interfaces/cli/commands.hpp"
#include "interfaces/cli/opened.hpp"
#include "interfaces/cli/percentage.hpp"
#include "interfaces/cli/verdict.hpp"
#include "networks/format/result_text.hpp"

namespace emnet {

ExitStatus run_compare(const Arguments& arguments) {
  const double limit = parse_percentage("--limit", arguments.limit);
  Opened opened(arguments);
  const Table reference = opened.read_reference(arguments);
  opened.points.add_rows(reference);
  const Comparison comparison = compare(opened.model, arguments.options, opened.points, reference);
  warn_all(comparison.warnings);

  std::vector<std::vector<std::string>> rows{{"result", "rms error", "worst error", "emnet", "reference", "on line"}};
  for (const Comparison::Column& column : comparison.columns) {
    rows.push_back({column.path, percent(column.rms), percent(column.worst),
                    fmt::format("{:.5g}", column.results[column.worst_row] + 0.0),
                    fmt::format("{:.5g}", column.references[column.worst_row]),
                    std::to_string(reference.rows()[column.worst_row].line)});
  }
  const Verdict verdict(comparison, limit);
  write_whole(aligned(rows) + '\n' + verdict.line);
  for (const auto& [row, cause] : comparison.failures) {
    fmt::print(stderr, "error: {}\n", located(reference.where(reference.rows()[row]), cause));
  }
  if (!arguments.plot.empty()) {
    write_whole(
        charts_as_svg(opened.model->name(), comparison_charts(*opened.model, opened.points, reference, comparison)),
        arguments.plot);
  }
  return verdict.status;
}

}  // namespace emnet
