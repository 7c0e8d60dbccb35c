#include "formats/tables/reference.hpp"

#include "formats/tables/column_map.hpp"
#include "networks/factory/make_solver.hpp"

namespace emnet {
namespace {

Table with_header(const TableFile& table) {
  TableOptions options = table.options;
  options.has_header = true;
  return Table(table.file, options);
}

}  // namespace

Table read_reference(const TableFile& table, const std::shared_ptr<const Model>& model, const Points& points,
                     const SolveOptions& options, Warnings& warnings) {
  std::vector<Setting> settings;
  points.without_axes().settings_at(0, settings);
  SolveOptions with_h = options;
  with_h.read.insert(with_h.read.end(), {"probes.*.h", "probes.*.h_x", "probes.*.h_y"});
  const auto layout = make_solver(model, with_h)->layout_at(settings);
  return map_columns(with_header(table), table.maps, *model, layout.get(), warnings);
}

Table read_points(const TableFile& table, const Model& model, Warnings& warnings) {
  return map_columns(with_header(table), table.maps, model, nullptr, warnings);
}

}  // namespace emnet
