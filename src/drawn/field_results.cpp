#include "drawn/field_results.hpp"

#include <fmt/core.h>

namespace emnet {
namespace {

std::vector<PointField> fields_along(const GeneratedNetwork& generated, const Probe& probe) {
  std::vector<PointField> fields;
  for (const Probe::Sample& sample : probe.samples) {
    const std::optional<PointField> field = field_at(generated, sample.at);
    if (!field) {
      const bool past_axis = generated.mesh.domain.drawing.axisymmetric && sample.at.x < 0;
      throw InputError(probe.where, fmt::format("the probe '{}' reaches {}", probe.name,
                                                past_axis ? "a negative radius" : "too far from the drawing"));
    }
    fields.push_back(*field);
  }
  return fields;
}

void add_probe_names(const Probe& probe, ResultLayout& layout) {
  if (probe.kind == Probe::Kind::point) {
    for (const char* field : {"b_x", "b_y", "b"}) layout.add({"probes", probe.name, field}, "T");
    return;
  }
  const bool is_arc = probe.kind == Probe::Kind::arc;
  for (size_t k = 0; k < probe.samples.size(); ++k) {
    const auto add = [&](const char* field, std::string_view unit) {
      layout.add({"probes", probe.name, std::to_string(k), field}, unit, true);
    };
    add(is_arc ? "angle" : "distance", is_arc ? "deg" : "m");
    for (const char* field : {"b_x", "b_y", "b", "b_normal", "b_tangential"}) add(field, "T");
  }
}

}  // namespace

FieldResults::FieldResults(const Drawing& drawing, const std::vector<Probe>& probes, ResultLayout& layout)
    : first_(layout.names().size()) {
  std::map<std::string, size_t> places;
  std::map<std::string, int> magnet_counts;
  const auto magnet_name = [&](int index) {
    return drawing.regions[index].name.empty() ? "magnet" : drawing.regions[index].name;
  };
  for (int index = 0; index < std::ssize(drawing.regions); ++index) {
    const Region& region = drawing.regions[index];
    if (region.magnet) {
      magnets_.push_back(index);
      ++magnet_counts[magnet_name(index)];
    }
    if (region.name.empty()) continue;
    const auto [place, is_new] = places.try_emplace(region.name, places.size());
    if (is_new) {
      regions_by_name_.emplace_back();
      for (const char* field : {"b_mean", "b_peak"}) layout.add({"regions", region.name, field}, "T");
    }
    regions_by_name_[place->second].push_back(index);
  }
  std::map<std::string, int> seen;
  for (const int index : magnets_) {
    std::string name = magnet_name(index);
    if (magnet_counts[name] > 1) name += fmt::format("[{}]", seen[name]++);
    layout.add({"magnets", name, "b"}, "T");
    layout.add({"magnets", name, "h"}, "A/m");
  }
  for (const Probe& probe : probes) add_probe_names(probe, layout);
}

void FieldResults::store(const GeneratedNetwork& generated, const std::vector<RegionField>& fields,
                         const std::vector<Probe>& probes, std::vector<double>& values) const {
  const Drawing& drawing = generated.mesh.domain.drawing;
  double* next = values.data() + first_;
  for (const std::vector<int>& regions : regions_by_name_) {
    RegionField all;
    for (const int index : regions) {
      all.volume += fields[index].volume;
      all.mean_b += fields[index].volume * fields[index].mean_b;
      all.peak_b = std::max(all.peak_b, fields[index].peak_b);
    }
    *next++ = all.volume == 0 ? 0 : all.mean_b / all.volume;
    *next++ = all.peak_b;
  }
  for (const int index : magnets_) {
    *next++ = fields[index].along_b;
    *next++ =
        fields[index].volume == 0 ? 0 : drawing.materials[drawing.regions[index].material].h_at(fields[index].along_b);
  }
  for (const Probe& probe : probes) {
    const std::vector<PointField> along = fields_along(generated, probe);
    for (size_t k = 0; k < along.size(); ++k) {
      const Point b = along[k].b;
      const Point normal = probe.samples[k].normal;
      if (probe.kind != Probe::Kind::point) *next++ = probe.samples[k].station;
      for (const double value : {b.x, b.y, length(b)}) *next++ = value;
      if (probe.kind == Probe::Kind::point) continue;
      *next++ = dot(b, normal);
      *next++ =
          (probe.kind == Probe::Kind::arc ? 1 : -1) * cross(normal, b);  // anticlockwise, or from the line's start
    }
  }
}

std::vector<Mesher::Request> refinement_for_probes(const GeneratedNetwork& generated, const std::vector<Probe>& probes,
                                                   double accuracy) {
  std::vector<Mesher::Request> requests;
  const double smallest = generated.mesh.domain.drawing.radius() / 2000;  // B has no limit at a corner of iron
  double least = 0;                                                       // for a probe in no field to speak of
  if (!probes.empty()) {
    for (const RegionField& field : region_fields(generated)) least = std::max(least, 0.02 * field.mean_b);
  }
  for (const Probe& probe : probes) {
    const std::vector<PointField> along = fields_along(generated, probe);
    double largest = least;
    for (const PointField& field : along) largest = std::max(largest, length(field.b));
    for (const PointField& field : along) {
      const Cell& cell = generated.mesh.cells[field.cell];
      if (field.doubt <= accuracy * largest || cell.longest_side() < smallest) continue;
      requests.push_back({cell.triangle, std::clamp(std::sqrt(accuracy * largest / field.doubt), 0.35, 0.7)});
    }
  }
  return requests;
}

}  // namespace emnet
