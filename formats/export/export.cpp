#include "formats/export/export.hpp"

#include <fmt/core.h>

#include <set>

#include "base/core/text.hpp"
#include "base/io/output.hpp"
#include "formats/fmu/fmu_archive.hpp"
#include "formats/getdp/getdp.hpp"
#include "formats/ngsolve/ngsolve.hpp"
#include "formats/spice/spice.hpp"
#include "formats/tables/lookup_table.hpp"
#include "formats/vtk/vtk.hpp"
#include "networks/factory/make_solver.hpp"
#include "networks/field/field_view.hpp"
#include "studies/field/field_at_points.hpp"

namespace emnet {
namespace {

std::vector<Setting> single_point(const ExportPlan& plan) {
  if (!plan.points.varied_names().empty())
    throw InputError("this format holds one point; only a table or an FMU varies");
  std::vector<Setting> settings;
  plan.points.settings_at(0, settings);
  return settings;
}

bool has_extension(const ExportPlan& plan, std::string_view extension) {
  return lowercase(plan.path.string()).ends_with(extension);
}

Exported export_spice(const ExportPlan& plan) {
  if (const YamlNode* geometry = plan.model->root().find("geometry")) {
    geometry->fail("only a lumped 'network' can be written as a netlist");
  }
  NetworkSolver solver(plan.model, plan.options);
  std::ranges::for_each(solver.prepare(single_point(plan)).warnings, plan.warn);
  write_whole(spice_netlist(*plan.model, solver), plan.path);
  return {};
}

Exported export_getdp(const ExportPlan& plan) {
  if (plan.path.empty()) throw InputError("--to getdp writes two files; name a folder for them with -o");
  const GetdpProblem problem(*plan.model, single_point(plan), plan.mesh_size);
  std::ranges::for_each(problem.warnings, plan.warn);
  problem.write_to(plan.path);
  return {};
}

Exported export_ngsolve(const ExportPlan& plan) {
  if (plan.path.empty()) throw InputError("--to ngsolve writes several files; name a folder for them with -o");
  const NgsolveProblem problem(plan.model, plan.options, single_point(plan), plan.mesh_size);
  std::ranges::for_each(problem.warnings, plan.warn);
  problem.write_to(plan.path);
  return {};
}

Exported export_vtk(const ExportPlan& plan) {
  if (const YamlNode* network = plan.model->root().find("network")) {
    network->fail("a lumped network has no cells to write for ParaView; 'emnet draw --field' shows its graph");
  }
  if (!plan.model->is_solid()) require_mesh(*plan.model, plan.options);
  const bool as_xml = has_extension(plan, ".vtu");
  if (!as_xml && is_replaceable(plan.path) && !has_extension(plan, ".vtk")) {
    throw InputError(fmt::format("{}: ParaView goes by the extension; name it .vtu or .vtk", plan.path.string()));
  }
  SolveOptions options = plan.options;
  options.only.clear();
  const std::unique_ptr<ModelSolver> solver = make_picture_solver(plan.model, options);
  const Results& results = solver->solve(single_point(plan));
  std::ranges::for_each(results.warnings, plan.warn);
  if (results.convergence.converged) {
    write_whole(
        plan.model->is_solid() ? field_as_vtk(*solver->solid_view(), as_xml) : field_as_vtk(*solver->field(), as_xml),
        plan.path);
  }
  return {results.failure, results.convergence.converged};
}

MapStudy map_study_of(const ExportPlan& plan) {
  MapStudy study{plan.model, plan.options, plan.points.without_axes(), plan.threads, plan.warn};
  study.progress = [&plan](size_t done) { plan.progress(std::min(done, plan.points.size()), plan.points.size()); };
  return study;
}

Exported export_table(const ExportPlan& plan) {
  const Grid grid = Grid::of(plan.points);
  MapStudy study = map_study_of(plan);
  std::optional<MatWriter> mat;
  if (has_extension(plan, ".mat")) mat.emplace();
  if (study.options.only.empty()) study.want_linkages_and_forces();
  if (study.options.only.empty()) throw InputError("the model has no coil and no body; name the results with --only");
  Output output(plan.path);
  const ResultColumns results = study.solve(grid);
  output.write(mat ? table_as_mat(*mat, study, grid, results) : table_as_csv(grid, results));
  output.commit();
  return {};
}

Exported errors_of(const CoenergyMap& map, const ExportPlan& plan) {
  const MapErrors errors = map.measure_errors();
  const double limit = 0.01 + (plan.model->is_drawn() ? plan.options.accuracy : 0);
  Exported exported{.checked_points = errors.points};
  for (size_t axis = 0; axis < map.ports().size(); ++axis) {
    const std::string output = joined(map.ports()[axis].slope, ".");
    exported.map_errors.push_back({output, errors.worst[axis]});
    if (errors.worst[axis] <= limit) continue;
    plan.warn(fmt::format("the map's {} is up to {:.2f}% from the model's; take smaller steps", output,
                          100 * errors.worst[axis]));
  }
  return exported;
}

Exported export_fmu(const ExportPlan& plan) {
  if (plan.path.empty()) throw InputError("--to fmu writes an archive; name it with -o, as in -o model.fmu");
  MapStudy study = map_study_of(plan);
  study.options.only.clear();
  const Ports ports(study, Grid::of(plan.points), plan.periodic);
  for (size_t c = 0; c < ports.coil_count(); ++c) {
    if (ports[c].resistance > 0) continue;
    plan.warn(
        fmt::format("coil '{}' has no resistance; give it one in the model or where the FMU runs", ports[c].slope[1]));
  }
  Output output(plan.path);
  const CoenergyMap map(study, ports);
  Exported exported = errors_of(map, plan);
  output.write(fmu_archive(plan.model->name(), map));
  output.commit();
  return exported;
}

}  // namespace

ExportFormat export_format_named(std::string_view name) {
  const std::vector<std::string> names{"spice", "getdp", "vtk", "table", "fmu", "ngsolve"};
  const auto found = std::ranges::find(names, name);
  if (found == names.end()) throw InputError(unknown_name("format", name, names));
  return static_cast<ExportFormat>(found - names.begin());
}

Exported export_model(ExportFormat format, const ExportPlan& plan) {
  std::set<std::string> warned;
  ExportPlan quiet = plan;
  quiet.warn = [&](const std::string& warning) {
    if (warned.insert(warning).second) plan.warn(warning);
  };
  constexpr std::array writers{export_spice, export_getdp, export_vtk, export_table, export_fmu, export_ngsolve};
  try {
    return writers.at(static_cast<size_t>(format))(quiet);
  } catch (const MapFailure& failure) {
    return {failure.what(), false};
  }
}

}  // namespace emnet
