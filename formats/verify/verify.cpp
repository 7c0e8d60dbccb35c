#include "formats/verify/verify.hpp"

#include <fmt/core.h>

#include <chrono>
#include <set>

#include "base/core/text.hpp"
#include "base/io/cell_text.hpp"
#include "formats/getdp/fem_run.hpp"
#include "formats/ngsolve/ngsolve.hpp"
#include "networks/format/result_text.hpp"

namespace emnet {
namespace {

/// A sum that is less than this share of its parts cannot be told from the error of a mesh that lacks their symmetry.
constexpr double least_net_share = 2e-3;

using Answers = std::vector<FemAnswer>;

/// The units of the results that are more than noise at some point.
std::set<std::string_view> significant_kinds(const std::vector<FemResult>& results, const Answers& answers) {
  std::set<std::string_view> units;
  for (const FemAnswer& answer : answers) {
    for (size_t k = 0; k < results.size(); ++k) {
      if (std::abs(answer.values[k].net) > least_net_share * answer.values[k].gross) units.insert(results[k].unit);
    }
  }
  return units;
}

std::string as_csv(const Points& points, const std::vector<FemResult>& results, const Answers& answers,
                   const std::function<bool(std::string_view unit)>& keeps) {
  std::vector<std::string> cells = points.varied_names();
  const size_t varied = cells.size();
  for (const FemResult& result : results) {
    if (keeps(result.unit)) cells.push_back(csv_cell(result.path));
  }
  std::string text = joined(cells, ",") + '\n';
  std::vector<Setting> settings;
  for (size_t point = 0; point < answers.size(); ++point) {
    points.settings_at(point, settings);
    cells.clear();
    for (size_t k = 0; k < varied; ++k) append_number(cells.emplace_back(), settings[k].value);
    for (size_t k = 0; k < results.size(); ++k) {
      if (keeps(results[k].unit)) append_number(cells.emplace_back(), answers[point].values[k].net);
    }
    text += joined(cells, ",") + '\n';
  }
  return text;
}

}  // namespace

FemPrograms fem_programs_for(const Model& model) {
  return model.is_solid() ? FemPrograms{"Netgen", "NGSolve", "ngsolve"} : FemPrograms{"Gmsh", "GetDP", "getdp"};
}

Verification verify(const std::shared_ptr<const Model>& model, const SolveOptions& options, const Points& points,
                    double mesh_size, const ProgressListener& progress) {
  Verification verification;
  std::vector<FemResult> results;
  Answers answers;
  const auto solve = [&](const auto& problem) {
    if (problem.results.empty()) throw InputError("the model has no coil and no body, and so no result to verify");
    if (!answers.empty() && !std::ranges::equal(results, problem.results, {}, &FemResult::path, &FemResult::path))
      throw InputError("the probes have other points than before; verify these points one by one");
    results = problem.results;
    answers.push_back(run_fem(problem));
  };
  std::vector<Setting> settings;
  for (size_t point = 0; point < points.size(); ++point) {
    points.settings_at(point, settings);
    const std::string place = points.varied_names().empty() ? "" : "at " + points.describe(point) + ": ";
    try {
      if (model->is_solid()) {
        solve(NgsolveProblem(model, options, settings, mesh_size));
      } else {
        solve(GetdpProblem(*model, settings, mesh_size));
      }
    } catch (const InputError& error) {
      throw InputError(place + error.what());
    } catch (const FemFailure& failure) {
      throw FemFailure(place + failure.what());
    }
    verification.most_nodes = std::max(verification.most_nodes, answers.back().nodes);
    verification.meshing_seconds += answers.back().meshing_seconds;
    verification.solving_seconds += answers.back().solving_seconds;
    progress(point + 1, points.size());
  }
  verification.fem_table = as_csv(points, results, answers, [](std::string_view) { return true; });

  const std::set<std::string_view> kinds = significant_kinds(results, answers);
  if (kinds.empty())
    throw InputError("every result is zero or cancels here; choose another point with --set or --vary");
  for (const FemResult& result : results) {
    if (!kinds.contains(result.unit)) verification.cancelling.push_back(result.path);
  }
  const Table reference(
      SourceFile{fmt::format("{}'s results", fem_programs_for(*model).solver),
                 as_csv(points, results, answers, [&](std::string_view unit) { return kinds.contains(unit); })},
      {.decimal = '.'});
  const auto start = std::chrono::steady_clock::now();
  verification.comparison = compare(model, options, points, reference);
  verification.emnet_seconds = std::chrono::duration<double>(std::chrono::steady_clock::now() - start).count();
  return verification;
}

}  // namespace emnet
