#pragma once

#include <string>

#include "networks/lumped/network_solver.hpp"

namespace emnet {

inline constexpr double spice_amperes_per_weber = 1e6;

/// The resistor of a linear branch whose permeance is not 0.
inline double spice_resistance(const Branch& branch) { return 1 / (branch.permeance.value * spice_amperes_per_weber); }

/// The prepared solver's circuit as a netlist for ngspice, in which 1 V is 1 A of MMF and 1 A is 1 uWb.
///
/// Circuit branch k has the resistor `Rk` if it is linear and the source `Bk` if it saturates. The flux of a named or
/// driven branch is the current of `Vk`, and coil c's current is the voltage of `Vcoilc`. Users' names stand only in
/// comments.
std::string spice_netlist(const Model& model, const NetworkSolver& solver);

}  // namespace emnet
