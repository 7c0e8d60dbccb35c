#pragma once

#include "studies/transient/field_sampler.hpp"
#include "studies/transient/linearize.hpp"
#include "studies/transient/signal_board.hpp"

namespace emnet {

/// A simulation at rest at time 0, with its sources cut open. It throws a SolveFailure or an InputError.
class Statics {
 public:
  /// Derivatives of the field, and of the loads, springs and dampers, by the free motions.
  struct Slopes {
    FieldSlopes field;         // at constant currents
    Eigen::MatrixXd currents;  // by position, of the coils whose formulas follow it
    Eigen::MatrixXd forces_by_position, forces_by_speed, forces_by_current;  // all but the field's
  };

  Statics(const Simulation& simulation, const SolveOptions& options);

  /// The indices of the motions that have a mass or an inertia.
  const std::vector<int>& free_motions() const { return free_; }

  /// The coils' currents for each ampere of a loop, and then of a current source.
  const Eigen::MatrixXd& drives() const { return drives_; }

  const FieldSample& field() const { return field_; }
  const Warnings& warnings() const { return warnings_; }

  /// Moves to where the forces balance, by the least change of the unknowns.
  void find_equilibrium(Unknowns unknowns);

  Slopes slopes();
  double load(int motion);

 private:
  void follow_formulas(FieldSample& field, const Eigen::VectorXd& speeds);
  Eigen::VectorXd other_forces(FieldSample& field, const Eigen::VectorXd& speeds);
  Eigen::VectorXd solve_net_forces(FieldSample& field);
  bool descend(Unknowns unknowns, double tolerance);
  void check_stops() const;

  const Simulation& simulation_;
  FieldSampler sampler_;
  SignalBoard board_;
  std::vector<int> free_;
  Eigen::MatrixXd drives_;
  Eigen::MatrixXd steady_drives_;  // with zeros for a loop whose capacitor passes no steady current
  Eigen::VectorXd at_rest_;
  FieldSample field_;
  Warnings warnings_;
};

}  // namespace emnet
