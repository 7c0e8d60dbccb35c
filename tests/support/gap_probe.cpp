#include "support/gap_probe.hpp"

#include <fmt/core.h>

namespace emnet::test {
namespace {

/// A node must be named twice, so each gets a branch to itself that carries nothing.
std::string idle_branches(char prefix, int count) {
  return fmt::format(
      "  - {{repeat: {{index: k, count: {0}}}, type: permeance, value: 0, from: \"{1}{{k}}\", to: \"{1}{{k}}\"}}\n",
      count, prefix);
}

}  // namespace

GapProbe::GapProbe(const std::string& keys, int fixed, int moving)
    : model_(model_from("parameters: {x: 0, y: 0, theta: 0}\nbodies: {part: {translate: [x, y], rotate: theta}}\n"
                        "network:\n  - {" +
                        keys + "}\n" + idle_branches('s', fixed) + idle_branches('r', moving))),
      solver_(model_, {}) {
  at({});
}

GapProbe& GapProbe::at(const Values& position) {
  solver_.prepare(settings_for(*model_, position));
  return *this;
}

Dual GapProbe::permeance(int fixed, int moving) const {
  const std::vector<std::string>& names = solver_.network().node_names;
  Dual sum;
  for (const Branch& branch : solver_.placed().circuit().branches) {
    if (fixed != any && names[branch.from] != "s" + std::to_string(fixed)) continue;
    if (moving != any && names[branch.to] != "r" + std::to_string(moving)) continue;
    sum += branch.permeance;
  }
  return sum;
}

}  // namespace emnet::test
