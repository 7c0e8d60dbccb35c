#pragma once

#include <span>
#include <vector>

#include "base/core/error.hpp"
#include "studies/transient/source.hpp"

namespace emnet {

/// Between a source and its coil. A freewheeling diode lies across the coil, and comes with a second one in series.
enum class Diode { none, series, freewheeling };

/// Which of a coil's ideal diodes conduct. `forward` carries a positive current, and stands for a coil without diodes.
enum class Conduction { forward, reverse, freewheeling, blocked };

/// What the diodes see of one coil at one instant.
struct DiodeReading {
  double current = 0, current_margin = 0;  // a current counts as reversed only beyond the margin
  double voltage = 0,
         voltage_margin = 0;  // across the coil and its resistance; the margin is infinite if it is unknown
  double supply = 0;          // the source's voltage with the capacitor's, or that of a bridge's DC side
  double supply_current = 0;  // what the source would give at 0 V across the coil
};

/// The conduction that the reading calls for.
Conduction react(Diode diode, Conduction now, const DiodeReading& reading);

/// A full-wave rectifier on one coil or on a star. Its DC side is a battery in series with a resistance.
struct DiodeBridge {
  std::vector<int> coils;
  Source voltage;
  double resistance = 0;  // ohm
  Location where;

  /// The voltage at a coil's terminal for each volt of the DC side, and likewise the DC current for each of its
  /// amperes, negated. A star's terminals are measured from the middle of the DC side.
  double ratio(Conduction conduction) const;

  /// Sets the conduction that the readings call for. Both lists have an entry for each coil of the model.
  void react(std::span<const DiodeReading> readings, std::span<Conduction> conduction) const;

  /// Blocks the rest of a star in which a current has no way back.
  void block_dead_ends(std::span<Conduction> conduction) const;
};

}  // namespace emnet
