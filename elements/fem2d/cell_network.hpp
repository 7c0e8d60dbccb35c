#pragma once

#include <span>
#include <vector>

#include "elements/fem2d/nonlinear_state.hpp"
#include "elements/network/coil_response.hpp"

namespace emnet {

/// The magnetostatic problem on one mesh. It joins the operator, the linearized system and Newton's state, and loads
/// them with an operating point. They refer to each other, so it stays where it is made.
class CellNetwork {
 public:
  using Space = CellSpace<network_order>;

  /// The mesh must outlive it. The linear solver is a `FrontalCholesky` unless one is given.
  explicit CellNetwork(const Mesh& mesh, std::unique_ptr<LinearSolver> solver = nullptr);
  CellNetwork(const CellNetwork&) = delete;
  CellNetwork& operator=(const CellNetwork&) = delete;

  /// Takes the fluxes and the order of elimination from a network of the same cells in another shape.
  void take_over(CellNetwork& other);

  /// Sets how far each subdomain has slid, and the coils' currents.
  void load(std::span<const double> offsets, std::span<const double> currents);

  /// By Newton's method from the present fluxes: first with step limiting, and then with a line search.
  Convergence solve(double tolerance, int max_iterations, const IterationWatcher& watch = {});

  const Space& space() const { return stiffness_.space(); }
  const std::vector<InterfaceSegment>& interface_segments() const { return segments_; }
  /// The load vector.
  const Loops& mmf() const { return mmf_; }
  const Loops& flux() const { return state_.flux(); }

  TangentSystem& tangent() { return tangent_; }
  NonlinearState& state() { return state_; }
  const NonlinearState& state() const { return state_; }

  double coenergy();

  /// The incremental inductances may come from a tangent whose drift is within `most_drift`. False if singular.
  bool find_coil_response(double most_drift, CoilResponse& response);

 private:
  std::vector<double> offsets_;
  std::vector<InterfaceSegment> segments_;
  Loops mmf_;
  StiffnessOperator<network_order> stiffness_;
  TangentSystem tangent_;
  NonlinearState state_;
};

}  // namespace emnet
