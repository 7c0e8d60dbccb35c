#include "studies/field/field_at_points.hpp"

#include <fmt/core.h>

#include <map>

#include "base/core/limits.hpp"
#include "networks/drawing/drawing_reader.hpp"
#include "networks/factory/make_solver.hpp"
#include "networks/field/field_view.hpp"
#include "networks/field/solid_view.hpp"

namespace emnet {

void require_mesh(const Model& model, const SolveOptions& options) {
  if (!model.is_drawn()) {
    throw InputError("a lumped network has no field at points; its results hold the flux density of each branch");
  }
  if (options.method == Method::analytic) throw InputError("--method analytic gives no field");
  model.refuse_skew("a 2D field");
}

FieldAtPoints::FieldAtPoints(const std::shared_ptr<const Model>& model, SolveOptions options,
                             std::vector<FieldPoint> points)
    : model_(model), points_(std::move(points)) {
  require_mesh(*model, options);
  if (points_.empty() || points_.size() > limits::probe_points) {
    throw InputError(
        fmt::format("the field is given at 1 to 100,000 points at a time, and these are {}", points_.size()));
  }
  options.only = {"probes.point *.b", "probes.point *.h", "accuracy.estimate"};
  options.field_points = points_;
  solver_ = make_mesh_solver(model, std::move(options));
}

std::vector<FieldAtPoints::Value> FieldAtPoints::values_in_plane() const {
  const std::unique_ptr<const FieldView> field = solver_->field();
  std::vector<Value> values;
  values.reserve(points_.size());
  for (const auto& [x, y, z, body] : points_) {
    const FieldValue value = (body == no_body ? field->at({x, y}) : field->in_body(body, {x, y})).value();
    values.push_back({Vector3::above(value.b, 0), Vector3::above(value.h, 0), 0});
  }
  return values;
}

std::vector<FieldAtPoints::Value> FieldAtPoints::values_in_space(std::span<const Setting> settings) const {
  std::vector<Dual> parameters;
  model_->parameters().evaluate(settings, {}, parameters);
  const std::vector<SolidPlace> places = place_bodies_in_space(*model_, parameters);
  const std::unique_ptr<SolidView> view = solver_->solid_view();
  std::vector<Value> values;
  values.reserve(points_.size());
  for (const auto& [x, y, z, body] : points_) {
    const Isometry pose = body == no_body ? Isometry{} : places[body].pose;
    const SolidView::Field field = view->field_at(pose({x, y, z})).value();
    values.push_back({pose.turn.transposed(field.b), pose.turn.transposed(field.h), 0});
  }
  return values;
}

FieldAtPoints::Solution FieldAtPoints::solve(std::span<const Setting> settings) {
  const Results& results = solver_->solve(settings);
  Solution solution{results.convergence, results.failure, results.warnings};
  if (!results.convergence.converged) return solution;

  const std::vector<ResultName>& names = results.layout->names();
  std::map<std::string, double> weak_errors;  // by probe; the estimate does not cover these
  for (const ResultError& error : results.errors) {
    if (names[error.index].parts[0] == "probes") weak_errors[names[error.index].parts[1]] = error.error;
  }
  const double estimate = results.values[results.layout->wanted().front()];
  solution.values = model_->is_solid() ? values_in_space(settings) : values_in_plane();
  size_t weak_count = 0;
  for (size_t k = 0; k < points_.size(); ++k) {
    Value& value = solution.values[k];
    const auto weak = weak_errors.find(field_point_name(k));
    weak_count += weak != weak_errors.end() ? 1 : 0;
    value.error = weak != weak_errors.end() ? weak->second : estimate * length(value.b);
  }
  if (weak_count > 0) {
    solution.warnings.push_back(
        fmt::format("at {} of {} points B or H misses the accuracy against its own size, as at a null or a corner; "
                    "the column 'error' has each point's estimated error",
                    weak_count, points_.size()));
  }
  return solution;
}

}  // namespace emnet
