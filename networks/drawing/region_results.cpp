#include "networks/drawing/region_results.hpp"

#include <fmt/core.h>

#include <map>

namespace emnet {

RegionResults::RegionResults(const Drawing& drawing, ResultLayout& layout) {
  std::map<std::string, size_t> places;
  std::map<std::string, int> magnet_counts;
  const auto magnet_name = [&](int index) {
    return drawing.regions[index].name.empty() ? "magnet" : drawing.regions[index].name;
  };
  for (int index = 0; index < std::ssize(drawing.regions); ++index) {
    const Region& region = drawing.regions[index];
    if (region.magnet) ++magnet_counts[magnet_name(index)];
    if (region.name.empty()) continue;
    const auto [place, is_new] = places.try_emplace(region.name, places.size());
    if (is_new) {
      regions_.push_back({{},
                          layout.add({"regions", region.name, "b_mean"}, "T"),
                          layout.add({"regions", region.name, "b_peak"}, "T")});
    }
    regions_[place->second].regions.push_back(index);
  }
  std::map<std::string, int> seen;
  for (int index = 0; index < std::ssize(drawing.regions); ++index) {
    if (!drawing.regions[index].magnet) continue;
    std::string name = magnet_name(index);
    if (magnet_counts[name] > 1) name += fmt::format("[{}]", seen[name]++);
    magnets_.push_back({index, layout.add({"magnets", name, "b"}, "T"), layout.add({"magnets", name, "h"}, "A/m")});
  }
}

void RegionResults::store(std::span<const RegionField> fields, std::vector<double>& values) const {
  for (const RegionHandles& named : regions_) {
    RegionField all;
    for (const int index : named.regions) {
      all.volume += fields[index].volume;
      all.mean_b += fields[index].volume * fields[index].mean_b;
      all.peak_b = std::max(all.peak_b, fields[index].peak_b);
    }
    values[named.b_mean] = all.volume == 0 ? 0 : all.mean_b / all.volume;
    values[named.b_peak] = all.peak_b;
  }
  for (const MagnetHandles& magnet : magnets_) {
    values[magnet.b] = fields[magnet.region].along_b;
    values[magnet.h] = fields[magnet.region].along_h;
  }
}

}  // namespace emnet
