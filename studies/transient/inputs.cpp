#include "studies/transient/inputs.hpp"

#include <fmt/core.h>

#include "base/core/text.hpp"
#include "networks/format/results.hpp"

namespace emnet {

Source& input_named(Simulation& simulation, std::string_view name) {
  std::vector<std::string> known;
  const auto is_named = [&](std::string input) { return known.emplace_back(std::move(input)) == name; };
  for (size_t c = 0; c < simulation.feeds.size(); ++c) {
    Feed& feed = simulation.feeds[c];
    if (feed.kind == Feed::Kind::bridge || feed.kind == Feed::Kind::rectified) continue;
    const std::string& coil = simulation.model->coils()[c].name();
    if (!is_named(fmt::format("sources.{}.{}", coil, feed.imposes_current() ? "current" : "voltage"))) continue;
    if (feed.kind == Feed::Kind::formula) feed.kind = Feed::Kind::current;
    return feed.source;
  }
  for (Motion& motion : simulation.motions) {
    if (is_named(fmt::format("motion.{}.{}", motion.name, motion.is_free() ? "load" : "speed")))
      return motion.is_free() ? motion.load : motion.given_speed;
  }
  for (Signal& signal : simulation.signals) {
    if (!signal.pid && is_named("signals." + signal.name)) return signal.source;
  }
  if (simulation.model->parameters().find(name)) {
    throw InputError(
        fmt::format("'{}' is a parameter, and is fixed when the run starts; the inputs are: {}", name, joined(known)));
  }
  throw InputError(unknown_name("input", name, known));
}

std::string unit_of_column(const Simulation& simulation, const std::string& name) {
  if (name == "time") return "s";
  for (const Motion& motion : simulation.motions) {
    if (name == motion.name) return std::string(motion.turns ? "deg" : simulation.model->length_unit());
    if (name == fmt::format("motion.{}.speed", motion.name)) return motion.turns ? "rad/s" : "m/s";
  }
  if (name == "accuracy.loops" || name == "accuracy.cells") return std::string(count_unit);
  if (name == "accuracy.flux_linkage_error") return "Wb";
  if (name == "accuracy.force_error") return "N";
  if (name == "accuracy.torque_error") return "N m";
  return std::string(unit_by_name(name));
}

}  // namespace emnet
