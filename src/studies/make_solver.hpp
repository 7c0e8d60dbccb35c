#pragma once

#include "model/model_solver.hpp"

namespace emnet {

/// The solver for the model's kind, typed or drawn.
std::unique_ptr<ModelSolver> make_solver(std::shared_ptr<const Model> model, SolveOptions options = {});

}  // namespace emnet
