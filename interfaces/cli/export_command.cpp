#include "formats/export/export.hpp"
#include "formats/fmu/fmu_archive.hpp"
#include "interfaces/cli/fem_commands.hpp"
#include "interfaces/cli/opened.hpp"
#include "interfaces/cli/progress_line.hpp"
#include "interfaces/cli/verdict.hpp"
#include "networks/format/result_text.hpp"

namespace emnet {
namespace {

std::string map_errors_table(const Exported& exported) {
  std::vector<std::vector<std::string>> rows{
      {"output", fmt::format("worst error at {} other points", exported.checked_points)}};
  for (const auto& [output, worst] : exported.map_errors) rows.push_back({output, percent(worst)});
  return aligned(rows);
}

}  // namespace

ExitStatus run_export(const Arguments& arguments, const FemArguments& fem) {
  Opened opened(arguments);
  opened.vary(arguments.vary);
  ProgressLine progress(opened.points.size());
  ExportPlan plan{opened.model,      arguments.options, opened.points, arguments.output,
                  arguments.threads, mesh_size_of(fem), fem.periodic};
  plan.warn = [&](const std::string& warning) {
    progress.clear();
    warn(warning);
  };
  plan.progress = [&](size_t points_done, size_t all) {
    points_done < all ? progress.show(points_done) : progress.clear();
  };
  const ExportFormat format = export_format_named(fem.format);
  const Exported exported = export_model(format, plan);
  progress.clear();
  if (format == ExportFormat::fmu && exported.is_written) {
    write_whole(fmt::format("wrote {}: {} points, with a binary for {}\n\n{}", arguments.output, opened.points.size(),
                            fmu_platform(), map_errors_table(exported)));
  }
  return status_after(exported.failure);
}

}  // namespace emnet
