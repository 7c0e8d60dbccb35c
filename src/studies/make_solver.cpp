#include "studies/make_solver.hpp"

#include "drawn/drawing_solver.hpp"
#include "typed/network_solver.hpp"

namespace emnet {

std::unique_ptr<ModelSolver> make_solver(std::shared_ptr<const Model> model, SolveOptions options) {
  if (model->is_drawn()) return std::make_unique<DrawingSolver>(std::move(model), std::move(options));
  return std::make_unique<NetworkSolver>(std::move(model), std::move(options));
}

}  // namespace emnet
