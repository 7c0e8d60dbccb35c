#pragma once

#include "elements/fem3d/solid_force.hpp"
#include "networks/fem3d/solid_probe_errors.hpp"
#include "solver/adaptive/adaptive_loop.hpp"

namespace emnet {

/// The values that the model gives a solid at one point, beside its shape.
struct SolidPoint {
  std::vector<Dual> parameters;
  std::vector<double> currents;
  std::vector<SolidPlace> places;
  std::vector<SolidProbe> probes;
};

/// A solid at one operating point, on its present mesh, for the adaptive loop to work on.
class SolidProblem final : public AdaptiveProblem {
 public:
  /// All must outlive it. The errors that count are those of the results that `wanted` wants.
  SolidProblem(SolidMeshState& state, const SolidPoint& point, const SolidResults& wanted, const SolveOptions& options,
               double tolerance, bool is_sweep);

  bool solve() override;
  double estimate(const ErrorTarget& target) override;
  std::vector<RefinementMark> mark(const ErrorTarget& target) override;
  bool refine(std::span<const RefinementMark> marks) override;
  bool is_mesh_in_use() const override { return state_.is_in_use; }
  /// Finishes the solution, so that `convergence` may change.
  void accept_mesh() override;

  /// Of the last solve, with the iterations of all.
  const Convergence& convergence() const { return convergence_; }

  /// What became of the last attempt to refine.
  SolidMeshState::Growth growth() const { return growth_; }

  /// Stores all values but those of the regions and the probes. False if the equations for the inductances are
  /// singular.
  bool store_values(std::vector<double>& values);
  std::vector<ResultError> errors() const;
  /// The result `accuracy.estimate`; 0 until an estimate has been made.
  double worst_error() const { return std::max(estimate_.worst, probes_.worst); }
  /// The same, with all that the refinement must bring down.
  double worst_goal() const { return std::max(estimate_.worst_goal, probes_.worst_refinable); }

 private:
  void expect_error(double error);
  const Potentials& adjoint_of(const Goal& goal);
  double corrected_value(const Goal& goal);
  /// Solves for each source's potential at the system's present permeabilities, to this relative error in the energy
  /// norm. Returns the integrals of one source's field times the B of another, over the whole machine.
  std::optional<Eigen::MatrixXd> find_responses(SolidLaw::Slope slope, int count, double tolerance);

  SolidMeshState& state_;
  const SolidPoint& point_;
  const SolidResults& wanted_;
  const SolveOptions& options_;
  bool is_sweep_;
  double final_tolerance_, tolerance_;  // Newton's, on the last mesh and on the present one

  Convergence convergence_;
  std::vector<SolidForce> formulas_;
  std::vector<SolidForce::Values> forces_;
  std::vector<Goal> goals_;
  ErrorEstimate estimate_{{}, {}, 0};
  SolidProbeErrors::Verdict probes_;
  CellParts indicators_;
  std::vector<CellTree::Cut> cuts_;
  SolidMeshState::Growth growth_ = SolidMeshState::Growth::done;
};

}  // namespace emnet
