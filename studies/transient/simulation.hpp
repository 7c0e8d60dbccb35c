#pragma once

#include <limits>
#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "networks/format/model.hpp"
#include "studies/transient/diodes.hpp"
#include "studies/transient/half_bridge.hpp"
#include "studies/transient/pid.hpp"

namespace emnet {

/// What sets one coil's current.
struct Feed {
  enum class Kind {
    formula,   // the model's own
    current,   // `source`
    voltage,   // `source`, across the coil and any capacitor and diode
    terminal,  // `source`, at the coil's terminal of a star or delta
    bridge,    // a half-bridge
    rectified  // a diode bridge
  };

  Kind kind = Kind::formula;
  Source source;
  HalfBridge bridge;
  Diode diode = Diode::none;
  double resistance = 0;  // ohm

  bool imposes_current() const { return kind == Kind::formula || kind == Kind::current; }
};

/// In series with a coil that is fed by voltage. A positive voltage drives a positive current.
struct Capacitor {
  int coil;
  double capacitance, initial_voltage;  // F, V
};

/// A closed path through one coil, whose current is the loop's. Its flux linkage is a state of the run.
struct Loop {
  static constexpr int none = -1;

  int coil;
  int return_coil = none;      // of a star
  int return_terminal = none;  // the coil at whose terminal the path ends, in a star or delta
};

/// A parameter that moves bodies. All is SI: metres and newtons, or radians and newton metres.
struct Motion {
  std::string name;
  int parameter = 0;
  bool turns = false;
  double unit = 1;     // the parameter's
  double start = 0;    // the position at time 0
  double length = 0;   // a distance over which the field may change much
  Source given_speed;  // or else it is free, with what follows
  double mass = 0;     // or inertia
  double initial_speed = 0, damping = 0, stiffness = 0, rest = 0, gravity = 0;
  Source load;
  double low = -std::numeric_limits<double>::infinity();
  double high = std::numeric_limits<double>::infinity();

  bool is_free() const { return !given_speed.given(); }

  /// Of the spring, the damper and gravity.
  double own_force(double position, double speed) const {
    return mass * gravity - stiffness * (position - rest) - damping * speed;
  }

  /// Kinetic and potential.
  double energy(double position, double speed) const {
    return mass * (speed * speed / 2 - gravity * position) + stiffness * (position - rest) * (position - rest) / 2;
  }
};

struct Signal {
  std::string name;
  Source source;
  std::optional<Pid> pid;  // in place of the source
};

/// Where the values that a source may name stand. The model's parameters come first.
struct VariableIndices {
  int time = 0, speeds = 0, currents = 0, linkages = 0, signals = 0, count = 0;
};

/// A model's `simulation`, with its constants worked out for one set of parameters.
struct Simulation {
  std::shared_ptr<const Model> model;
  std::vector<Setting> settings;
  double duration = 0;  // s
  std::optional<double> interval, tolerance;
  std::vector<Feed> feeds;  // one for each coil
  std::vector<double> initial_currents;
  std::vector<Loop> loops;              // each coil of a diode bridge has one, whose return depends on the diodes
  std::vector<std::vector<int>> stars;  // their coils
  std::vector<Capacitor> capacitors;
  std::vector<DiodeBridge> diode_bridges;
  std::vector<Motion> motions;
  std::vector<Signal> signals;
  std::vector<double> corners;  // the times at which tables have rows, in order
  Warnings warnings;            // about those tables

  VariableIndices variables;

  /// The variables that have a source, each after those that it names: first those that need nothing of the coils.
  std::vector<int> before_coils, after_coils;

  /// Two times that differ by less than this are one.
  double instant() const { return 1e-13 * duration; }

  /// That of a given speed or a signal; null for any other variable.
  const Source* source_of(int variable) const {
    if (variable >= variables.signals) {
      const Signal& signal = signals[variable - variables.signals];
      return signal.pid ? nullptr : &signal.source;
    }
    if (variable < variables.speeds || variable >= variables.currents) return nullptr;
    const Motion& motion = motions[variable - variables.speeds];
    return motion.is_free() ? nullptr : &motion.given_speed;
  }
};

/// Whether the parameters are those of `start`, or those of the model as it is written.
enum class Posture { at_start, as_written };

bool has_simulation(const Model& model);

/// `settings` win over `start`, and `duration` over the model's.
/// Throws a located InputError for whatever is wrong, or if there is no such section.
Simulation read_simulation(std::shared_ptr<const Model> model, std::vector<Setting> settings,
                           Posture posture = Posture::at_start, std::optional<double> duration = {});

}  // namespace emnet
