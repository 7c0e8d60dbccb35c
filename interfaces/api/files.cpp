#include "emnet/files.hpp"

#include "base/core/text.hpp"
#include "base/io/output.hpp"
#include "formats/export/export.hpp"
#include "formats/html/report.hpp"
#include "interfaces/api/reference.hpp"
#include "interfaces/api/tables.hpp"
#include "interfaces/api/watched.hpp"

namespace emnet_v1 {
namespace {

using detail::Access;

struct ReportState : detail::OutcomeState {
  std::string html;
};

struct ExportedState : detail::OutcomeState {
  std::vector<std::pair<std::string, double>> map_errors;
};

/// To the inner code an empty path is standard output, and the library never prints.
const std::filesystem::path& named(const std::filesystem::path& path) {
  if (path.empty()) throw Error("the path to write to is empty");
  return path;
}

Report report_with(const Model& model, const Reference* reference, const Points& points,
                   const detail::OptionsState& options) {
  const inner::Points all = detail::whole_points(Access::state(model), points);
  if (all.varied_names().size() != Access::state(points).axes.size())
    throw Error("each axis of a report has one parameter");
  if (options.solve.method == inner::Method::analytic) throw Error("method analytic gives no field to show");
  inner::ReportPlan plan{Access::pointer(model),    options.solve,  all, std::nullopt,
                         options.report_simulation, options.threads};
  inner::Warnings warnings;
  if (reference != nullptr)
    plan.reference = inner::read_reference(Access::state(*reference), plan.model, all, plan.options, warnings);
  ReportState state;
  state.warn_all(warnings);
  detail::run_watched(options, all.size(), [&](const auto& solve, const auto& progress) {
    plan.options = solve;
    plan.options.only.clear();  // the page shows all results
    plan.progress = progress;
    const inner::Report made = inner::make_report(plan);
    state.html = inner::report_page(made);
    state.warn_all(made.warnings);
    state.finish(inner::joined(made.failures, "\n"));
  });
  return detail::publish<Report>(std::move(state));
}

inner::ExportFormat inner_format(Format format) {
  switch (format) {
    case Format::spice:
      return inner::ExportFormat::spice;
    case Format::getdp:
      return inner::ExportFormat::getdp;
    case Format::vtk:
      return inner::ExportFormat::vtk;
    case Format::table:
      return inner::ExportFormat::table;
    case Format::fmu:
      return inner::ExportFormat::fmu;
    case Format::ngsolve:
      return inner::ExportFormat::ngsolve;
  }
  throw Error("there is no format " + std::to_string(static_cast<int>(format)));
}

}  // namespace

const std::string& Report::html() const { return detail::state_as<ReportState>(*this).html; }

const std::vector<std::pair<std::string, double>>& Exported::map_errors() const {
  return detail::state_as<ExportedState>(*this).map_errors;
}

Report report(const Model& model, const Points& points, const Options& options) {
  return detail::with_public_errors([&] { return report_with(model, nullptr, points, Access::state(options)); });
}

Report report(const Model& model, const Reference& reference, const Points& points, const Options& options) {
  return detail::with_public_errors([&] { return report_with(model, &reference, points, Access::state(options)); });
}

Exported export_model(const Model& model, Format format, const std::filesystem::path& path, const Points& points,
                      const Options& options) {
  return detail::with_public_errors([&] {
    const detail::OptionsState& given = Access::state(options);
    const inner::Points all = detail::whole_points(Access::state(model), points);
    ExportedState state;
    detail::run_watched(given, all.size(), [&](const auto& solve, const auto& progress) {
      const auto warn = [&](const std::string& warning) { state.warn(warning); };
      const inner::Exported exported =
          inner::export_model(inner_format(format), {Access::pointer(model), solve, all, named(path), given.threads,
                                                     given.mesh_size, given.periodic, warn, progress});
      for (const auto& [output, worst] : exported.map_errors) state.map_errors.emplace_back(output, worst);
      state.finish(exported.failure, exported.is_written ? Status::inaccurate : Status::not_converged);
    });
    return detail::publish<Exported>(std::move(state));
  });
}

void write_file(const std::filesystem::path& path, std::string_view text) {
  detail::with_public_errors([&] { inner::write_whole(text, named(path)); });
}

}  // namespace emnet_v1
