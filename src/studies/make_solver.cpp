#include "studies/make_solver.hpp"

#include "typed/network_solver.hpp"

namespace emnet {

std::unique_ptr<ModelSolver> make_solver(std::shared_ptr<const Model> model, SolveOptions options) {
  if (const YamlNode* geometry = model->root().find("geometry")) geometry->fail("this emnet solves a 'network' only");
  return std::make_unique<NetworkSolver>(std::move(model), std::move(options));
}

}  // namespace emnet
