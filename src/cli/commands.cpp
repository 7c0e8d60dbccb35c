#include "cli/commands.hpp"

#include <fmt/core.h>

#include "base/text.hpp"
#include "cli/opened.hpp"
#include "cli/percentage.hpp"
#include "cli/progress_line.hpp"
#include "dynamics/simulation.hpp"
#include "export/result_text.hpp"
#include "export/spice.hpp"
#include "io/files.hpp"
#include "studies/column_map.hpp"
#include "studies/compare.hpp"
#include "studies/make_solver.hpp"
#include "studies/sweep_csv.hpp"

namespace emnet {
namespace {

std::string percent(double fraction) { return fmt::format("{:.2f}%", 100 * fraction); }

}  // namespace

ExitStatus run_solve(const Arguments& arguments) {
  const Opened opened(arguments);
  const std::unique_ptr<ModelSolver> solver = make_solver(opened.model, arguments.options);
  solver->layout_at(opened.settings)->check_patterns();
  const Results& results = solver->solve(opened.settings);
  warn_all(results.warnings);
  if (arguments.json) {
    write_whole(results_as_json(results));
  } else if (const int iterations = results.convergence.iterations; results.convergence.converged) {
    write_whole(fmt::format("{}: {}; converged in {} iteration{}\n{}", opened.model->name(), solver->summary(),
                            iterations, iterations == 1 ? "" : "s", results_as_tables(results)));
  }
  if (results.failure.empty()) return done;
  fmt::print(stderr, "error: {}\n", results.failure);
  return not_done;
}

ExitStatus run_sweep(const Arguments& arguments) {
  if (arguments.vary.empty() && arguments.points.empty()) throw InputError("a sweep needs --vary or --points");
  Opened opened(arguments);
  Points& points = opened.points;
  if (!arguments.points.empty()) {
    const Table table(read_text_file(arguments.points));
    points.add_rows(table);
    if (points.varied_names().empty()) throw InputError(table.where_header(), "no column names a parameter");
  }
  for (const std::string& text : arguments.vary) points.vary(text);

  constexpr size_t most_explained = 10;
  size_t explained = 0;
  Output output(arguments.output);
  ProgressLine progress(points.size());
  SweepListener listener;
  listener.write = [&](std::string_view csv) {
    if (arguments.output.empty()) progress.clear();
    output.write(csv);
  };
  listener.warn = [&](const std::string& warning) {
    progress.clear();
    warn(warning);
  };
  listener.fail = [&](size_t point, const std::string& cause) {
    progress.clear();
    if (explained++ < most_explained) fmt::print(stderr, "error: at {}: {}\n", points.describe(point), cause);
  };
  listener.progress = [&](size_t points_done) { progress.show(points_done); };
  const size_t failures = sweep(opened.model, arguments.options, points, arguments.threads, listener);
  progress.clear();
  output.commit();
  if (failures == 0) return done;
  fmt::print(stderr, "error: {} of {} points failed\n", failures, points.size());
  return not_done;
}

ExitStatus run_compare(const Arguments& arguments) {
  const double limit = parse_percentage("--limit", arguments.limit);
  Opened opened(arguments);
  const auto layout = make_solver(opened.model, arguments.options)->layout_at(opened.settings);
  Warnings conversions;
  const Table reference =
      map_columns(Table(read_text_file(arguments.reference)), arguments.map, *opened.model, *layout, conversions);
  warn_all(conversions);
  opened.points.add_rows(reference);
  const Comparison comparison = compare(opened.model, arguments.options, opened.points, reference);
  warn_all(comparison.warnings);

  std::vector<std::vector<std::string>> rows{{"result", "rms error", "worst error", "emnet", "reference", "on line"}};
  for (const Comparison::Column& column : comparison.columns) {
    rows.push_back({column.path, percent(column.rms), percent(column.worst), fmt::format("{:.5g}", column.result + 0.0),
                    fmt::format("{:.5g}", column.reference), std::to_string(reference.rows()[column.worst_row].line)});
  }
  const bool within = comparison.worst() <= limit;
  std::string verdict = fmt::format("{} the limit of {:g}%", within ? "within" : "over", 100 * limit);
  if (!comparison.failures.empty()) verdict = fmt::format("{} of them failed", comparison.failures.size());
  write_whole(fmt::format("{}\n{} points, worst error {}: {}\n", aligned(rows), opened.points.size(),
                          percent(comparison.worst()), verdict));
  for (const auto& [row, cause] : comparison.failures) {
    fmt::print(stderr, "error: {}\n", located(reference.where(reference.rows()[row]), cause));
  }
  return within && comparison.failures.empty() ? done : not_done;
}

ExitStatus run_check(const Arguments& arguments) {
  const Opened opened(arguments);
  const std::unique_ptr<ModelSolver> solver = make_solver(opened.model, arguments.options);
  warn_all(solver->prepare(opened.settings).warnings);
  if (has_simulation(*opened.model)) read_simulation(opened.model, opened.settings);
  std::vector<Dual> values;
  opened.model->parameters().evaluate(opened.settings, {}, values);
  std::vector<std::vector<std::string>> rows{{"parameter", "value"}};
  for (size_t p = 0; p < values.size(); ++p) {
    rows.push_back({opened.model->parameters().names()[p], fmt::format("{:.6g}", values[p].value + 0.0)});
  }
  write_whole(fmt::format("{} is valid: {}\n{}", arguments.model, solver->summary(),
                          values.empty() ? "" : '\n' + aligned(rows)));
  return done;
}

ExitStatus run_export(const Arguments& arguments) {
  const Opened opened(arguments);
  if (const YamlNode* geometry = opened.model->root().find("geometry")) {
    geometry->fail("only a typed 'network' can be written as a netlist");
  }
  NetworkSolver solver(opened.model, arguments.options);
  warn_all(solver.prepare(opened.settings).warnings);
  write_whole(spice_netlist(*opened.model, solver), arguments.output);
  return done;
}

ExitStatus run_materials(const Arguments& /*arguments*/) {
  std::vector<std::vector<std::string>> steels{{"steel", "B at 1 kA/m", "at 10 kA/m", "source"}};
  std::vector<std::vector<std::string>> magnets{{"magnet", "Br at 20 C", "mu_r", "dBr/Br", "source"}};
  for (const LibraryMaterial& material : material_library()) {
    const std::string name = material.name + (material.aliases.empty() ? "" : " (" + joined(material.aliases) + ")");
    if (material.table) {
      const BhCurve curve(material.table(), Interpolation::cubic);
      steels.push_back(
          {name, fmt::format("{:.2f} T", curve.b_at(1e3)), fmt::format("{:.2f} T", curve.b_at(1e4)), material.source});
    } else {
      const double coefficient = material.temperature_coefficient;
      magnets.push_back({name, fmt::format("{:.2f} T", material.remanence), fmt::format("{:.4f}", material.mu_r),
                         coefficient == 0 ? "" : fmt::format("{:g}/K", coefficient), material.source});
    }
  }
  write_whole(aligned(steels, 4) + '\n' + aligned(magnets, 5));
  return done;
}

}  // namespace emnet
