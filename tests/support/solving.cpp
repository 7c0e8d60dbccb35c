#include "support/solving.hpp"

#include <fmt/core.h>

#include "base/core/text.hpp"
#include "formats/tables/sweep_csv.hpp"
#include "networks/factory/make_solver.hpp"
#include "support/checks.hpp"
#include "support/project.hpp"

namespace emnet::test {
namespace {

/// Results of one kind share a scale. A torque counts as a force at 1 m, since symmetry may leave nothing of either.
std::string kind_of(const std::string& path) {
  if (path.starts_with("inductance.")) return path.substr(0, path.find('.', path.find('.') + 1));
  if (path.starts_with("bodies.")) return "force";
  if (path.ends_with("flux_linkage")) return "flux_linkage";
  return path.substr(path.rfind('.') + 1);
}

}  // namespace

double Solution::operator[](const std::string& path) const {
  const auto found = values.find(path);
  if (found == values.end()) throw std::out_of_range(fmt::format("there is no result '{}'. {}", path, failure));
  return found->second;
}

SharedModel model_from(const std::string& text) {
  return std::make_shared<Model>(SourceFile{"model.yaml", "emnet: 1\nunits: {length: mm}\n" + text},
                                 source_path("models"));
}

SharedModel shipped_model(const std::string& name) { return Model::from_file(source_path("models/" + name + ".yaml")); }

std::vector<Setting> settings_for(const Model& model, const Values& values) {
  std::vector<Setting> settings;
  for (const auto& [name, value] : values) settings.push_back({model.parameters().index_of(name), value});
  return settings;
}

Session::Session(SharedModel model, const SolveOptions& options)
    : model_(std::move(model)), solver_(make_solver(model_, options)) {}

Solution Session::solve(const Values& settings) {
  const Results& results = solver_->solve(settings_for(*model_, settings));
  Solution solution{{}, results.convergence, results.failure, joined(results.warnings, "\n")};
  if (!results.convergence.converged) return solution;
  for (const size_t k : results.layout->wanted()) {
    solution.values[results.layout->names()[k].path()] = results.values[k];
  }
  return solution;
}

Solution solve(const SharedModel& model, const Values& settings, const SolveOptions& options) {
  return Session(model, options).solve(settings);
}

Solution solve(const std::string& text, const Values& settings) { return solve(model_from(text), settings); }

Difference worst_difference(const Values& actual, const Values& expected) {
  Values largest;
  for (const auto& [path, value] : expected) {
    double& size = largest[kind_of(path)];
    size = std::max(size, std::abs(value));
  }
  // The co-energy over a metre bounds from below the forces that a machine can exert.
  if (expected.contains("coenergy")) largest["force"] = std::max(largest["force"], std::abs(expected.at("coenergy")));
  Difference worst;
  for (const auto& [path, value] : expected) {
    const double size = actual.at(path) == value ? 0 : std::abs(actual.at(path) - value) / largest[kind_of(path)];
    if (std::isnan(size)) return {size, path};
    if (size > worst.size) worst = {size, path};
  }
  return worst;
}

void check_same(const Values& actual, const Values& expected, double tolerance) {
  REQUIRE(!actual.empty());
  REQUIRE(!expected.empty());
  const Difference worst = worst_difference(actual, expected);
  CAPTURE(worst.path);
  CHECK(worst.size <= tolerance);
}

std::vector<Values> sweep_rows(const SharedModel& model, const std::vector<std::string>& vary, int threads) {
  Points points(model->parameters());
  for (const std::string& text : vary) points.vary(text);
  std::string csv;
  const auto keep = [&](std::string_view text) { csv += text; };
  const SweepListener listener{keep, keep, [](const std::string&) {}, [](size_t, const std::string&) {}, [](size_t) {}};
  REQUIRE(sweep(model, {}, points, threads, listener) == 0);

  const Table table({"sweep.csv", csv});
  std::vector<Values> rows;
  for (const Table::Row& row : table.rows()) {
    Values& values = rows.emplace_back();
    for (size_t column = 0; column < row.cells.size(); ++column) {
      const std::string& path = table.header()[column];
      if (path == "converged" || path == "iterations" || path == "residual" || row.cells[column].empty()) continue;
      values[path] = table.number(row, column);
    }
  }
  return rows;
}

}  // namespace emnet::test
