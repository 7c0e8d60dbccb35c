#pragma once

#include "networks/description/table.hpp"

namespace emnet::description {

struct Lookup {
  Table table;
  Value over;  // the table's argument; time by default
};
template <>
inline constexpr auto keys_of<Lookup> = key_table("a table", key("table", &Lookup::table), key("over", &Lookup::over));

/// What changes during a run: an expression of its variables, or a table.
using Waveform = std::variant<Value, Lookup>;

struct Pid {
  Waveform error;
  Value kp, ki, kd;
  Value frequency;  // Hz
  Value filter;     // s
  Waveform offset;
  Pair limits;
};
template <>
inline constexpr auto keys_of<Pid> = key_table("'pid'", key("error", &Pid::error), key("kp", &Pid::kp),
                                               key("ki", &Pid::ki), key("kd", &Pid::kd),
                                               key("frequency", &Pid::frequency), key("filter", &Pid::filter),
                                               key("offset", &Pid::offset), key("limits", &Pid::limits));

/// A controller, or a table as in a Lookup.
struct SignalBlock {
  std::optional<Pid> pid;
  Table table;
  Value over;
};
template <>
inline constexpr auto keys_of<SignalBlock> = key_table("a signal", key("pid", &SignalBlock::pid),
                                                       key("table", &SignalBlock::table),
                                                       key("over", &SignalBlock::over));

using Signal = std::variant<Value, SignalBlock>;

struct HalfBridge {
  Value supply;  // V
  Waveform enable, current;
  Value band;  // A
  Waveform duty;
  Value frequency;  // Hz
  Value chopping;   // hard or soft
};
template <>
inline constexpr auto keys_of<HalfBridge> = key_table("'half_bridge'", key("supply", &HalfBridge::supply),
                                                      key("enable", &HalfBridge::enable),
                                                      key("current", &HalfBridge::current),
                                                      key("band", &HalfBridge::band), key("duty", &HalfBridge::duty),
                                                      key("frequency", &HalfBridge::frequency),
                                                      key("chopping", &HalfBridge::chopping));

struct Capacitor {
  Value capacitance, initial_voltage;
};
template <>
inline constexpr auto keys_of<Capacitor> = key_table("'capacitor'", key("capacitance", &Capacitor::capacitance),
                                                     key("initial_voltage", &Capacitor::initial_voltage));

struct DiodeBridge {
  Waveform voltage;
  Value resistance;
};
template <>
inline constexpr auto keys_of<DiodeBridge> = key_table("'diode_bridge'", key("voltage", &DiodeBridge::voltage),
                                                       key("resistance", &DiodeBridge::resistance));

/// What drives one coil, or the phases of a star or a delta.
struct Source {
  Value coil;
  std::optional<std::variant<Named<Waveform>, List>> star;  // each coil's voltage, or the coils of a diode bridge
  std::optional<Named<Waveform>> delta;
  Waveform voltage, current;
  std::optional<HalfBridge> half_bridge;
  std::optional<Capacitor> capacitor;
  Value diode;  // series or freewheeling
  std::optional<DiodeBridge> diode_bridge;
};
template <>
inline constexpr auto keys_of<Source> = key_table("a source", key("coil", &Source::coil), key("star", &Source::star),
                                                  key("delta", &Source::delta), key("voltage", &Source::voltage),
                                                  key("current", &Source::current),
                                                  key("half_bridge", &Source::half_bridge),
                                                  key("capacitor", &Source::capacitor), key("diode", &Source::diode),
                                                  key("diode_bridge", &Source::diode_bridge));

struct Spring {
  Value stiffness, rest;
};
template <>
inline constexpr auto keys_of<Spring> = key_table("'spring'", key("stiffness", &Spring::stiffness),
                                                  key("rest", &Spring::rest));

/// How a parameter moves: freely, with `mass` or `inertia`, or at a given `speed`.
struct Motion {
  Value mass, inertia;
  Waveform speed;
  Value initial_speed;
  std::optional<Spring> spring;
  Value damping;
  Waveform load;
  Value gravity;
  Pair stops;
};
template <>
inline constexpr auto keys_of<Motion> = key_table("a motion", key("mass", &Motion::mass),
                                                  key("inertia", &Motion::inertia), key("speed", &Motion::speed),
                                                  key("initial_speed", &Motion::initial_speed),
                                                  key("spring", &Motion::spring), key("damping", &Motion::damping),
                                                  key("load", &Motion::load), key("gravity", &Motion::gravity),
                                                  key("stops", &Motion::stops));

struct Simulation {
  Value duration, interval;  // s
  Value tolerance;
  Named<Value> start;  // by parameter
  Named<Signal> signals;
  std::vector<Source> sources;
  Named<Motion> motion;  // by parameter
};
template <>
inline constexpr auto keys_of<Simulation> = key_table(
    "'simulation'", key("duration", &Simulation::duration), key("interval", &Simulation::interval),
    key("tolerance", &Simulation::tolerance), key("start", &Simulation::start), key("signals", &Simulation::signals),
    key("sources", &Simulation::sources), key("motion", &Simulation::motion));

}  // namespace emnet::description
