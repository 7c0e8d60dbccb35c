#include "formats/html/iron_parts.hpp"

#include <fmt/core.h>

#include <map>

#include "formats/svg/field_layers.hpp"
#include "formats/svg/network_picture.hpp"
#include "networks/drawing/drawing_reader.hpp"
#include "networks/field/field_view.hpp"

namespace emnet {
namespace {

double knee_of(const Material& material) {
  return material.curve ? material.curve->knee() : std::numeric_limits<double>::infinity();
}

}  // namespace

std::vector<IronPart> iron_of(const FieldView& solution, const DrawingReader& reader, const SampledField& field) {
  const Drawing& drawing = reader.drawing();
  struct Sums {
    IronPart part;
    double volume = 0, area = 0;
  };
  std::map<std::pair<std::string, int>, Sums> by_name;
  std::vector<Sums*> sums(drawing.regions.size());
  const std::vector<RegionFluxDensity> fields = solution.regions();
  for (size_t r = 0; r < drawing.regions.size(); ++r) {
    const Region& region = drawing.regions[r];
    if (!region.magnetic || region.magnet || fields[r].volume == 0) continue;
    const std::string name = region.name.empty() ? fmt::format("line {}", region.where.line) : region.name;
    Sums& own = *(sums[r] = &by_name[{name, region.material}]);
    if (own.volume == 0)
      own.part = {name, reader.materials()[region.material].name(), 0, 0, knee_of(drawing.materials[region.material])};
    own.volume += fields[r].volume;
    own.part.mean_b += fields[r].volume * fields[r].mean;
    own.part.peak_b = std::max(own.part.peak_b, fields[r].peak);
  }
  for (size_t t = 0; t < field.regions.size(); ++t) {
    if (field.regions[t] == no_region || sums[field.regions[t]] == nullptr) continue;
    Sums& own = *sums[field.regions[t]];
    const double area = field.facets.area_of(t);
    own.area += area;
    for (const int corner : field.facets.triangles[t])
      own.part.saturated_share += field.saturation[corner] >= 1 ? area / 3 : 0;
  }
  std::vector<IronPart> parts;
  for (auto& [key, own] : by_name) {
    own.part.mean_b /= own.volume;
    if (own.area > 0) own.part.saturated_share /= own.area;
    parts.push_back(std::move(own.part));
  }
  return parts;
}

std::vector<IronPart> iron_of(const NetworkSolver& solver, std::span<const Dual> parameters) {
  const Network& network = solver.network();
  std::vector<std::optional<double>> knees(network.materials.size());  // of those that are iron
  Warnings repeated;
  for (size_t m = 0; m < knees.size(); ++m) {
    const Material material = network.materials[m].evaluate(parameters, repeated);
    if (!network.materials[m].is_magnet() && material != Material()) knees[m] = knee_of(material);
  }
  std::map<std::pair<std::string, int>, std::pair<IronPart, int>> by_name;  // with the number of its branches
  for (size_t k = 0; k < network.instances.size(); ++k) {
    const Network::Instance& instance = network.instances[k];
    const std::optional<double> b = flux_density_in(solver, k);
    if (!b || !knees[instance.material]) continue;
    // The repeats of an entry are one part.
    const YamlNode* written = instance.entry->find("name");
    const std::string name =
        written != nullptr ? written->text
                           : fmt::format("{} to {}", instance.entry->at("from").text, instance.entry->at("to").text);
    auto& [part, count] = by_name[{name, instance.material}];
    const double knee = *knees[instance.material];
    part = {name, network.materials[instance.material].name(), part.mean_b + *b, std::max(part.peak_b, *b),
            knee, part.saturated_share + (*b >= knee ? 1 : 0)};
    ++count;
  }
  std::vector<IronPart> parts;
  for (auto& [key, counted] : by_name) {
    counted.first.mean_b /= counted.second;
    counted.first.saturated_share /= counted.second;
    parts.push_back(std::move(counted.first));
  }
  return parts;
}

}  // namespace emnet
