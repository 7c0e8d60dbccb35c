#include "formats/svg/picture.hpp"

#include <fmt/core.h>

#include "base/core/text.hpp"
#include "formats/svg/drawing_picture.hpp"
#include "formats/svg/network_picture.hpp"
#include "formats/svg/solid_picture.hpp"
#include "networks/factory/make_solver.hpp"
#include "networks/field/field_view.hpp"

namespace emnet {
namespace {

/// Returns whether there is a solution to show.
bool solve_for_layers(ModelSolver& solver, std::span<const Setting> settings, const Layers& layers, Picture& picture) {
  const Results& results = layers.any() ? solver.solve(settings) : solver.prepare(settings);
  picture.warnings = results.warnings;
  picture.error = results.failure;
  return layers.any() && results.convergence.converged;
}

Heading heading_of(const Model& model, std::span<const Setting> settings, const std::string& summary,
                   const Picture& picture) {
  std::vector<std::string> parts;
  parts.reserve(settings.size() + 1);
  for (const Setting& setting : settings)
    parts.push_back(fmt::format("{} = {:g}", model.parameters().names()[setting.parameter], setting.value));
  if (!summary.empty()) parts.push_back(summary);
  return {model.name(), joined(parts, "; "), picture.error};
}

std::vector<Probe> readable_probes(const ProbeReader& reader, std::span<const Dual> parameters) {
  try {
    return reader.read(parameters);
  } catch (const InputError&) {
    return {};  // the solver has reported this, or an earlier fault
  }
}

Picture draw_geometry(const std::shared_ptr<const Model>& model, std::span<const Setting> settings,
                      const Layers& layers, const SolveOptions& options) {
  Picture picture;
  const std::unique_ptr<ModelSolver> solver = make_mesh_solver(model, options);
  bool solved = false;
  std::exception_ptr refusal;
  try {
    solved = solve_for_layers(*solver, settings, layers, picture);
  } catch (const InputError& error) {
    picture.error = error.what();
    picture.bad_input = true;
    refusal = std::current_exception();
  }
  std::vector<Dual> parameters;
  model->parameters().evaluate(settings, {}, parameters);
  const DrawingReader reader(*model, parameters, DrawingReader::Faults::pass_over);
  const Box& box = reader.drawing().box;
  if (picture.bad_input && !(box.x.width() + box.y.width() > 1e-12)) std::rethrow_exception(refusal);
  const ProbeReader probe_reader(*model, options.probes);
  const std::vector<Probe> probes = readable_probes(probe_reader, parameters);
  const std::unique_ptr<const FieldView> solution = solved ? solver->field() : nullptr;
  const DrawingScene scene{*model, reader, probes, solution.get(), picture.bad_input};
  picture.svg = drawing_picture(scene, layers, heading_of(*model, settings, solved ? solver->summary() : "", picture));
  return picture;
}

Picture draw_solid(const std::shared_ptr<const Model>& model, std::span<const Setting> settings, const Layers& layers,
                   const SolveOptions& options) {
  if (layers.cells || layers.flux_lines) model->refuse_solid(layers.cells ? "--cells" : "--flux-lines");
  Picture picture;
  const std::unique_ptr<ModelSolver> solver = make_mesh_solver(model, options);
  const bool solved = solve_for_layers(*solver, settings, layers, picture);
  std::vector<Dual> parameters;
  model->parameters().evaluate(settings, {}, parameters);
  picture.svg = solid_picture(*model, DrawingReader(*model, parameters).materials(), *solver->solid_view(), solved,
                              heading_of(*model, settings, solved ? solver->summary() : "", picture));
  return picture;
}

Picture draw_network(const std::shared_ptr<const Model>& model, std::span<const Setting> settings, const Layers& layers,
                     const SolveOptions& options) {
  Picture picture;
  NetworkSolver solver(model, options);
  const bool solved = solve_for_layers(solver, settings, layers, picture);
  picture.svg = network_picture(*model, solver, solved, heading_of(*model, settings, solver.summary(), picture));
  return picture;
}

}  // namespace

Picture draw_model(const std::shared_ptr<const Model>& model, std::span<const Setting> settings, const Layers& layers,
                   SolveOptions options) {
  options.only = {"coenergy", "coils.*.flux_linkage", "bodies"};  // which spares the inductances
  options.for_picture = layers.field;
  return (model->is_solid()   ? draw_solid
          : model->is_drawn() ? draw_geometry
                              : draw_network)(model, settings, layers, options);
}

std::string error_picture(const std::string& title, const std::string& error) {
  Page page{{title, "", error}, {900, 0}};
  const std::vector<std::string> lines = split(error, '\n');
  for (size_t k = 1; k < std::min<size_t>(lines.size(), 6); ++k) {  // the source line and its caret
    page.plot_size.y += 18;
    page.plot += svg::text({0, page.plot_size.y - 9}, lines[k], svg::Anchor::start,
                           svg::filled(svg::ink) + R"( font-family="monospace" xml:space="preserve")");
  }
  return page.svg();
}

}  // namespace emnet
