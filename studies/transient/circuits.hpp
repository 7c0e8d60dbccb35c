#pragma once

#include "studies/transient/instant.hpp"
#include "studies/transient/signal_board.hpp"

namespace emnet {

/// Kirchhoff's laws for the coils and their sources, as the switches connect them.
/// A loop that is open keeps its current, 0, as its state.
class Circuits {
 public:
  /// The switches start as the coils' first currents need them. `lag` is a time too short to matter, in s.
  Circuits(const Simulation& simulation, const StateLayout& layout, double lag);

  const Switches& switches() const { return switches_; }

  /// True if that opens, closes or redirects a loop.
  bool set_switches(const Switches& switches);

  /// Whether any coil has a `diode` or a `diode_bridge`.
  bool has_diodes() const { return has_diodes_; }

  /// Sets the diodes to carry these currents, and to block those within their margins of 0.
  void conduct(const Eigen::VectorXd& currents, const Eigen::VectorXd& margins, Switches& switches) const;

  /// The coils' currents for each ampere of a loop.
  const Eigen::MatrixXd& windings() const { return windings_; }
  bool is_open(int loop) const { return windings_(simulation_.loops[loop].coil, loop) == 0; }

  /// Sets the loops' currents in `z` from those of the coils.
  void take_currents(const Eigen::VectorXd& currents, Eigen::VectorXd& z) const;

  /// Sets the instant's voltages and its equations of the loops and capacitors, and adds their power. Its field must be
  /// solved, and the board must stand at it.
  void add_equations(const SignalBoard& board, Instant& instant) const;

  /// Sets the loops' rows of dq/dz.
  void differentiate(const FieldSlopes& slopes, Instant& instant);

  /// Whether a coil's voltage follows from its flux linkage, and not from its source alone.
  bool is_floating(int coil) const { return !has_own_source_[coil] || switches_.blocks(coil); }

  bool has_floating_coils() const;

  /// Replaces the slopes of the flux linkages by the voltages across the coils and their resistances.
  void complete_voltages(const Instant& instant, Eigen::VectorXd& induced) const;

  /// The current that a coil's source would give into its freewheeling diode.
  double supply_current(int coil, const Instant& instant) const;

  double dc_current(const DiodeBridge& bridge, const Instant& instant) const;

 private:
  void connect();
  void find_voltages(const SignalBoard& board, Instant& instant) const;

  const Simulation& simulation_;
  const StateLayout& layout_;
  double lag_;
  bool has_diodes_;
  std::vector<bool> has_own_source_;  // for each coil: a voltage, a bridge of its own, or two terminals of a delta
  Switches switches_;
  Eigen::MatrixXd windings_, last_windings_, per_loop_;
};

}  // namespace emnet
