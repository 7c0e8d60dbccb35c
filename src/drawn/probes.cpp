#include "drawn/probes.hpp"

#include "base/limits.hpp"
#include "drawn/shape_reader.hpp"

namespace emnet {
namespace {

/// Evenly from 0 to 1, both included.
std::vector<double> shares_along(EntryWalk& walk, const YamlNode& entry) {
  const YamlNode* given = entry.find("count");
  const double count = given == nullptr ? 101 : walk.fixed_value(*given, "count", Quantity::number);
  if (count < 2 || count > limits::probe_points || count != std::round(count))
    entry.at("count").fail("'count' is a whole number from 2 to 100,000");
  std::vector<double> shares(static_cast<size_t>(count));
  for (size_t k = 0; k < shares.size(); ++k) shares[k] = static_cast<double>(k) / (count - 1);
  return shares;
}

Probe read_probe(const YamlNode& name, const YamlNode& entry, EntryWalk& walk, ShapeReader& sizes) {
  entry.allow_only("a probe", {"at", "line", "arc", "count"});
  const YamlNode* count = entry.find("count");
  if (entry.members.size() != (count == nullptr ? 1 : 2))
    entry.fail("a probe takes exactly one of 'at', 'line' and 'arc'");
  if (const YamlNode* at = entry.find("at")) {
    if (count != nullptr) count->fail("'count' has no effect on a point");
    return {name.text, name.where, Probe::Kind::point, {{sizes.point(*at, "at")}}};
  }

  Probe probe{name.text, name.where, entry.find("line") != nullptr ? Probe::Kind::line : Probe::Kind::arc, {}};
  if (probe.kind == Probe::Kind::line) {
    const auto [first, last] = pair_of(entry.at("line"), "line");
    const Curve line{sizes.point(*first, "[x, y]"), sizes.point(*last, "[x, y]")};
    if (line.length() == 0) entry.at("line").fail("the line's two ends are the same");
    for (const double t : shares_along(walk, entry))
      probe.samples.push_back({line.at(t), left_of(line.heading(0)), t * line.length()});
    return probe;
  }
  const YamlNode& arc = entry.at("arc");
  arc.allow_only("'arc'", {"r", "angle", "center"});
  const double radius = sizes.length(arc.at("r"), "r", Sign::positive);
  const Point centre = arc.find("center") != nullptr ? sizes.point(arc.at("center"), "center") : Point{};
  std::array<double, 2> ends{0, 360};
  for (size_t k = 0; k < 2 && arc.find("angle") != nullptr; ++k)
    ends[k] = walk.fixed_value(*pair_of(arc.at("angle"), "angle")[k], "angle", Quantity::angle);
  const size_t samples = shares_along(walk, entry).size();
  for (size_t k = 0; k < samples; ++k) {
    const double angle = ends[0] + (ends[1] - ends[0]) * static_cast<double>(k) / static_cast<double>(samples - 1);
    probe.samples.push_back({centre + radius * direction(angle * degree), direction(angle * degree), angle});
  }
  return probe;
}

}  // namespace

std::vector<Probe> read_probes(const Model& model, std::span<const Dual> parameters) {
  std::vector<Probe> probes;
  const YamlNode* section = model.root().at("geometry").find("probes");
  if (section == nullptr) return probes;
  EntryWalk walk(model.parameters(), parameters, {});
  ShapeReader sizes(walk, model.to_si(Quantity::length));
  size_t points = 0;
  for (const auto& [name, entry] : section->map("'probes'")) {
    points += probes.emplace_back(read_probe(*name, *entry, walk, sizes)).samples.size();
    if (points > limits::probe_points) name->fail("the probes may have 100,000 points in all");
  }
  return probes;
}

}  // namespace emnet
