#include "networks/drawing/solid_probes.hpp"

#include "base/core/limits.hpp"
#include "networks/description/geometry.hpp"
#include "networks/drawing/drawing_reader.hpp"
#include "networks/drawing/shape_reader.hpp"

namespace emnet {
namespace {

void read_section(const YamlNode& section, ShapeReader& sizes, SolidProbe& probe) {
  description::allow_keys_of<description::Section>(section);
  int ranges = 0;
  for (size_t axis = 0; axis < 3; ++axis) {
    const std::string_view key = std::array{"x", "y", "z"}[axis];
    const YamlNode& given = section.at(key);
    Interval& range = probe.rectangle.along[axis];
    if (given.is_list()) {
      range = sizes.range(given, key);
      if (range.width() == 0) given.fail("this range has no width");
      ++ranges;
    } else {
      range.include(sizes.length(given, key));
      probe.normal_axis = axis;
    }
  }
  if (ranges != 2) section.fail("a 'section' is a flat rectangle: give two ranges, and one number");
}

void read_line(const YamlNode& entry, EntryWalk& walk, ShapeReader& sizes, SolidProbe& probe) {
  const auto [first, last] = pair_of(entry.at("line"), "line");
  const Vector3 start = sizes.point_in_space(*first, "[x, y, z]");
  const Vector3 way = sizes.point_in_space(*last, "[x, y, z]") - start;
  if (length(way) == 0) entry.at("line").fail("the line's two ends are the same");
  for (const double t : shares_along(walk, entry))
    probe.samples.push_back({start + t * way, {}, way / length(way), t * length(way)});
}

void read_arc(const YamlNode& entry, EntryWalk& walk, ShapeReader& sizes, SolidProbe& probe) {
  const YamlNode* given = entry.at("arc").find("center");
  const Vector3 centre = given != nullptr ? sizes.point_in_space(*given, "center") : Vector3{};
  for (const Probe::Sample& flat : samples_on_arc(entry, {}, walk, sizes)) {
    probe.samples.push_back({centre + Vector3::above(flat.at, 0), Vector3::above(flat.normal, 0),
                             Vector3::above(left_of(flat.normal), 0), flat.station});
  }
}

SolidProbe read_solid_probe(const YamlNode& name, const YamlNode& entry, EntryWalk& walk, ShapeReader& sizes) {
  using enum SolidProbe::Kind;
  description::allow_keys_of<description::Probe>(entry);
  const YamlNode* count = entry.find("count");
  if (entry.members.size() != (count == nullptr ? 1 : 2))
    entry.fail("a probe takes exactly one of 'at', 'line', 'arc' and 'section'");
  const auto has = [&](std::string_view key) { return entry.find(key) != nullptr; };
  SolidProbe probe{name.text, name.where, has("at") ? point : has("line") ? line : has("arc") ? arc : section, {}};
  if (count != nullptr && (probe.kind == point || probe.kind == section))
    count->fail("'count' is for a line or an arc");
  if (probe.kind == point) probe.samples.push_back({sizes.point_in_space(entry.at("at"), "at")});
  if (probe.kind == line) read_line(entry, walk, sizes, probe);
  if (probe.kind == arc) read_arc(entry, walk, sizes, probe);
  if (probe.kind == section) read_section(entry.at("section"), sizes, probe);
  return probe;
}

}  // namespace

std::vector<SolidProbe> read_solid_probes(const ProbeReader& reader, const Model& model,
                                          std::span<const Dual> parameters) {
  std::vector<SolidProbe> probes;
  EntryWalk walk(model.parameters(), parameters, {});
  ShapeReader sizes(walk, model.to_si(Quantity::length));
  size_t points = 0;
  for (const YamlNode* section : reader.sections()) {
    for (const auto& [name, entry] : section->map("'probes'")) {
      points += probes.emplace_back(read_solid_probe(*name, *entry, walk, sizes)).samples.size();
      if (points > limits::probe_points) name->fail("the probes may have 100,000 points in all");
    }
  }
  if (reader.field_points().empty()) return probes;
  const std::vector<SolidPlace> places = place_bodies_in_space(model, parameters);
  for (size_t k = 0; k < reader.field_points().size(); ++k) {
    const auto [x, y, z, body] = reader.field_points()[k];
    const Vector3 at = body == no_body ? Vector3{x, y, z} : places[body].pose({x, y, z});
    probes.push_back({field_point_name(k), {}, SolidProbe::Kind::point, {{at}}});
  }
  return probes;
}

Box3 box_of(std::span<const SolidProbe> probes) {
  Box3 box;
  for (const SolidProbe& probe : probes) {
    for (const SolidProbe::Sample& sample : probe.samples) box.include(sample.at);
    box.include(probe.rectangle);
  }
  return box;
}

}  // namespace emnet
