#pragma once

#include <Eigen/Core>
#include <complex>
#include <string>
#include <vector>

#include "networks/format/model_solver.hpp"
#include "studies/transient/simulation.hpp"

namespace emnet {

/// What may change on the way to an equilibrium; the other is held.
enum class Unknowns { currents, positions };

/// dx/dt = a x + b u and y = c x + d u for small changes about an equilibrium, with every source cut open. All is SI.
struct LinearModel {
  struct Variable {
    std::string name;
    double value;  // at the equilibrium
  };

  std::vector<Variable> states, inputs, outputs;
  Eigen::MatrixXd a, b, c, d;
  std::vector<std::complex<double>> poles;  // the least stable first

  /// The slopes of the magnetic force along each free motion: by each coil's current, and by each free position.
  std::vector<std::string> motions, coils;
  Eigen::MatrixXd force_by_current, force_by_position;

  Warnings warnings;
  std::string failure;  // why there is no model, if so
};

/// Given speeds are held still. Throws an InputError if the model is wrong.
LinearModel linearize(const Simulation& simulation, const SolveOptions& options, Unknowns unknowns);

}  // namespace emnet
