#pragma once

#include "networks/format/model_solver.hpp"

namespace emnet {

/// The solver for the model's kind, typed or drawn.
std::unique_ptr<ModelSolver> make_solver(std::shared_ptr<const Model> model, SolveOptions options = {});

/// The same without the model's `outputs`.
std::unique_ptr<ModelSolver> make_field_solver(std::shared_ptr<const Model> model, SolveOptions options);

}  // namespace emnet
