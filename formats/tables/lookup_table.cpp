#include "formats/tables/lookup_table.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "base/core/text.hpp"
#include "base/io/cell_text.hpp"
#include "formats/tables/identifiers.hpp"
#include "networks/format/result_text.hpp"

namespace emnet {

std::string table_as_csv(const Grid& grid, const ResultColumns& results) {
  std::string csv;
  for (const GridAxis& axis : grid.axes) csv += csv_cell(axis.parameter) + ',';
  for (const ResultName& name : results.names) csv += csv_cell(name.path()) + ',';
  csv.back() = '\n';
  const auto append_cell = [&](double value) {
    append_number(csv, value);
    csv += ',';
  };
  for (size_t node = 0; node < grid.size(); ++node) {
    for (size_t axis = 0; axis < grid.axes.size(); ++axis) append_cell(grid.value(node, axis));
    for (const std::vector<double>& column : results.values) append_cell(column[node]);
    csv.back() = '\n';
  }
  return csv;
}

std::string table_as_mat(const MatWriter& writer, const MapStudy& study, const Grid& grid,
                         const ResultColumns& results) {
  std::vector<MatWriter::Array> arrays;
  std::vector<std::string> paths;
  std::vector<size_t> shape;
  for (const auto& [parameter, values] : grid.axes) {
    arrays.push_back({parameter,
                      study.model->unit_of_parameter(study.model->parameters().index_of(parameter)),
                      {1, values.size()},
                      values});
    paths.push_back(parameter);
    shape.push_back(values.size());
  }
  if (shape.size() == 1) shape.insert(shape.begin(), 1);
  for (size_t k = 0; k < results.names.size(); ++k) {
    const ResultName& name = results.names[k];
    arrays.push_back({joined(name.parts, "_"), std::string(name.unit), shape, results.values[k]});
    paths.push_back(name.path());
  }

  const std::vector<std::string> names = distinct_identifiers(paths, {"units", "dimensions"});
  for (size_t k = 0; k < arrays.size(); ++k) {
    if (names[k] != arrays[k].name) study.warn(fmt::format("'{}' is named {} in the .mat file", paths[k], names[k]));
    arrays[k].name = names[k];
  }
  return writer.write(arrays, {names.begin(), names.begin() + std::ssize(grid.axes)});
}

}  // namespace emnet
