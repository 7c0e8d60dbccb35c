#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <random>

#include "base/core/constants.hpp"
#include "support/checks.hpp"
#include "support/running.hpp"

namespace emnet::test::stiff_circuits_test {
namespace {

/// Transformers with a sharp knee and little leakage, which are overdriven into loads from a short to a voltmeter.
/// The standard fixes mt19937's numbers, but neither its distributions nor the order in which arguments are evaluated.
/// So the draws are made here, one to a statement.
class Generator {
 public:
  explicit Generator(unsigned seed) : engine_(seed) {}

  std::string model() {
    const double knee = between(0.3, 1.8);
    const double coercion = between(5, 500);
    const bool is_linear = below(3) != 0;
    turns_ = std::round(between(20, 500));
    const double ratio = between(0.1, 10);
    const double leakage = between(1e-11, 1e-8);
    const double primary = between(0.05, 5);
    const double secondary = between(0.05, 5) * ratio * ratio;
    const double interval = between(2e-5, 2e-3);
    const double overdrive = between(0.7, 3);
    volts_ = overdrive * knee * 1e-4 * turns_ * 2 * pi * 50;
    const std::string drive = source(coercion * 0.1 / turns_);
    volts_ *= ratio;
    const std::string burden = load();
    return fmt::format(R"(parameters: {{tol: 1e-6}}
materials:
  core: {{bh: [[0, 0], [{0:.5g}, {1:.5g}], [{2:.5g}, {3:.5g}], [{4:.5g}, {5:.5g}]], interpolation: {6}}}
coils: {{p: {{current: 0, resistance: {7:.4g}}}, s: {{current: 0, resistance: {8:.4g}}}, open: {{current: 0}}}}
network:
  - {{type: rectangle, from: a, to: a, length: 100, width: 10, depth: 10, material: core, coils: {{p: {9}, s: {10:.4g}, open: 1}}}}
  - {{type: permeance, from: b, to: b, value: {11:.4g}, coil: p, turns: {9}}}
  - {{type: permeance, from: c, to: c, value: {11:.4g}, coil: s, turns: {10:.4g}}}
simulation:
  duration: 0.03
  interval: {12:.4g}
  tolerance: tol
  sources: [{{coil: p, {13}}}, {{coil: s, {14}}}]
)",
                       coercion, knee, 3 * coercion, 1.05 * knee, 3 * coercion + 1e5, 1.05 * knee + 1.1e5 * mu0,
                       is_linear ? "linear" : "cubic", primary, secondary, turns_, turns_ * ratio, leakage, interval,
                       drive, burden);
  }

 private:
  int below(size_t count) { return static_cast<int>(engine_() % count); }

  /// Evenly spread in the logarithm.
  double between(double low, double high) {
    return low * std::pow(high / low, static_cast<double>(engine_()) / 0x1p32);
  }

  std::string source(double magnetizing_current) {
    const int phase = below(360);
    switch (below(4)) {
      case 0:
        return fmt::format("current: {:.5g}*sin(18000*time)", magnetizing_current * between(1, 300));
      case 1:
        return fmt::format(
            "voltage: {{table: [[0.00713, {0:.5g}], [0.00713, -{0:.5g}], [0.0191, -{0:.5g}], [0.0191, {0:.5g}]]}}",
            volts_ / 2);
      default:
        return fmt::format("voltage: {:.5g}*sin(18000*time + {})", volts_, phase);
    }
  }

  std::string load() {
    const double resistance = between(0.1, 1e8);
    const double battery = volts_ * between(0.05, 0.8);
    switch (below(7)) {
      case 0:
        return fmt::format("voltage: -{:.4g} - {:.4g}*coils.s.current, diode: series", battery, resistance);
      case 1:
        return fmt::format("diode_bridge: {{voltage: {:.4g}, resistance: {:.4g}}}", battery, resistance);
      case 2:
        return fmt::format("voltage: -{:.4g}*coils.s.current, capacitor: {{capacitance: {:.4g}}}", resistance,
                           between(1e-3, 1e2) / (turns_ * turns_));
      case 3:
        return fmt::format("voltage: -{:.4g}*coils.s.current/(abs(coils.s.current) + {:.4g})", battery,
                           between(1e-6, 1e-2));
      default:
        return fmt::format("voltage: -{:.4g}*coils.s.current", resistance);
    }
  }

  std::mt19937 engine_;
  double turns_ = 0, volts_ = 0;
};

}  // namespace

TEST_CASE("every row of a random stiff circuit on a sharp knee is that of a far tighter tolerance") {
  for (unsigned seed = 1; seed <= 30; ++seed) {
    const std::string text = Generator(seed).model();
    INFO("seed ", seed, "\n", text);
    const SharedModel model = model_from(text);
    const SolveOptions options{.only = {"coils"}};
    const Trace tight = run(model, {{"tol", 1e-9}}, options);
    // The defaults of a drawing and of a lumped network.
    for (const double tolerance : {1e-4, 1e-6}) {
      const double allowed = tolerance > 1e-5 ? 1e-2 : 1e-3;
      const Trace trace = run(model, {{"tol", tolerance}}, options);
      for (const std::string column :
           {"p.current", "s.current", "p.voltage", "s.voltage", "open.voltage", "s.flux_linkage"}) {
        const std::string name = "coils." + column;
        if (std::ranges::all_of(tight[name], [](double value) { return value == 0; }) && trace[name] == tight[name])
          continue;
        INFO(name, " at a tolerance of ", fmt::format("{:g}", tolerance));

        CHECK(trace.error_of(name, [&](double time) { return tight.at(name, time); }) < allowed);
      }
    }
  }
}

}  // namespace emnet::test::stiff_circuits_test
