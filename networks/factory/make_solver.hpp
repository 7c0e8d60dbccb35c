#pragma once

#include "networks/format/model_solver.hpp"

namespace emnet {

/// The solver for the model's kind, lumped or drawn.
std::unique_ptr<ModelSolver> make_solver(std::shared_ptr<const Model> model, SolveOptions options = {});

/// The same without the model's `outputs`.
std::unique_ptr<ModelSolver> make_field_solver(std::shared_ptr<const Model> model, SolveOptions options);

/// For a drawn model: the solver that has a `field`, whatever the method, and leaves out the model's `outputs`.
/// Of a skewed 2D drawing it solves the middle of the stack alone, which is fit for a picture only.
std::unique_ptr<ModelSolver> make_mesh_solver(std::shared_ptr<const Model> model, SolveOptions options);

/// The same, which refines until the field is good everywhere, and not only the results.
std::unique_ptr<ModelSolver> make_picture_solver(std::shared_ptr<const Model> model, SolveOptions options);

}  // namespace emnet
