#pragma once

#include "report.hpp"

namespace emnet::benchmarks {

// Each throws if a result is wrong, so that no time is ever reported for one.

/// A warm point of the paper's BSRM by Newton, SOR and ngspice.
void time_points(Report& report);

/// A sweep on two threads against one.
void time_threads(Report& report);

/// Loading and solving a grid of 100,000 branches against one of 10,000.
void time_grids(Report& report);

/// The lumped levitation magnet with its controllers, against real time.
void time_dynamics(Report& report);

/// A warm solve through the Python package against one through the C++ interface.
void time_python(Report& report);

/// An exported FMU against real time.
void time_fmu(Report& report);

}  // namespace emnet::benchmarks
