#include "interfaces/cli/commands.hpp"
#include "interfaces/cli/opened.hpp"
#include "networks/factory/make_solver.hpp"
#include "networks/format/result_text.hpp"
#include "networks/format/weak_results.hpp"
#include "studies/check/check.hpp"

namespace emnet {
namespace {

/// What was joined, and a table of the coils.
std::string drawing_in_words(const Model& model, const ModelCheck& check) {
  std::string text;
  if (check.widest_joint > 0)
    text = fmt::format("outlines up to {:.3g} um apart are joined\n", check.widest_joint * 1e6);
  std::vector<std::vector<std::string>> rows{
      {"coil", "regions", "turns", "copper area (mm^2)", "current (A)", "current density (A/mm^2)"}};
  const std::vector<CoilSize>& sizes = check.coil_sizes;
  for (size_t c = 0; c < sizes.size(); ++c) {
    const double current = check.currents[c];
    std::vector<std::string>& row = rows.emplace_back(1, model.coils()[c].name());
    for (const double value : {1.0 * sizes[c].regions, sizes[c].turns, sizes[c].area * 1e6, current,
                               std::abs(current) * sizes[c].turn_density * 1e-6}) {
      row.push_back(fmt::format("{:.6g}", value + 0.0));
    }
  }
  return sizes.empty() ? text : text + '\n' + aligned(rows);
}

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
  note(WeakResults(results).line());
  return status_after(results.failure);
}

ExitStatus run_check(const Arguments& arguments) {
  const Opened opened(arguments);
  const ModelCheck check = check_model(opened.model, opened.settings, arguments.options);
  warn_all(check.warnings);
  const std::vector<double>& values = check.parameters;
  std::vector<std::vector<std::string>> rows{{"parameter", "value"}};
  for (size_t p = 0; p < values.size(); ++p) {
    rows.push_back({opened.model->parameters().names()[p], fmt::format("{:.6g}", values[p] + 0.0)});
    const auto parameter = static_cast<int>(p);
    if (opened.model->parameters().measure(parameter).is_checked())
      rows.back().push_back(opened.model->unit_of_parameter(parameter));
  }
  write_whole(fmt::format("{} is valid: {}\n{}{}", arguments.model, check.summary,
                          drawing_in_words(*opened.model, check), values.empty() ? "" : '\n' + aligned(rows)));
  return done;
}

}  // namespace emnet
