#pragma once

#include <span>
#include <string>

/// ngspice's shared library, which holds one circuit for the whole process. Its errors are thrown.
namespace emnet::benchmarks::ngspice {

/// Replaces the circuit.
void load(const std::string& netlist);

void run(std::string command);

/// A vector of the last analysis, which lasts until the next command.
std::span<const double> result(std::string name);

}  // namespace emnet::benchmarks::ngspice
