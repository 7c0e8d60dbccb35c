#pragma once

#include <array>

#include "studies/transient/circuits.hpp"
#include "studies/transient/tolerances.hpp"

namespace emnet {

/// The equations of the circuits and the motions, for given switches.
class Plant final : public ImplicitSystem {
 public:
  /// `longest_step` is in seconds.
  Plant(const Simulation& simulation, FieldSampler& sampler, SignalBoard& board, double tolerance, double longest_step);

  const Values& evaluate(int node, double time, const Eigen::VectorXd& z, Effort effort) override;
  const Values& start() const override { return nodes_[0].values; }
  const Eigen::MatrixXd& df_dz(int node) override;
  const Allowance& allowance(const Eigen::VectorXd& y) override;

  const StateLayout& layout() const { return layout_; }
  Circuits& circuits() { return circuits_; }
  Tolerances& tolerances() { return tolerances_; }
  const Switches& switches() const { return circuits_.switches(); }
  const StepNodes& nodes() const { return nodes_; }
  const Instant& at_start() const { return nodes_[0]; }

  /// Solves time 0, where no energy has been spent.
  RunState initial_state();

  /// Makes the end of the last step the start of the next.
  void start_from_end() {
    nodes_[0] = nodes_.back();
    solved_[0] = solved_.back();
  }

  /// Sets the board to the step's start, with the field as it stands there.
  void read_start_again();

  /// Measures the field's slopes at the step's start. They only help Newton along, and may be old.
  void refresh_slopes();

  // An instant other than a node is placed, then given its field, and then made to respond. The board follows it.
  void place(double time, const Eigen::VectorXd& z, Instant& instant);
  void respond(Instant& instant);

  /// The change of the loops' currents that takes up a shortfall in their flux linkages, where the resistances act for
  /// `lag` seconds: (L + lag R)^-1 shortfall. R is that at the start of the last step attempted.
  Eigen::VectorXd currents_for(Instant& instant, const Eigen::VectorXd& shortfall, double lag);

  /// The largest shortfall in the loops' flux linkages, as a share of their sizes.
  double linkage_miss(const Instant& instant, const Eigen::VectorXd& shortfall) const;

  /// Solves the start for the loops' currents that give the state's flux linkages. With a `lag`, a loop whose time
  /// constant is far shorter keeps its current and gives way in its flux linkage, as it would within that time.
  void match_linkages(RunState& state, double lag);

  /// Whether the start's field has been solved, and not only extrapolated from Newton's last iterate.
  bool is_start_solved() const;

  /// Takes the state's flux linkages from the start's field.
  void take_linkages(RunState& state) const { state.y.head(layout_.loops) = start().q.head(layout_.loops); }

 private:
  void add_motions(Instant& instant) const;
  bool measure_slopes(int motion, double shift);

  const Simulation& simulation_;
  FieldSampler& sampler_;
  SignalBoard& board_;
  StateLayout layout_;
  Circuits circuits_;
  Tolerances tolerances_;
  StepNodes nodes_;
  std::array<FieldSample, Radau::nodes> solved_;
  std::array<Eigen::MatrixXd, Radau::nodes> df_dz_;
  Eigen::MatrixXd impedance_, admittance_;  // of the loops, over the step
  bool has_admittance_ = false;
  Instant probe_;
  FieldSlopes slopes_;
  Eigen::VectorXd nudged_z_;
};

}  // namespace emnet
