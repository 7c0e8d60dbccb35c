#pragma once

#include <functional>
#include <memory>

#include "networks/format/model_solver.hpp"

namespace emnet {

using SolverFactory = std::function<std::unique_ptr<ModelSolver>(SolveOptions)>;

/// The solver that `make` gives, with the model's `outputs` after its own results. It is asked for whatever the wanted
/// outputs read, even if `options.only` leaves that out. Throws an InputError for an output that cannot be read.
std::unique_ptr<ModelSolver> with_outputs(std::shared_ptr<const Model> model, SolveOptions options,
                                          const SolverFactory& make);

}  // namespace emnet
