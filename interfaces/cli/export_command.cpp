#include "base/core/text.hpp"
#include "formats/spice/spice.hpp"
#include "formats/vtk/vtk.hpp"
#include "interfaces/cli/commands.hpp"
#include "interfaces/cli/opened.hpp"
#include "networks/fem2d/drawing_solver.hpp"

namespace emnet {

ExitStatus run_export_spice(const Arguments& arguments) {
  const Opened opened(arguments);
  if (const YamlNode* geometry = opened.model->root().find("geometry")) {
    geometry->fail("only a typed 'network' can be written as a netlist");
  }
  NetworkSolver solver(opened.model, arguments.options);
  warn_all(solver.prepare(opened.settings).warnings);
  write_whole(spice_netlist(*opened.model, solver), arguments.output);
  return done;
}

ExitStatus run_export_vtk(const Arguments& arguments) {
  const Opened opened(arguments);
  if (const YamlNode* network = opened.model->root().find("network")) {
    network->fail("a typed network has no cells to write for ParaView; 'emnet draw --field' shows its graph");
  }
  const bool as_xml = lowercase(arguments.output).ends_with(".vtu");
  if (!as_xml && is_replaceable(arguments.output) && !lowercase(arguments.output).ends_with(".vtk")) {
    throw InputError(fmt::format("-o {}: ParaView goes by the extension; name it .vtu or .vtk", arguments.output));
  }
  SolveOptions options = arguments.options;
  options.for_picture = true;
  DrawingSolver solver(opened.model, options);
  const Results& results = solver.solve(opened.settings);
  warn_all(results.warnings);
  if (results.convergence.converged) write_whole(field_as_vtk(solver.generated(), as_xml), arguments.output);
  if (results.failure.empty()) return done;
  fmt::print(stderr, "error: {}\n", results.failure);
  return not_done;
}

}  // namespace emnet
