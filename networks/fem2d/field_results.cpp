#include "networks/fem2d/field_results.hpp"

#include <fmt/core.h>

#include "base/core/text.hpp"

namespace emnet {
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
  SampleHandles& handles = samples_.emplace_back();
  if (in_list) handles.station = probe.kind == Probe::Kind::arc ? add("angle", "deg") : add("distance", "m");
  handles.b = {add("b_x", "T"), add("b_y", "T"), add("b", "T")};
  if (in_list) {
    handles.b_normal = add("b_normal", "T");
    handles.b_tangential = add("b_tangential", "T");
  }
  constexpr std::array<std::string_view, 3> suffixes{"_x", "_y", ""};
  for (size_t k = 0; k < suffixes.size(); ++k) {
    const auto names_it = [&](const std::string& pattern) { return names_h(pattern, joined(stem, "."), suffixes[k]); };
    if (std::ranges::any_of(patterns, names_it)) handles.h[k] = add(fmt::format("h{}", suffixes[k]), "A/m");
  }

  const auto first_wanted = [&](std::initializer_list<std::optional<ResultHandle>> results) {
    const auto found =
        std::ranges::find_if(results, [&](const auto& result) { return result && layout.wants(*result); });
    return found == results.end() ? std::nullopt : *found;
  };
  const auto b = first_wanted({handles.b[2], handles.b[0], handles.b[1], handles.b_normal, handles.b_tangential});
  const auto h = first_wanted({handles.h[0], handles.h[1], handles.h[2]});
  if (b || h) wanted_samples_.push_back({probe_index, sample, b ? *b : *h, !b, h.has_value()});
}

FieldResults::FieldResults(const Drawing& drawing, const std::vector<Probe>& probes, const SolveOptions& options,
                           ResultLayout& layout) {
  const size_t wanted_before = layout.wanted().size();
  regions_ = RegionResults(drawing, layout);
  std::vector<std::string> patterns = options.only;
  patterns.insert(patterns.end(), options.read.begin(), options.read.end());
  for (size_t p = 0; p < probes.size(); ++p) {
    for (size_t sample = 0; sample < probes[p].samples.size(); ++sample)
      add_sample(probes[p], p, sample, patterns, layout);
  }
  are_wanted_ = layout.wanted().size() > wanted_before;
}

void FieldResults::store(const GeneratedNetwork& generated, const std::vector<RegionField>& fields,
                         const std::vector<Probe>& probes, std::vector<double>& values) const {
  regions_.store(fields, values);
  const auto put = [&](std::optional<ResultHandle> result, double value) {
    if (result) values[*result] = value;
  };
  const auto parts_of = [](Point vector) { return std::array{vector.x, vector.y, length(vector)}; };
  auto handles = samples_.begin();
  for (const Probe& probe : probes) {
    for (size_t k = 0; k < probe.samples.size(); ++k, ++handles) {
      const PointField field = field_at_sample(generated, probe, k);
      const std::array<double, 3> b = parts_of(field.b);
      const std::array<double, 3> h = parts_of(field.h);
      for (size_t part = 0; part < 3; ++part) {
        put(handles->b[part], b[part]);
        put(handles->h[part], h[part]);
      }
      const Point normal = probe.samples[k].normal;
      put(handles->station, probe.samples[k].station);
      put(handles->b_normal, dot(field.b, normal));
      // Anticlockwise, or from the line's start.
      put(handles->b_tangential, (probe.kind == Probe::Kind::arc ? 1 : -1) * cross(normal, field.b));
    }
  }
}

}  // namespace emnet
