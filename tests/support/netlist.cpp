#include "support/netlist.hpp"

#include <sstream>

#include "base/core/text.hpp"
#include "support/checks.hpp"
#include "support/project.hpp"
#include "support/scratch.hpp"

namespace emnet::test {

std::map<std::string, double> ngspice_fluxes(const std::string& netlist) {
  const Scratch scratch;
  const Outcome outcome = scratch.run(ngspice_program(), {"-b", "-n", scratch.write("network.cir", netlist)});
  INFO(outcome.err);
  REQUIRE(outcome.status == 0);

  std::map<std::string, double> amperes;
  for (const std::string& line : split(outcome.out, '\n')) {
    std::string source;
    double value = 0;
    if (std::istringstream(line) >> source >> value && source.ends_with("#branch")) amperes[source] = value;
  }

  // A comment names each branch, and the first voltage source after it senses its flux.
  constexpr std::string_view comment = "* branch \"";
  std::map<std::string, double> fluxes;
  std::string name;
  for (const std::string& line : split(netlist, '\n')) {
    if (line.starts_with(comment)) name = line.substr(comment.size(), line.size() - comment.size() - 1);
    if (!line.starts_with('V') || name.empty()) continue;
    fluxes["branches." + name + ".flux"] += 1e-6 * amperes.at(lowercase(line.substr(0, line.find(' '))) + "#branch");
    name.clear();
  }
  return fluxes;
}

}  // namespace emnet::test
