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

size_t dimensions_of(const inner::Model& model) { return model.is_solid() ? 3 : 2; }

/// The field at points, and one more quantity.
class FieldTable {
 public:
  FieldTable(const inner::Model& model, const OutcomeState& outcome, size_t rows, const char* last,
             const char* last_unit)
      : dimensions_(dimensions_of(model)) {
    table_.rows.assign(rows, {outcome.status});
    for (size_t row = 0; row < rows && outcome.status != Status::solved; ++row) table_.messages[row] = outcome.message;
    const std::string_view axes = std::string_view("xyz").substr(0, dimensions_);
    for (const char axis : axes) table_.add_column(std::string(1, axis), model.length_unit());
    for (const auto& [name, unit] : {std::pair{"b", "T"}, {"h", "A/m"}}) {
      for (const char axis : axes) table_.add_column(fmt::format("{}_{}", name, axis), unit);
      table_.add_column(name, unit);
    }
    table_.add_column(last, last_unit);
  }

  void set(size_t row, const inner::Vector3& at, const inner::Vector3& b, const inner::Vector3& h, double last) {
    size_t column = 0;
    const auto put = [&](double value) { table_.columns[column++][row] = value + 0.0; };
    for (size_t axis = 0; axis < dimensions_; ++axis) put(at[axis]);
    for (const inner::Vector3& vector : {b, h}) {
      for (size_t axis = 0; axis < dimensions_; ++axis) put(vector[axis]);
      put(dimensions_ == 2 ? length(vector.in_plane()) : length(vector));
    }
    put(last);
  }

  Table finish() && { return table_of(std::move(table_)); }

 private:
  size_t dimensions_;
  TableState table_;
};

inner::Vector3 point_of(std::span<const double> points, size_t index, size_t dimensions) {
  const std::span<const double> own = points.subspan(index * dimensions, dimensions);
  return {own[0], own[1], dimensions == 3 ? own[2] : 0};
}

std::vector<inner::FieldPoint> field_points(const inner::Model& model, std::span<const double> points,
                                            std::string_view body) {
  const size_t dimensions = dimensions_of(model);
  if (points.size() % dimensions != 0) {
    throw Error(fmt::format("{} coordinates do not make whole points of {}", points.size(),
                            dimensions == 2 ? "x and y" : "x, y and z"));
  }
  std::vector<std::string> bodies;
  for (const inner::Body& known : model.bodies()) bodies.push_back(known.name());
  const auto found = std::ranges::find(bodies, body);
  if (!body.empty() && found == bodies.end()) throw Error(inner::unknown_name("body", body, bodies));
  const double metres = model.to_si(inner::Quantity::length);
  std::vector<inner::FieldPoint> all;
  for (size_t k = 0; k < points.size() / dimensions; ++k) {
    const auto [x, y, z] = point_of(points, k, dimensions);
    if (!std::isfinite(x + y + z)) throw Error(fmt::format("point {} is not finite", k));
    all.push_back(
        {metres * x, metres * y, metres * z, body.empty() ? inner::no_body : static_cast<int>(found - bodies.begin())});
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
  for (size_t k = 0; k < mesh.nodes.size(); ++k) {
    const auto in_space = [](inner::Point p) { return inner::Vector3::above(p, 0); };
    const auto& node = mesh.nodes[k];
    nodes.set(k, in_space(node.position / metres), in_space(node.field.b), in_space(node.field.h), node.flux);
  }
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
  model->refuse_solid("a field's mesh of triangles");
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
  constexpr inner::Vector3 unknown{not_a_number, not_a_number, not_a_number};
  const size_t dimensions = dimensions_of(*model);
  solution.values.resize(points.size() / dimensions, {unknown, unknown, not_a_number});
  FieldTable table(*model, state, solution.values.size(), "error", "T");
  for (size_t k = 0; k < solution.values.size(); ++k) {
    const auto& [b, h, error] = solution.values[k];
    table.set(k, point_of(points, k, dimensions), b, h, error);
  }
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
