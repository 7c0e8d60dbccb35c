#include "studies/transient/simulation.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "base/core/text.hpp"
#include "networks/description/simulation.hpp"
#include "studies/transient/feed_reader.hpp"

namespace emnet {
namespace {

using Members = std::vector<YamlNode::Member>;

Members members_of(const YamlNode& section, std::string_view key) {
  const YamlNode* map = section.find(key);
  return map != nullptr ? map->map(fmt::format("'{}'", key)) : Members();
}

int parameter_named(const Model& model, const YamlNode& key) {
  const std::optional<int> parameter = model.parameters().find(key.text);
  if (!parameter) key.fail(unknown_name("parameter", key.text, model.parameters().names()));
  return *parameter;
}

std::vector<Setting> starting_settings(const Model& model, const YamlNode& section, const std::vector<Setting>& given) {
  std::vector<Dual> parameters;
  model.parameters().evaluate(given, {}, parameters);
  std::vector<Setting> settings;
  for (const auto& [key, value] : members_of(section, "start")) {
    const int parameter = parameter_named(model, *key);
    const std::string unit = model.unit_of_parameter(parameter);
    const Formula formula = model.parameters().formula(*value, key->text, unit.empty() ? any_unit : unit);
    settings.push_back({parameter, formula.evaluate(parameters).value});
  }
  settings.insert(settings.end(), given.begin(), given.end());
  return settings;
}

/// A parameter is an angle if it turns a body, and a length if it only shifts bodies.
bool is_angle(const Model& model, const YamlNode& key, int parameter) {
  const auto moves = [&](size_t axis) {
    return std::ranges::any_of(model.bodies(), [&](const Body& body) {
      return model.parameters().follows(body.coordinates[axis], parameter);
    });
  };
  const bool turns = moves(2) || moves(4) || moves(5);
  if (!turns && !moves(0) && !moves(1) && !moves(3)) {
    key.fail(fmt::format("'{}' moves no body: name it in a body's 'translate' or 'rotate'", key.text));
  }
  return turns;
}

void read_free_motion(const YamlNode& keys, SourceReader& reader, Motion& motion) {
  const auto in = [&](std::string_view of_length, std::string_view of_angle) {
    return motion.turns ? of_angle : of_length;
  };
  const std::string_view mass = motion.turns ? "inertia" : "mass";
  if (keys.find(mass) == nullptr) {
    keys.fail(fmt::format("'{}' is {}, and so needs '{}'", motion.name, motion.turns ? "an angle" : "a length", mass));
  }
  if (motion.turns) refuse_keys(keys, {"gravity"}, "on an angle; write its torque as a 'load'");
  motion.mass = reader.constant(keys.at(mass), mass, in("kg", "kg m^2"), Sign::positive);
  motion.initial_speed = reader.optional_constant(keys, "initial_speed", in("m/s", "rad/s"));
  motion.damping = reader.optional_constant(keys, "damping", in("N s/m", "N m s/rad"), Sign::not_negative);
  motion.gravity = reader.optional_constant(keys, "gravity", "m/s^2");
  motion.load = reader.optional_source(keys, "load", in("N", "N m"));
  if (const YamlNode* spring = keys.find("spring")) {
    description::allow_keys_of<description::Spring>(*spring);
    motion.stiffness = reader.constant(spring->at("stiffness"), "stiffness", in("N/m", "N m/rad"), Sign::not_negative);
    motion.rest = reader.constant(spring->at("rest"), "rest", in("m", "deg")) * motion.unit;
  }
  if (const YamlNode* stops = keys.find("stops")) {
    const auto [low, high] = reader.range(*stops, "stops", in("m", "deg"));
    motion.low = low * motion.unit;
    motion.high = high * motion.unit;
    if (motion.start < motion.low || motion.start > motion.high) {
      stops->fail(fmt::format("'{}' starts at {:g}, outside its stops", motion.name, motion.start / motion.unit));
    }
  }
}

void read_motion(const Model& model, const YamlNode::Member& entry, SourceReader& reader, Motion& motion) {
  const YamlNode& keys = *entry.value;
  description::allow_keys_of<description::Motion>(keys);
  motion.unit = model.to_si(motion.turns ? Quantity::angle : Quantity::length);
  motion.start = reader.parameters()[motion.parameter].value * motion.unit;
  if (choice(keys, "a motion", {"mass", "inertia", "speed"}) == "speed") {
    refuse_keys(keys, {"initial_speed", "spring", "damping", "load", "gravity", "stops"}, "at a given 'speed'");
    motion.given_speed = reader.source(keys.at("speed"), "speed", motion.turns ? "rad/s" : "m/s");
  } else {
    read_free_motion(keys, reader, motion);
  }
  // Between an air gap and a tooth's width, whatever the stroke.
  const double stroke = std::isfinite(motion.high) ? motion.high - motion.low : std::abs(motion.start);
  motion.length =
      motion.turns ? std::min(0.1, motion.high - motion.low) : std::clamp(stroke > 0 ? stroke : 1e-3, 1e-4, 1e-2);
}

Pid read_pid(const YamlNode& keys, SourceReader& reader) {
  description::allow_keys_of<description::Pid>(keys);
  if (keys.find("kd") == nullptr) refuse_keys(keys, {"filter"}, "without 'kd'");
  Pid pid;
  pid.error = reader.source(keys.at("error"), "error", any_unit);
  pid.offset = reader.optional_source(keys, "offset", any_unit);
  pid.kp = reader.optional_constant(keys, "kp", "1");
  pid.ki = reader.optional_constant(keys, "ki", "1");
  pid.kd = reader.optional_constant(keys, "kd", "1");
  pid.filter = reader.optional_constant(keys, "filter", "s", Sign::not_negative);
  pid.frequency = reader.frequency(keys);
  if (const YamlNode* limits = keys.find("limits")) {
    const auto [low, high] = reader.range(*limits, "limits", any_unit);
    pid.low = low;
    pid.high = high;
  }
  return pid;
}

void read_signal(const YamlNode::Member& entry, SourceReader& reader, Signal& signal) {
  const YamlNode& value = *entry.value;
  if (!Expression::is_variable_name(signal.name)) {
    entry.key->fail(
        fmt::format("'{}' cannot name a signal: use letters, digits and _, a letter first, and not 'pi'", signal.name));
  }
  if (value.is_map()) description::allow_keys_of<description::SignalBlock>(value);
  if (value.is_map() && choice(value, "a signal in braces", {"pid", "table"}) == "pid") {
    refuse_keys(value, {"over"}, "beside 'pid'");
    signal.pid = read_pid(value.at("pid"), reader);
  } else {
    signal.source = reader.source(value, entry.key->text, any_unit);
  }
}

void read_timing(const YamlNode& section, const SourceReader& reader, Simulation& simulation) {
  simulation.duration = reader.constant(section.at("duration"), "duration", "s", Sign::positive);
  if (const YamlNode* interval = section.find("interval")) {
    simulation.interval = reader.constant(*interval, "interval", "s", Sign::positive);
  }
  if (const YamlNode* tolerance = section.find("tolerance")) {
    const double value = reader.constant(*tolerance, "tolerance", "1");
    if (value < 1e-10 || value > 0.1) tolerance->fail("'tolerance' must lie between 1e-10 and 0.1");
    simulation.tolerance = value;
  }
}

}  // namespace

bool has_simulation(const Model& model) {
  const YamlNode* section = model.root().find("simulation");
  return section != nullptr && section->kind != YamlNode::Kind::null;
}

Simulation read_simulation(std::shared_ptr<const Model> model, std::vector<Setting> settings, Posture posture,
                           std::optional<double> duration) {
  if (!has_simulation(*model)) {
    model->root().fail("this model has no 'simulation'; 'emnet new mine --from solenoid-pull-in' gives an example");
  }
  const YamlNode& section = model->root().at("simulation");
  description::allow_keys_of<description::Simulation>(section);
  if (const std::optional<int> time = model->parameters().find("time")) {
    model->parameters().formula_of(*time).fail("is the simulation's own, so it cannot name a parameter");
  }

  Simulation simulation;
  simulation.settings =
      posture == Posture::at_start ? starting_settings(*model, section, settings) : std::move(settings);
  simulation.model = std::move(model);
  const Model& in = *simulation.model;
  const Members motions = members_of(section, "motion");
  const Members signals = members_of(section, "signals");
  for (const YamlNode::Member& entry : motions) {
    simulation.motions.push_back({entry.key->text, parameter_named(in, *entry.key)});
    simulation.motions.back().turns = is_angle(in, *entry.key, simulation.motions.back().parameter);
  }
  for (const YamlNode::Member& entry : signals) simulation.signals.push_back({entry.key->text});

  SourceReader reader(simulation);
  read_timing(section, reader, simulation);
  simulation.duration = duration.value_or(simulation.duration);
  for (const Coil& coil : in.coils()) {
    simulation.feeds.emplace_back().resistance = reader.constant(coil.resistance, Sign::not_negative);
    simulation.initial_currents.push_back(coil.current.evaluate(reader.parameters()).value);
  }
  if (const YamlNode* sources = section.find("sources")) {
    for (const YamlNode* entry : sources->list("'sources'")) read_feed(*entry, reader, simulation);
  }
  for (size_t k = 0; k < motions.size(); ++k) read_motion(in, motions[k], reader, simulation.motions[k]);
  for (size_t k = 0; k < signals.size(); ++k) read_signal(signals[k], reader, simulation.signals[k]);
  reader.order_sources();
  std::ranges::sort(simulation.corners);
  return simulation;
}

}  // namespace emnet
