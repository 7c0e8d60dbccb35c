#include "studies/maps/map_study.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <numeric>

#include "studies/sweep/sweep.hpp"

namespace emnet {
namespace {

/// The axes from the slowest to change to the fastest. A drawn model keeps its network over currents, and mostly over
/// angles, so these come last.
std::vector<size_t> solving_order(const Model& model, const Grid& grid) {
  const auto ease = [&](size_t axis) {
    const int parameter = model.parameters().index_of(grid.axes[axis].parameter);
    const auto names_it = [&](const Formula& formula) {
      return std::ranges::count(formula.parameters(), parameter) > 0;
    };
    if (std::ranges::any_of(model.coils(), names_it, &Coil::current)) return 2;
    return std::ranges::any_of(model.bodies(), [&](const Body& body) { return names_it(body.coordinates[2]); }) ? 1 : 0;
  };
  std::vector<size_t> order(grid.axes.size());
  std::iota(order.begin(), order.end(), 0);
  std::ranges::stable_sort(order, {}, ease);
  return order;
}

}  // namespace

const std::vector<double>& ResultColumns::at(const std::vector<std::string>& parts) const {
  return values.at(std::ranges::find(names, parts, &ResultName::parts) - names.begin());
}

ResultColumns MapStudy::solve(const Points& points) const {
  ResultColumns results;
  ChunkListener listener;
  listener.warn = warn;
  listener.start = [&](const std::vector<ResultName>& columns) {
    if (columns.size() * points.size() > 100'000'000) {
      throw InputError("a map may hold 100 million numbers; take fewer points, or fewer results with --only");
    }
    results = {columns, std::vector(columns.size(), std::vector<double>(points.size()))};
  };
  listener.take = [&](const SweepChunk& chunk) {
    for (size_t row = 0; row < chunk.outcomes.size(); ++row) {
      const size_t point = chunk.first + row;
      const auto at_point = [&](const std::string& cause) {
        return fmt::format("at {}: {}", points.describe(point), cause);
      };
      const PointOutcome& outcome = chunk.outcomes[row];
      if (outcome.bad_input) throw InputError(at_point(outcome.failure));
      if (!outcome.failure.empty()) throw MapFailure(at_point(outcome.failure));
      for (size_t column = 0; column < chunk.width; ++column) {
        const double value = chunk.values[row * chunk.width + column];
        if (!std::isfinite(value)) {
          throw InputError(
              at_point(fmt::format("there is no '{}', and a map has no gaps", results.names[column].path())));
        }
        results.values[column][point] = value;
      }
    }
    progress(chunk.first + chunk.outcomes.size());
  };
  solve_points(model, options, points, {0, points.size(), threads}, listener);
  return results;
}

ResultColumns MapStudy::solve(const Grid& grid) const {
  const std::vector<size_t> order = solving_order(*model, grid);
  Points points = fixed;
  for (const size_t axis : order)
    points.add_rows({grid.axes[axis].parameter}, grid.count(axis), grid.axes[axis].values);
  ResultColumns results = solve(points);

  std::vector<size_t> point_of(grid.size());
  for (size_t node = 0; node < grid.size(); ++node) {
    for (const size_t axis : order) point_of[node] = point_of[node] * grid.count(axis) + grid.index(node, axis);
  }
  std::vector<double> by_node(grid.size());
  for (std::vector<double>& column : results.values) {
    for (size_t node = 0; node < column.size(); ++node) by_node[node] = column[point_of[node]];
    column.swap(by_node);
  }
  return results;
}

void MapStudy::want_linkages_and_forces() {
  if (!model->coils().empty()) options.only.emplace_back("coils.*.flux_linkage");
  if (!model->bodies().empty()) options.only.emplace_back("bodies");
}

}  // namespace emnet
