#pragma once

#include <string_view>

#include "studies/transient/simulation.hpp"

namespace emnet {

/// The source that a caller may set between the steps of a run: `sources.COIL.voltage`, `sources.COIL.current`,
/// `motion.NAME.load`, `motion.NAME.speed` or `signals.NAME`. Throws an InputError if the simulation has no such input.
Source& input_named(Simulation& simulation, std::string_view name);

/// As in a simulation's columns, or empty where that does not tell.
std::string unit_of_column(const Simulation& simulation, const std::string& name);

}  // namespace emnet
