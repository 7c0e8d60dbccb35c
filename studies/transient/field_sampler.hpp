#pragma once

#include <Eigen/Core>
#include <stdexcept>

#include "networks/format/model_solver.hpp"
#include "studies/transient/simulation.hpp"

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

/// A frozen mesh does not serve a point. Nothing has been changed.
class MeshOutgrown : public SolveFailure {
 public:
  MeshOutgrown(FieldSample at, bool reached)
      : SolveFailure("no mesh serves this point"), point(std::move(at)), is_reached(reached) {}

  FieldSample point;
  bool is_reached;  // if so the mesh is too coarse there, and if not it cannot be morphed so far
};

/// Derivatives by the positions, at constant currents.
struct FieldSlopes {
  Eigen::MatrixXd linkages, forces;
};

/// Solves a lumped or drawn model at given currents and positions. It throws a SolveFailure or an InputError.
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

  /// While a drawing's mesh is frozen, the results are smooth, and the two above may throw MeshOutgrown.
  void freeze_mesh(bool frozen) { is_mesh_frozen_ = frozen; }

  /// Lets a frozen mesh pass where it is too coarse.
  void accept_coarse_mesh(bool accepted) { accepts_coarse_mesh_ = accepted; }

  /// As `solve_in_full`, and refines or replaces the mesh as the point needs, even if it is frozen.
  const Results& adapt_mesh(FieldSample& sample);

  /// The solver's error as a fraction, by which results may jump between two points.
  double noise() const { return is_mesh_frozen_ ? solver_tolerance_ : adaptive_noise_; }

 private:
  std::vector<std::vector<Setting>> likely_points(Reach reach);
  void set(const FieldSample& sample);
  const Results& solve_with(ModelSolver& solver, FieldSample& sample, bool in_full);
  const Results& read(const Results& results, FieldSample& sample);
  void gather_forces(const Results& results, FieldSample& sample);

  const Simulation& simulation_;
  std::shared_ptr<const Model> model_;  // with free currents
  double solver_tolerance_, adaptive_noise_;
  bool is_mesh_frozen_ = false, accepts_coarse_mesh_ = false;
  std::unique_ptr<ModelSolver> full_;
  std::unique_ptr<ModelSolver> lean_;  // none for a drawing, whose one network must serve both
  std::vector<Setting> settings_;
  std::vector<Seed> seeds_;
  std::vector<Dual> parameters_;
};

/// Completes `near` from its currents and positions, to first order about a solved sample.
void extrapolate(const FieldSample& solved, const FieldSlopes& slopes, FieldSample& near);

}  // namespace emnet
