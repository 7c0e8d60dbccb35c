#include "studies/sweep/compare.hpp"

#include <fmt/core.h>

#include <limits>
#include <map>

#include "base/core/text.hpp"
#include "base/core/warnings.hpp"
#include "networks/factory/make_solver.hpp"

namespace emnet {
namespace {

struct Expected {
  size_t column;
  std::string kind;
  std::vector<std::optional<double>> values;  // an empty cell expects nothing
};

std::string kind_of(const std::string& path) {
  if (path.starts_with("outputs.")) return path;
  if (path.starts_with("inductance.")) return "inductance";
  std::string field = path.substr(path.rfind('.') + 1);
  if (field.ends_with("flux_linkage")) return "flux_linkage";
  if (field.ends_with("_x") || field.ends_with("_y") || field.ends_with("_z")) field.resize(field.size() - 2);
  return field;
}

std::vector<Expected> read_expected(const Table& reference) {
  std::vector<Expected> expected;
  for (size_t column = 0; column < reference.header().size(); ++column) {
    const std::string& path = reference.header()[column];
    const bool describes_the_run =
        path == "converged" || path == "iterations" || path == "residual" || path.starts_with("accuracy.");
    if (!names_a_result(path) || describes_the_run) continue;
    Expected entry{column, kind_of(path), {}};
    for (const Table::Row& row : reference.rows()) {
      entry.values.push_back(row.cells[column].empty() ? std::nullopt : std::optional(reference.number(row, column)));
    }
    if (std::ranges::any_of(entry.values, &std::optional<double>::has_value)) expected.push_back(std::move(entry));
  }
  if (expected.empty()) {
    throw InputError(reference.where_header(),
                     "no column holds a result to compare, such as 'coils.NAME.flux_linkage'");
  }
  return expected;
}

/// For each kind, its largest size in each row, and after them in the whole table.
std::map<std::string, std::vector<double>> largest_values(const std::vector<Expected>& expected) {
  std::map<std::string, std::vector<double>> largest;
  for (const Expected& entry : expected) {
    std::vector<double>& sizes = largest[entry.kind];
    sizes.resize(entry.values.size() + 1);
    for (size_t row = 0; row < entry.values.size(); ++row) {
      sizes[row] = std::max(sizes[row], std::abs(entry.values[row].value_or(0)));
      sizes.back() = std::max(sizes.back(), sizes[row]);
    }
  }
  return largest;
}

std::vector<size_t> find_results(const ResultLayout& layout, const std::vector<std::string>& paths,
                                 const Table& reference) {
  std::map<std::string, size_t> places;
  std::vector<std::string> known;
  for (const ResultName& name : layout.names()) places.emplace(known.emplace_back(name.path()), places.size());
  std::vector<size_t> indices;
  for (const std::string& path : paths) {
    const auto found = places.find(path);
    if (found == places.end()) throw InputError(reference.where_header(), unknown_name("result", path, known));
    indices.push_back(found->second);
  }
  return indices;
}

/// The model's own error gives the value that is wrong, but not the row that it came from.
const Results& solve_row(ModelSolver& solver, std::span<const Setting> settings, const Location& row) {
  try {
    return solver.solve(settings);
  } catch (const InputError& error) {
    throw InputError(located(row, fmt::format("at this point: {}", error.what())));
  }
}

}  // namespace

double Comparison::worst() const { return *std::ranges::max_element(row_errors); }

Comparison compare(const std::shared_ptr<const Model>& model, SolveOptions options, const Points& points,
                   const Table& reference, const ProgressListener& progress) {
  const std::vector<Expected> expected = read_expected(reference);
  const auto largest = largest_values(expected);
  Comparison comparison;
  options.only.clear();
  for (const Expected& entry : expected) {
    options.only.push_back(reference.header()[entry.column]);
    Comparison::Column& column = comparison.columns.emplace_back(Comparison::Column{options.only.back(), -1});
    column.results = column.references = column.errors =
        std::vector(points.size(), std::numeric_limits<double>::quiet_NaN());
  }

  const std::unique_ptr<ModelSolver> solver = make_solver(model, options);
  std::shared_ptr<const ResultLayout> layout;
  std::vector<size_t> indices;
  std::vector<size_t> counts(expected.size());
  std::vector<Setting> settings;
  comparison.row_errors.resize(points.size());
  for (size_t row = 0; row < points.size(); ++row) {
    points.settings_at(row, settings);
    const Results& results = solve_row(*solver, settings, reference.where(reference.rows()[row]));
    if (results.layout != layout) indices = find_results(*(layout = results.layout), options.only, reference);
    for (const std::string& warning : results.warnings) warn_once(comparison.warnings, warning);
    if (!results.failure.empty()) comparison.failures.emplace_back(row, results.failure);
    if (progress) progress(row + 1, points.size());

    for (size_t k = 0; k < expected.size() && results.convergence.converged; ++k) {
      if (!expected[k].values[row]) continue;
      const double wanted = *expected[k].values[row];
      const double got = results.values[indices[k]];
      const std::vector<double>& sizes = largest.at(expected[k].kind);
      const double error =
          got == wanted ? 0
                        : std::abs(got - wanted) / std::max({std::abs(wanted), 0.2 * sizes[row], 0.05 * sizes.back()});
      Comparison::Column& column = comparison.columns[k];
      if (error > column.worst) {
        column.worst = error;
        column.worst_row = row;
      }
      column.results[row] = got;
      column.references[row] = wanted;
      column.errors[row] = error;
      column.rms += error * error;
      ++counts[k];
      comparison.row_errors[row] = std::max(comparison.row_errors[row], error);
    }
  }
  for (size_t k = 0; k < counts.size(); ++k) {
    comparison.columns[k].rms =
        std::sqrt(comparison.columns[k].rms / static_cast<double>(std::max<size_t>(counts[k], 1)));
  }
  std::erase_if(comparison.columns, [](const Comparison::Column& column) { return column.worst < 0; });
  return comparison;
}

}  // namespace emnet
