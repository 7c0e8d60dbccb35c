#include "interfaces/api/field.hpp"

#include <fmt/core.h>

#include "base/core/text.hpp"
#include "interfaces/api/tables.hpp"
#include "networks/drawing/drawing_reader.hpp"
#include "networks/factory/make_solver.hpp"
#include "networks/field/field_mesh.hpp"

namespace emnet_v1 {
namespace detail {
namespace {

struct FieldMeshState : OutcomeState {
  Table nodes = table_of({});
  std::vector<size_t> cells;
  std::vector<int> regions;
  std::vector<std::string> region_names;
};

struct FieldValuesState : OutcomeState {
  Table table = table_of({});
};

/// The field at points, and one more quantity.
class FieldTable {
 public:
  FieldTable(const inner::Model& model, const OutcomeState& outcome, size_t rows, const char* last,
             const char* last_unit) {
    table_.rows.assign(rows, {outcome.status});
    for (size_t row = 0; row < rows && outcome.status != Status::solved; ++row) table_.messages[row] = outcome.message;
    for (const char* name : {"x", "y"}) table_.add_column(name, model.length_unit());
    for (const char* name : {"b_x", "b_y", "b"}) table_.add_column(name, "T");
    for (const char* name : {"h_x", "h_y", "h"}) table_.add_column(name, "A/m");
    table_.add_column(last, last_unit);
  }

  void set(size_t row, inner::Point at, const inner::FieldValue& field, double last) {
    const auto& [b, h] = field;
    const std::array values{at.x, at.y, b.x, b.y, length(b), h.x, h.y, length(h), last};
    for (size_t k = 0; k < values.size(); ++k) table_.columns[k][row] = values[k] + 0.0;
  }

  Table finish() && { return table_of(std::move(table_)); }

 private:
  TableState table_;
};

std::vector<inner::FieldPoint> field_points(const inner::Model& model, std::span<const double> points,
                                            std::string_view body) {
  if (points.size() % 2 != 0)
    throw Error(fmt::format("{} coordinates do not make whole points of x and y", points.size()));
  std::vector<std::string> bodies;
  for (const inner::Body& known : model.bodies()) bodies.push_back(known.name());
  const auto found = std::ranges::find(bodies, body);
  if (!body.empty() && found == bodies.end()) throw Error(inner::unknown_name("body", body, bodies));
  const double metres = model.to_si(inner::Quantity::length);
  std::vector<inner::FieldPoint> all;
  for (size_t k = 0; k < points.size(); k += 2) {
    if (!std::isfinite(points[k] + points[k + 1])) throw Error(fmt::format("point {} is not finite", k / 2));
    all.push_back({metres * points[k], metres * points[k + 1],
                   body.empty() ? inner::no_body : static_cast<int>(found - bodies.begin())});
  }
  return all;
}

std::vector<std::string> region_names(const inner::Model& model, std::span<const inner::Setting> settings) {
  std::vector<inner::Dual> parameters;
  model.parameters().evaluate(settings, {}, parameters);
  const inner::DrawingReader reader(model, parameters);
  std::vector<std::string> names{""};
  for (const inner::Region& region : reader.drawing().regions) names.push_back(region.name);
  return names;
}

void fill(FieldMeshState& state, const inner::Model& model, const inner::FieldMesh& mesh) {
  FieldTable nodes(model, state, mesh.nodes.size(), "flux", "Wb");
  const double metres = model.to_si(inner::Quantity::length);
  for (size_t k = 0; k < mesh.nodes.size(); ++k)
    nodes.set(k, mesh.nodes[k].position / metres, mesh.nodes[k].field, mesh.nodes[k].flux);
  state.nodes = std::move(nodes).finish();
  for (const inner::FieldMesh::Triangle& triangle : mesh.triangles) {
    state.cells.insert(state.cells.end(), triangle.nodes.begin(), triangle.nodes.end());
    state.regions.push_back(triangle.region + 1);
  }
}

}  // namespace

FieldMesh solve_field_mesh(const std::shared_ptr<const inner::Model>& model, inner::SolveOptions options,
                           std::span<const inner::Setting> settings) {
  inner::require_mesh(*model, options);
  options.only = {"coenergy", "coils.*.flux_linkage", "bodies"};  // which spares the inductances
  FieldMeshState state;
  try {
    const std::unique_ptr<inner::ModelSolver> solver = inner::make_picture_solver(model, options);
    const inner::Results& results = solver->solve(settings);
    state.warn_all(results.warnings);
    state.finish(results.failure, status_of(results.convergence, results.failure));
    if (results.convergence.converged) {
      fill(state, *model, inner::FieldMesh(*solver->field()));
      state.region_names = region_names(*model, settings);
    }
  } catch (const Cancelled&) {
    state = {};
  }
  return publish<FieldMesh>(std::move(state));
}

FieldValues PointFields::solve(const std::shared_ptr<const inner::Model>& model, const inner::SolveOptions& options,
                               std::span<const inner::Setting> settings, std::span<const double> points,
                               std::string_view body) {
  // The solver is put back only after it has returned, so that no exception leaves it half changed.
  std::unique_ptr<inner::FieldAtPoints> solver = std::move(solver_);
  if (!solver || body != body_ || !std::ranges::equal(points, points_)) {
    solver = std::make_unique<inner::FieldAtPoints>(model, options, field_points(*model, points, body));
    points_.assign(points.begin(), points.end());
    body_ = body;
  }
  FieldValuesState state;
  inner::FieldAtPoints::Solution solution;
  try {
    solution = solver->solve(settings);
    solver_ = std::move(solver);
    state.warn_all(solution.warnings);
    state.finish(solution.failure, status_of(solution.convergence, solution.failure));
  } catch (const Cancelled&) {
    state = {};
  }
  constexpr inner::Point unknown{not_a_number, not_a_number};
  solution.values.resize(points.size() / 2, {{unknown, unknown}, not_a_number});
  FieldTable table(*model, state, solution.values.size(), "error", "T");
  for (size_t k = 0; k < solution.values.size(); ++k)
    table.set(k, {points[2 * k], points[2 * k + 1]}, solution.values[k].field, solution.values[k].error);
  state.table = std::move(table).finish();
  return publish<FieldValues>(std::move(state));
}

}  // namespace detail

using detail::state_as;

const Table& FieldMesh::nodes() const { return state_as<detail::FieldMeshState>(*this).nodes; }
const std::vector<size_t>& FieldMesh::cells() const { return state_as<detail::FieldMeshState>(*this).cells; }
const std::vector<int>& FieldMesh::regions() const { return state_as<detail::FieldMeshState>(*this).regions; }
const std::vector<std::string>& FieldMesh::region_names() const {
  return state_as<detail::FieldMeshState>(*this).region_names;
}
const Table& FieldValues::table() const { return state_as<detail::FieldValuesState>(*this).table; }

}  // namespace emnet_v1
