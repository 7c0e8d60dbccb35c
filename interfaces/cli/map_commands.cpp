#include "interfaces/cli/map_commands.hpp"

#include <fmt/core.h>

#include <set>

#include "base/core/text.hpp"
#include "formats/fmu/fmu_archive.hpp"
#include "formats/tables/lookup_table.hpp"
#include "interfaces/cli/opened.hpp"
#include "interfaces/cli/progress_line.hpp"
#include "networks/format/result_text.hpp"

namespace emnet {
namespace {

/// Runs `write` on the model and grid of the command line, with progress, and warnings given once.
ExitStatus with_study(const Arguments& arguments, const std::function<void(MapStudy&, const Grid&)>& write) {
  const Opened opened(arguments);
  const Grid grid = Grid::from_options(opened.model->parameters(), arguments.vary);
  Opened(opened).vary(arguments.vary);  // which checks their units
  ProgressLine progress(grid.size());
  std::set<std::string> warned;
  MapStudy study{opened.model, arguments.options, opened.points, arguments.threads};
  study.warn = [&](const std::string& warning) {
    progress.clear();
    if (warned.insert(warning).second) warn(warning);
  };
  study.progress = [&](size_t points_done) {
    points_done < grid.size() ? progress.show(points_done) : progress.clear();
  };
  try {
    write(study, grid);
    return done;
  } catch (const MapFailure& failure) {
    progress.clear();
    fmt::print(stderr, "error: {}\n", failure.what());
    return not_done;
  }
}

std::string errors_table(const MapStudy& study, const Ports& ports, const MapErrors& errors) {
  const double limit = 0.01 + (study.model->is_drawn() ? study.options.accuracy : 0);
  std::vector<std::vector<std::string>> rows{{"output", fmt::format("worst error at {} other points", errors.points)}};
  for (size_t axis = 0; axis < ports.size(); ++axis) {
    const std::string name = joined(ports[axis].slope, ".");
    const std::string error = fmt::format("{:.2f}%", 100 * errors.worst[axis]);
    rows.push_back({name, error});
    if (errors.worst[axis] > limit) {
      study.warn(fmt::format("the map's {} is up to {} from the model's; take smaller steps", name, error));
    }
  }
  return aligned(rows);
}

}  // namespace

ExitStatus run_export_table(const Arguments& arguments) {
  return with_study(arguments, [&](MapStudy& study, const Grid& grid) {
    std::optional<MatWriter> mat;
    if (lowercase(arguments.output).ends_with(".mat")) mat.emplace();
    if (study.options.only.empty()) study.want_linkages_and_forces();
    if (study.options.only.empty()) throw InputError("the model has no coil and no body; name the results with --only");
    Output output(arguments.output);
    const ResultColumns results = study.solve(grid);
    output.write(mat ? table_as_mat(*mat, study, grid, results) : table_as_csv(grid, results));
    output.commit();
  });
}

ExitStatus run_export_fmu(const Arguments& arguments, const std::vector<std::string>& periodic) {
  if (arguments.output.empty()) throw InputError("--to fmu writes an archive; name it with -o, as in -o model.fmu");
  return with_study(arguments, [&](MapStudy& study, const Grid& grid) {
    const Ports ports(study, grid, periodic);
    for (size_t c = 0; c < ports.coil_count(); ++c) {
      if (ports[c].resistance > 0) continue;
      study.warn(fmt::format("coil '{}' has no resistance; give it one in the model or where the FMU runs",
                             ports[c].slope[1]));
    }
    Output output(arguments.output);
    const CoenergyMap map(study, ports);
    const std::string errors = errors_table(study, ports, map.measure_errors());
    output.write(fmu_archive(study.model->name(), map));
    output.commit();
    write_whole(fmt::format("wrote {}: {} points, with a binary for {}\n\n{}", arguments.output, grid.size(),
                            fmu_platform(), errors));
  });
}

}  // namespace emnet
