#include "studies/transient/feed_reader.hpp"

#include <fmt/core.h>

#include <cmath>

#include "networks/description/simulation.hpp"

namespace emnet {
namespace {

HalfBridge read_half_bridge(const YamlNode& keys, SourceReader& reader) {
  description::allow_keys_of<description::HalfBridge>(keys);
  HalfBridge bridge;
  bridge.supply = reader.constant(keys.at("supply"), "supply", "V", Sign::positive);
  bridge.enable = reader.optional_source(keys, "enable", any_unit);
  bridge.reference = reader.optional_source(keys, "current", "A");
  bridge.duty = reader.optional_source(keys, "duty", "1");
  if (bridge.reference.given()) {
    refuse_keys(keys, {"duty"}, "beside 'current': a half-bridge chops by hysteresis or by PWM");
    bridge.band = reader.constant(keys.at("band"), "band", "A", Sign::positive);
  } else {
    refuse_keys(keys, {"band"}, "without 'current'");
  }
  if (bridge.duty.given()) {
    bridge.frequency = reader.frequency(keys);
  } else {
    refuse_keys(keys, {"frequency"}, "without 'duty'");
  }
  if (!bridge.reference.given() && !bridge.duty.given()) refuse_keys(keys, {"chopping"}, "without 'current' or 'duty'");
  if (const YamlNode* chopping = keys.find("chopping"))
    bridge.soft = chopping->one_of("chopping", {"hard", "soft"}) == 1;
  return bridge;
}

/// Returns the coil's index.
int claim_coil(const YamlNode& name, Feed::Kind kind, Simulation& simulation) {
  const int coil = simulation.model->coil_index(name);
  Feed& feed = simulation.feeds[coil];
  if (feed.kind != Feed::Kind::formula) name.fail(fmt::format("coil '{}' has a source already", name.text));
  feed.kind = kind;
  return coil;
}

void add_star(const YamlNode& star, const std::vector<int>& coils, Simulation& simulation) {
  if (coils.size() < 2) star.fail("a star joins two coils or more");
  double sum = 0;
  double size = 0;
  for (const int coil : coils) {
    sum += simulation.initial_currents[coil];
    size += std::abs(simulation.initial_currents[coil]);
  }
  if (std::abs(sum) > 1e-9 * size) {
    star.fail(fmt::format("the currents of a star must sum to 0 at the start, but their sum is {:g} A", sum));
  }
  simulation.stars.push_back(coils);
}

void read_phases(const YamlNode& entry, std::string_view joint, SourceReader& reader, Simulation& simulation) {
  refuse_keys(entry, {"voltage", "current", "half_bridge"},
              fmt::format("beside '{}', which holds the voltages", joint));
  const YamlNode& phases = entry.at(joint);
  if (joint == "star" && phases.is_list()) {
    phases.fail("a star that lists its coils needs a 'diode_bridge'; or give each coil's voltage, as in {A: 12, B: 0}");
  }
  std::vector<int> coils;
  for (const auto& [name, voltage] : phases.map(fmt::format("'{}'", joint))) {
    coils.push_back(claim_coil(*name, Feed::Kind::terminal, simulation));
    simulation.feeds[coils.back()].source = reader.source(*voltage, name->text, "V");
  }
  if (joint == "star") add_star(phases, coils, simulation);
  if (coils.size() < 2) phases.fail("a delta joins two coils or more");
  for (size_t k = 0; k < coils.size(); ++k) {
    if (joint == "delta") {
      simulation.loops.push_back({coils[k], Loop::none, coils[(k + 1) % coils.size()]});
    } else if (coils[k] != coils.back()) {
      simulation.loops.push_back({coils[k], coils.back(), coils.back()});
    }
  }
}

void read_diode_bridge(const YamlNode& entry, std::string_view target, SourceReader& reader, Simulation& simulation) {
  const YamlNode& keys = entry.at("diode_bridge");
  if (target == "delta") keys.fail("a 'diode_bridge' takes a 'coil' or a 'star', and not a 'delta'");
  refuse_keys(entry, {"voltage", "current", "half_bridge", "capacitor", "diode"}, "beside 'diode_bridge'");
  description::allow_keys_of<description::DiodeBridge>(keys);
  if (keys.find("voltage") == nullptr && keys.find("resistance") == nullptr) {
    keys.fail("a 'diode_bridge' needs a battery's 'voltage', a load's 'resistance', or both");
  }
  DiodeBridge& bridge = simulation.diode_bridges.emplace_back();
  bridge.where = keys.where;
  bridge.voltage = reader.optional_source(keys, "voltage", "V");
  bridge.resistance = reader.optional_constant(keys, "resistance", "ohm", Sign::not_negative);
  const YamlNode& names = entry.at(target);
  if (target == "coil") {
    bridge.coils.push_back(claim_coil(names, Feed::Kind::rectified, simulation));
  } else {
    if (!names.is_list()) names.fail("the 'diode_bridge' sets this star's voltages; list its coils, as in [A, B, C]");
    for (const YamlNode* name : names.items)
      bridge.coils.push_back(claim_coil(*name, Feed::Kind::rectified, simulation));
    add_star(names, bridge.coils, simulation);
  }
  for (const int coil : bridge.coils) simulation.loops.push_back({coil});
}

void refuse_negative_start(const YamlNode& entry, std::string_view what, int coil, const Simulation& simulation) {
  if (const double current = simulation.initial_currents[coil]; current < 0) {
    entry.fail(fmt::format("{}'s current cannot be negative, but the coil starts with {:g} A", what, current));
  }
}

/// Any of a voltage, a capacitor and a diode.
void read_series_circuit(const YamlNode& entry, SourceReader& reader, Simulation& simulation) {
  const int coil = claim_coil(entry.at("coil"), Feed::Kind::voltage, simulation);
  simulation.loops.push_back({coil});
  simulation.feeds[coil].source = reader.optional_source(entry, "voltage", "V");
  if (const YamlNode* keys = entry.find("capacitor")) {
    description::allow_keys_of<description::Capacitor>(*keys);
    simulation.capacitors.push_back({coil, reader.constant(keys->at("capacitance"), "capacitance", "F", Sign::positive),
                                     reader.optional_constant(*keys, "initial_voltage", "V")});
  }
  if (const YamlNode* diode = entry.find("diode")) {
    const bool in_series = diode->one_of("diode", {"series", "freewheeling"}) == 0;
    simulation.feeds[coil].diode = in_series ? Diode::series : Diode::freewheeling;
    refuse_negative_start(entry, "a diode", coil, simulation);
  }
}

}  // namespace

void read_feed(const YamlNode& entry, SourceReader& reader, Simulation& simulation) {
  description::allow_keys_of<description::Source>(entry);
  const auto has = [&](std::string_view key) { return entry.find(key) != nullptr; };
  const std::string_view target = choice(entry, "a source", {"coil", "star", "delta"});
  if (has("diode_bridge")) return read_diode_bridge(entry, target, reader, simulation);
  for (const std::string_view part : {"capacitor", "diode"}) {
    if (!has(part)) continue;
    if (target == "coil" && !has("current") && !has("half_bridge"))
      return read_series_circuit(entry, reader, simulation);
    entry.at(part).fail(fmt::format("a '{}' belongs to one 'coil', with a 'voltage' or with no other source", part));
  }
  if (target != "coil") return read_phases(entry, target, reader, simulation);

  const std::string_view key = choice(entry, "a coil's source", {"voltage", "current", "half_bridge", "diode_bridge"});
  if (key == "voltage") return read_series_circuit(entry, reader, simulation);
  const int coil =
      claim_coil(entry.at("coil"), key == "current" ? Feed::Kind::current : Feed::Kind::bridge, simulation);
  if (key == "current") {
    simulation.feeds[coil].source = reader.source(entry.at(key), key, "A");
    return;
  }
  simulation.loops.push_back({coil});
  simulation.feeds[coil].bridge = read_half_bridge(entry.at(key), reader);
  refuse_negative_start(entry, "a half-bridge", coil, simulation);
}

}  // namespace emnet
