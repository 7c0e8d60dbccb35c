#include "studies/maps/grid.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "studies/sweep/points.hpp"

namespace emnet {

Grid Grid::from_options(const Parameters& parameters, const std::vector<std::string>& vary) {
  if (vary.empty() || vary.size() > 4) throw InputError("a map needs from one to four --vary options");
  Points all(parameters);
  for (const std::string& text : vary) all.vary(text);
  if (all.size() > 4'000'000) {
    throw InputError(fmt::format("a map may have 4 million points, and this has {}", all.size()));
  }

  Grid grid;
  std::vector<Setting> settings;
  for (const std::string& text : vary) {
    Points line(parameters);
    line.vary(text);
    GridAxis& axis = grid.axes.emplace_back(GridAxis{line.varied_names()[0], {}});
    for (size_t k = 0; k < line.size(); ++k) {
      line.settings_at(k, settings);
      axis.values.push_back(settings[0].value + 0.0);
    }
    std::ranges::sort(axis.values);
    if (line.size() < 2) throw InputError(fmt::format("--vary {}: an axis needs two values; for one, use --set", text));
    if (const auto twice = std::ranges::adjacent_find(axis.values); twice != axis.values.end()) {
      throw InputError(fmt::format("--vary {}: {} is there twice", text, *twice));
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
