#include "networks/fem2d/field_results.hpp"

#include <fmt/core.h>

#include <map>

#include "base/core/text.hpp"

namespace emnet {
namespace {

/// A pattern that would take a probe's B as well, such as `probes`, or a magnet's H, does not name the probe's H.
bool names_h(const std::string& pattern, const std::string& stem, std::string_view suffix) {
  return matches(pattern, fmt::format("{}.h{}", stem, suffix)) &&
         !matches(pattern, fmt::format("{}.b{}", stem, suffix)) && !matches(pattern, "magnets.magnet.h");
}

}  // namespace

PointField field_at_sample(const GeneratedNetwork& generated, const Probe& probe, size_t sample) {
  const Point at = probe.samples[sample].at;
  if (std::optional<PointField> field = field_at(generated, at)) return *field;
  const Drawing& drawing = generated.mesh.domain.drawing;
  const std::string_view cause = drawing.axisymmetric && at.x < 0 ? "a negative radius"
                                 : drawing.walls.any_reflects() && !drawing.walls.contain(at)
                                     ? "beyond a wall"
                                     : "too far from the drawing";
  throw InputError(probe.where, fmt::format("the probe '{}' reaches {}", probe.name, cause));
}

void FieldResults::add_sample(const Probe& probe, size_t probe_index, size_t sample,
                              const std::vector<std::string>& patterns, ResultLayout& layout) {
  const bool in_list = probe.kind != Probe::Kind::point;
  std::vector<std::string> stem{"probes", probe.name};
  if (in_list) stem.push_back(std::to_string(sample));
  const auto add = [&](const std::string& field, std::string_view unit) {
    std::vector<std::string> parts = stem;
    parts.push_back(field);
    return layout.add(std::move(parts), unit, in_list);
  };
  SampleResults& results = samples_.emplace_back(SampleResults{layout.names().size(), {}});
  if (in_list) probe.kind == Probe::Kind::arc ? add("angle", "deg") : add("distance", "m");
  const size_t first_b = add("b_x", "T");
  add("b_y", "T");
  const size_t size_of_b = add("b", "T");
  if (in_list) {
    add("b_normal", "T");
    add("b_tangential", "T");
  }
  const size_t first_h = layout.names().size();
  constexpr std::array<std::string_view, 3> suffixes{"_x", "_y", ""};
  for (size_t k = 0; k < suffixes.size(); ++k) {
    const auto names_it = [&](const std::string& pattern) { return names_h(pattern, joined(stem, "."), suffixes[k]); };
    results.has_h[k] = std::ranges::any_of(patterns, names_it);
    if (results.has_h[k]) add(fmt::format("h{}", suffixes[k]), "A/m");
  }
  if (!layout.wants_any_from(first_b)) return;
  const size_t shown = layout.wants(size_of_b) ? size_of_b : *std::ranges::lower_bound(layout.wanted(), first_b);
  wanted_samples_.push_back({probe_index, sample, shown, shown >= first_h, layout.wants_any_from(first_h)});
}

FieldResults::FieldResults(const Drawing& drawing, const std::vector<Probe>& probes, const SolveOptions& options,
                           ResultLayout& layout)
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
  std::vector<std::string> patterns = options.only;
  patterns.insert(patterns.end(), options.read.begin(), options.read.end());
  for (size_t p = 0; p < probes.size(); ++p) {
    for (size_t sample = 0; sample < probes[p].samples.size(); ++sample)
      add_sample(probes[p], p, sample, patterns, layout);
  }
}

void FieldResults::store(const GeneratedNetwork& generated, const std::vector<RegionField>& fields,
                         const std::vector<Probe>& probes, std::vector<double>& values) const {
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
    *next++ = fields[index].along_h;
  }
  auto results = samples_.begin();
  for (const Probe& probe : probes) {
    for (size_t k = 0; k < probe.samples.size(); ++k, ++results) {
      const PointField field = field_at_sample(generated, probe, k);
      const Point normal = probe.samples[k].normal;
      next = &values[results->first];
      if (probe.kind != Probe::Kind::point) *next++ = probe.samples[k].station;
      for (const double value : {field.b.x, field.b.y, length(field.b)}) *next++ = value;
      if (probe.kind != Probe::Kind::point) {
        *next++ = dot(field.b, normal);
        // Anticlockwise, or from the line's start.
        *next++ = (probe.kind == Probe::Kind::arc ? 1 : -1) * cross(normal, field.b);
      }
      const std::array<double, 3> h{field.h.x, field.h.y, length(field.h)};
      for (size_t part = 0; part < h.size(); ++part) {
        if (results->has_h[part]) *next++ = h[part];
      }
    }
  }
}

}  // namespace emnet
