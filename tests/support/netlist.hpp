#pragma once

#include <map>
#include <string>

namespace emnet::test {

/// Runs ngspice on an exported netlist, and returns its flux for each named branch as "branches.NAME.flux", in Wb.
std::map<std::string, double> ngspice_fluxes(const std::string& netlist);

}  // namespace emnet::test
