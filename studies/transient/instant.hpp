#pragma once

#include <array>

#include "solver/ode/radau.hpp"
#include "studies/transient/field_sampler.hpp"

namespace emnet {

/// Where things stand in the unknowns z: the loops' currents, the positions, the speeds and the capacitors' voltages.
/// The state y has flux linkages in place of the currents. Then come the energies, and for each coil whose current is
/// imposed the integral of its flux linkage.
struct StateLayout {
  /// Integrals of power. The last is that of dampers, loads and given speeds.
  enum Energy { electrical, copper_loss, work, energies };

  explicit StateLayout(const Simulation& simulation)
      : loops(static_cast<int>(simulation.loops.size())),
        motions(static_cast<int>(simulation.motions.size())),
        capacitors(static_cast<int>(simulation.capacitors.size())) {
    for (int c = 0; c < std::ssize(simulation.feeds); ++c) {
      if (simulation.feeds[c].imposes_current()) imposed.push_back(c);
    }
  }

  int position(int motion) const { return loops + motion; }
  int speed(int motion) const { return loops + motions + motion; }
  int capacitor(int index) const { return loops + 2 * motions + index; }
  int unknowns() const { return capacitor(capacitors); }
  int energy(Energy kind) const { return unknowns() + kind; }
  int imposed_linkage(int index) const { return energy(energies) + index; }
  int states() const { return imposed_linkage(static_cast<int>(imposed.size())); }

  int loops, motions, capacitors;
  std::vector<int> imposed;  // coils
};

/// What changes only at events.
struct Switches {
  enum class Stop { none, low, high };

  std::vector<HalfBridge::State> bridges;  // one for each coil
  std::vector<Conduction> diodes;          // likewise
  std::vector<Stop> held_at;               // one for each motion

  bool blocks(int coil) const { return bridges[coil].blocked || diodes[coil] == Conduction::blocked; }
  bool operator==(const Switches&) const = default;
};

/// All that is known of a run at one time.
struct Instant {
  double time = 0;
  Eigen::VectorXd z;
  FieldSample field;
  Eigen::VectorXd speeds;
  Eigen::VectorXd supplies;    // each coil's source's voltage, with its capacitor's; or that of its bridge's DC side
  Eigen::VectorXd voltages;    // what that applies across the coil while it conducts; in a star, at its terminal
  Eigen::VectorXd net_forces;  // all but the stops'
  ImplicitSystem::Values values;
};

/// A step's start and its stages.
using StepNodes = std::array<Instant, Radau::nodes>;

/// Where a run stands: the plant's unknowns and its state.
struct RunState {
  double time = 0;
  Eigen::VectorXd z, y;
};

}  // namespace emnet
