#pragma once

#include <Eigen/Core>
#include <stdexcept>

#include "dynamics/simulation.hpp"
#include "model/model_solver.hpp"

namespace emnet {

/// The model's solver has not converged.
class SolveFailure : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;
};

/// The magnetic field as the circuits and the motions see it, in SI.
struct FieldSample {
  Eigen::VectorXd currents, positions;  // of the coils and the motions; the rest follows from them
  Eigen::VectorXd linkages, forces;
  Eigen::MatrixXd inductance;  // incremental
  double energy = 0;           // stored
};

/// Derivatives by the positions, at constant currents.
struct FieldSlopes {
  Eigen::MatrixXd linkages, forces;
};

/// Solves a typed or drawn model at given currents and positions. It throws a SolveFailure or an InputError.
class FieldSampler {
 public:
  /// Where the positions are likely to go, which a drawing's network prepares for.
  enum class Reach { near_start, whole_stroke };

  /// `options.only` says what `solve_in_full` gives.
  FieldSampler(const Simulation& simulation, SolveOptions options, Reach reach);

  /// At the positions and currents of time 0, and not yet solved.
  FieldSample initial_sample() const;

  void solve(FieldSample& sample);

  /// Also gives the model's own results, which last until the next call.
  const Results& solve_in_full(FieldSample& sample);

  /// The solver's error as a fraction, by which results may jump between two points.
  double noise() const { return noise_; }

 private:
  std::vector<std::vector<Setting>> likely_points(Reach reach);
  void set(const FieldSample& sample);
  const Results& solve_with(ModelSolver& solver, FieldSample& sample);
  void gather_forces(const Results& results, FieldSample& sample);

  const Simulation& simulation_;
  std::shared_ptr<const Model> model_;  // with free currents
  double noise_;
  std::unique_ptr<ModelSolver> full_;
  std::unique_ptr<ModelSolver> lean_;  // none for a drawing, whose one network must serve both
  std::vector<Setting> settings_;
  std::vector<Seed> seeds_;
  std::vector<Dual> parameters_;
};

/// Completes `near` from its currents and positions, to first order about a solved sample.
void extrapolate(const FieldSample& solved, const FieldSlopes& slopes, FieldSample& near);

}  // namespace emnet
