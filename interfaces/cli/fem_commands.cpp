#include "interfaces/cli/fem_commands.hpp"

#include <fmt/core.h>

#include "formats/verify/verify.hpp"
#include "interfaces/cli/opened.hpp"
#include "interfaces/cli/percentage.hpp"
#include "interfaces/cli/progress_line.hpp"
#include "interfaces/cli/verdict.hpp"
#include "networks/format/result_text.hpp"

namespace emnet {
namespace {

std::string answers_table(const Comparison& comparison, const Points& points, std::string_view solver) {
  std::vector<std::vector<std::string>> rows{{"result", "emnet", std::string(solver), "error"}};
  if (points.size() > 1) rows[0].insert(rows[0].end(), {"worst at", "rms error"});
  for (const Comparison::Column& column : comparison.columns) {
    rows.push_back({column.path, fmt::format("{:.5g}", column.results[column.worst_row] + 0.0),
                    fmt::format("{:.5g}", column.references[column.worst_row]), percent(column.worst)});
    if (points.size() == 1) continue;
    rows.back().insert(rows.back().end(), {points.describe(column.worst_row), percent(column.rms)});
  }
  return aligned(rows);
}

ExitStatus report(const Verification& verification, const FemPrograms& programs, const Points& points, double limit) {
  const Comparison& comparison = verification.comparison;
  warn_all(comparison.warnings);
  std::string text = answers_table(comparison, points, programs.solver) + '\n';
  if (!verification.cancelling.empty()) {
    text += fmt::format("not compared, since they cancel: {}\n", joined(verification.cancelling));
  }
  text += fmt::format("time: emnet {:.3g} s, FEM {:.3g} s ({} {:.3g} s, {} {:.3g} s, {}{} nodes)\n",
                      verification.emnet_seconds, verification.meshing_seconds + verification.solving_seconds,
                      programs.mesher, verification.meshing_seconds, programs.solver, verification.solving_seconds,
                      points.size() > 1 ? "up to " : "", verification.most_nodes);
  const Verdict verdict(comparison, limit);
  write_whole(text + verdict.line);
  for (const auto& [point, cause] : comparison.failures) {
    fmt::print(stderr, "error: {}{}\n", points.size() > 1 ? "at " + points.describe(point) + ": " : "", cause);
  }
  return verdict.status;
}

}  // namespace

double mesh_size_of(const FemArguments& fem) {
  if (!fem.mesh_size) return 1;
  const std::optional<double> factor = parse_number(*fem.mesh_size);
  if (!factor || *factor < 0.1 || *factor > 50) {
    throw InputError(fmt::format("--mesh-size {}: give a factor from 0.1 to 50", *fem.mesh_size));
  }
  return *factor;
}

ExitStatus run_verify(const Arguments& arguments, const FemArguments& fem) {
  const double limit = parse_percentage("--limit", arguments.limit);
  const double mesh_size = mesh_size_of(fem);
  Opened opened(arguments);
  opened.vary(arguments.vary);
  std::optional<Output> table;
  if (!arguments.output.empty()) table.emplace(arguments.output);
  const FemPrograms programs = fem_programs_for(*opened.model);
  try {
    ProgressLine progress(opened.points.size());
    const Verification verification = verify(opened.model, arguments.options, opened.points, mesh_size,
                                             [&](size_t points_done, size_t /*all*/) { progress.show(points_done); });
    progress.clear();
    if (table) {
      table->write(verification.fem_table);
      table->commit();
    }
    return report(verification, programs, opened.points, limit);
  } catch (const FemFailure& failure) {
    fmt::print(stderr, "error: {}\n'emnet export --to {}' writes the files, to run them by hand.\n", failure.what(),
               programs.format);
    return not_done;
  }
}

}  // namespace emnet
