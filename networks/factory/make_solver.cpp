#include "networks/factory/make_solver.hpp"

#include "networks/analytic/magnet_solver.hpp"
#include "networks/fem2d/drawing_solver.hpp"
#include "networks/fem2d/skew_solver.hpp"
#include "networks/fem3d/solid_solver.hpp"
#include "networks/format/outputs.hpp"
#include "networks/lumped/network_solver.hpp"

namespace emnet {

std::unique_ptr<ModelSolver> make_mesh_solver(std::shared_ptr<const Model> model, SolveOptions options) {
  if (model->is_solid()) return std::make_unique<SolidSolver>(std::move(model), std::move(options));
  return std::make_unique<DrawingSolver>(std::move(model), std::move(options));
}

std::unique_ptr<ModelSolver> make_picture_solver(std::shared_ptr<const Model> model, SolveOptions options) {
  options.for_picture = true;
  return make_mesh_solver(std::move(model), std::move(options));
}

std::unique_ptr<ModelSolver> make_field_solver(std::shared_ptr<const Model> model, SolveOptions options) {
  if (options.method == Method::analytic) return std::make_unique<MagnetSolver>(std::move(model), options);
  if (model->is_skewed() && !model->is_solid())
    return std::make_unique<SkewSolver>(std::move(model), std::move(options));
  if (model->is_drawn()) return make_mesh_solver(std::move(model), std::move(options));
  return std::make_unique<NetworkSolver>(std::move(model), std::move(options));
}

std::unique_ptr<ModelSolver> make_solver(std::shared_ptr<const Model> model, SolveOptions options) {
  const SolverFactory make = [model](SolveOptions wanted) { return make_field_solver(model, std::move(wanted)); };
  return with_outputs(std::move(model), std::move(options), make);
}

}  // namespace emnet
