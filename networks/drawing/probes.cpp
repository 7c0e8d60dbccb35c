#include "networks/drawing/probes.hpp"

#include <fmt/core.h>

#include "base/core/limits.hpp"
#include "base/core/text.hpp"
#include "networks/description/geometry.hpp"
#include "networks/drawing/drawing_reader.hpp"
#include "networks/drawing/shape_reader.hpp"

namespace emnet {
namespace {

Probe read_probe(const YamlNode& name, const YamlNode& entry, EntryWalk& walk, ShapeReader& sizes) {
  description::allow_keys_of<description::Probe>(entry);
  if (const YamlNode* section = entry.find("section")) section->fail("a 'section' is for a geometry of 'kind: solid'");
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
  const YamlNode* centre = entry.at("arc").find("center");
  probe.samples = samples_on_arc(entry, centre != nullptr ? sizes.point(*centre, "center") : Point{}, walk, sizes);
  return probe;
}

/// NAME=X,Y as the line of YAML that a model would have for it.
std::string as_entry(const std::string& given, bool in_space) {
  const size_t equals = given.find('=');
  std::vector<std::string> parts{given.substr(0, equals), ""};
  int depth = 0;  // a comma within a function's brackets parts no coordinates
  for (const char c : equals == std::string::npos ? "" : given.substr(equals + 1)) {
    depth += c == '(' ? 1 : c == ')' ? -1 : 0;
    if (c == ',' && depth == 0) {
      parts.emplace_back();
    } else {
      parts.back() += c;
    }
  }
  if (parts.size() != (in_space ? 4 : 3) || std::ranges::any_of(parts, &std::string::empty) ||
      given.find('\n') != std::string::npos)
    throw InputError(fmt::format("--probe {}: write NAME=X,Y{}", given,
                                 in_space ? ",Z, such as sensor=12.5mm,0.2in,0" : ", such as sensor=12.5mm,0.2in"));
  for (std::string& part : parts) replace_all(part, "'", "''");
  return fmt::format("'{}': {{at: ['{}', '{}'{}]}}\n", parts[0], parts[1], parts[2],
                     in_space ? ", '" + parts[3] + "'" : "");
}

}  // namespace

std::vector<double> shares_along(EntryWalk& walk, const YamlNode& entry) {
  const YamlNode* given = entry.find("count");
  const double count = given == nullptr ? 101 : walk.fixed_value(*given, "count", Quantity::number);
  if (count < 2 || count > limits::probe_points || count != std::round(count))
    entry.at("count").fail("'count' is a whole number from 2 to 100,000");
  std::vector<double> shares(static_cast<size_t>(count));
  for (size_t k = 0; k < shares.size(); ++k) shares[k] = static_cast<double>(k) / (count - 1);
  return shares;
}

std::vector<Probe::Sample> samples_on_arc(const YamlNode& entry, Point centre, EntryWalk& walk, ShapeReader& sizes) {
  const YamlNode& arc = entry.at("arc");
  description::allow_keys_of<description::ProbeArc>(arc);
  const double radius = sizes.length(arc.at("r"), "r", Sign::positive);
  std::array<double, 2> ends{0, 360};
  for (size_t k = 0; k < 2 && arc.find("angle") != nullptr; ++k)
    ends[k] = walk.fixed_value(*pair_of(arc.at("angle"), "angle")[k], "angle", Quantity::angle);
  const size_t samples = shares_along(walk, entry).size();
  std::vector<Probe::Sample> points;
  for (size_t k = 0; k < samples; ++k) {
    const double angle = ends[0] + (ends[1] - ends[0]) * static_cast<double>(k) / static_cast<double>(samples - 1);
    points.push_back({centre + radius * direction(angle * degree), direction(angle * degree), angle});
  }
  return points;
}

ProbeReader::ProbeReader(const Model& model, std::span<const std::string> added, std::vector<FieldPoint> field_points)
    : model_(model), field_points_(std::move(field_points)) {
  if (model.slice().value_or(0) != 0) return;  // probes lie in the middle of a skewed stack
  const YamlNode* own = model.root().at("geometry").find("probes");
  if (own != nullptr) sections_.push_back(own);
  if (added.empty()) return;
  std::string text;
  for (const std::string& one : added) text += as_entry(one, model.is_solid());
  sections_.push_back(&added_.emplace(SourceFile{"--probe", text}).root());
  for (const YamlNode::Member& member : sections_.back()->members) {
    if (own != nullptr && own->find(member.key->text) != nullptr)
      member.key->fail("the model has a probe of this name");
  }
}

std::vector<Probe> ProbeReader::read(std::span<const Dual> parameters) const {
  std::vector<Probe> probes;
  if (is_empty()) return probes;
  EntryWalk walk(model_.parameters(), parameters, {});
  ShapeReader sizes(walk, model_.to_si(Quantity::length));
  size_t points = 0;
  for (const YamlNode* section : sections_) {
    for (const auto& [name, entry] : section->map("'probes'")) {
      points += probes.emplace_back(read_probe(*name, *entry, walk, sizes)).samples.size();
      if (points > limits::probe_points) name->fail("the probes may have 100,000 points in all");
    }
  }
  if (field_points_.empty()) return probes;
  const std::vector<BodyPlace> bodies = place_bodies(model_, parameters);
  for (size_t k = 0; k < field_points_.size(); ++k) {
    const auto [x, y, z, body] = field_points_[k];
    probes.push_back(
        {field_point_name(k), {}, Probe::Kind::point, {{body == no_body ? Point{x, y} : bodies[body].pose()({x, y})}}});
  }
  return probes;
}

bool names_h(const std::string& pattern, const std::string& stem, std::string_view suffix) {
  return matches(pattern, fmt::format("{}.h{}", stem, suffix)) &&
         !matches(pattern, fmt::format("{}.b{}", stem, suffix)) && !matches(pattern, "magnets.magnet.h");
}

Box box_of(std::span<const Probe> probes) {
  Box box;
  for (const Probe& probe : probes) {
    for (const Probe::Sample& sample : probe.samples) box.include(sample.at);
  }
  return box;
}

}  // namespace emnet
