#include "studies/maps/grid.hpp"

#include <fmt/core.h>

#include <algorithm>

namespace emnet {

Grid Grid::of(const Points& points) {
  const std::vector<std::string> names = points.varied_names();
  if (names.empty() || names.size() > 4) throw InputError("a map needs from one to four --vary options");
  if (points.size() > 4'000'000) {
    throw InputError(fmt::format("a map may have 4 million points, and this has {}", points.size()));
  }
  std::vector<std::vector<double>> axes = points.axis_values();
  if (axes.size() != names.size()) throw InputError("each axis of a map has one parameter");

  Grid grid;
  for (size_t k = 0; k < axes.size(); ++k) {
    GridAxis& axis = grid.axes.emplace_back(GridAxis{names[k], std::move(axes[k])});
    for (double& value : axis.values) value += 0.0;  // no -0
    std::ranges::sort(axis.values);
    if (axis.values.size() < 2) {
      throw InputError(fmt::format("--vary {}: an axis needs two values; for one, use --set", names[k]));
    }
    if (const auto twice = std::ranges::adjacent_find(axis.values); twice != axis.values.end()) {
      throw InputError(fmt::format("--vary {}: {} is there twice", names[k], *twice));
    }
  }
  return grid;
}

std::vector<size_t> Grid::line_starts(size_t axis) const {
  std::vector<size_t> starts;
  for (size_t block = 0; block < size(); block += stride(axis + 1)) {
    for (size_t k = 0; k < stride(axis); ++k) starts.push_back(block + k);
  }
  return starts;
}

}  // namespace emnet
