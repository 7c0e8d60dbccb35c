#include <fmt/core.h>

#include "base/core/constants.hpp"
#include "base/io/output.hpp"
#include "base/io/temporary_folder.hpp"
#include "benchmarks.hpp"
#include "formats/fmu/coenergy_map.hpp"
#include "formats/fmu/runtime/fmi2.h"
#include "formats/fmu/runtime/variables.h"
#include "shipped_model.hpp"
#include "timing.hpp"

namespace emnet::benchmarks {
namespace {

constexpr double step = 1e-4;  // s
constexpr int steps = 10'000;

/// An FMU's own code, driven through the standard's functions.
class Fmu {
 public:
  Fmu(const std::string& name, const std::vector<std::string>& vary, const std::vector<std::string>& periodic) {
    const std::shared_ptr<const Model> model = shipped_model(name);
    const MapStudy study{model, {}, Points(model->parameters())};
    Points points(model->parameters());
    for (const std::string& axis : vary) points.vary(axis);
    const CoenergyMap map(study, Ports(study, Grid::of(points), periodic));
    const TemporaryFolder folder;
    Output file(folder.path() / "map.bin");
    file.write(map.file());
    file.commit();
    const std::string uri = "file://" + folder.path().string();
    instance_.reset(fmi2Instantiate("", fmi2CoSimulation, map.guid().c_str(), uri.c_str(), nullptr, 0, 0));
  }

  /// The least CPU time of a second in which `exchange` sets the inputs before each step.
  template <class Exchange>
  double seconds_with(const Exchange& exchange) {
    BestTime best;
    for (int round = 0; round < 7; ++round) {
      check(fmi2Reset(instance_.get()));
      check(fmi2EnterInitializationMode(instance_.get()));
      check(fmi2ExitInitializationMode(instance_.get()));
      best.add(seconds_of([&] {
        for (int k = 0; k < steps; ++k) {
          exchange(k * step);
          check(fmi2DoStep(instance_.get(), k * step, step, 1));
        }
      }));
    }
    return best.seconds;
  }

  void set(unsigned reference, double value) { check(fmi2SetReal(instance_.get(), &reference, 1, &value)); }

  double get(unsigned reference) {
    double value = 0;
    check(fmi2GetReal(instance_.get(), &reference, 1, &value));
    return value;
  }

 private:
  static void check(fmi2Status status) {
    if (status != fmi2OK) throw std::runtime_error("the FMU has failed, or has left its map");
  }

  std::unique_ptr<void, void (*)(void*)> instance_{nullptr, fmi2FreeInstance};
};

}  // namespace

void time_fmu(Report& report) {
  report.heading("An FMU's simulated seconds for each of computing, in steps of 0.1 ms");

  Fmu solenoid("solenoid-pull-in", {"i=0:0.1:1.5", "gap=0.25:0.125:5"}, {});
  const double stroking = solenoid.seconds_with([&](double time) {
    solenoid.set(emnet_voltage, 7 + 3 * std::sin(2 * pi * 30 * time));
    solenoid.set(emnet_coordinate + 1, 2.5e-3 + 2e-3 * std::cos(2 * pi * 20 * time));
    if (solenoid.get(emnet_slope + 1) > 1e-3) throw std::runtime_error("the solenoid pushes");
  });
  report.add("the solenoid, stroking at 20 Hz", steps * step / stroking, "x", at_least(100));

  Fmu motor("srm-6-4-lumped", {"ia=-1:1:6", "ib=-1:1:6", "ic=-1:1:6", "theta=-45:0.5:45"}, {"theta"});
  const double turning = motor.seconds_with([&](double time) {
    const double angle = 2 * pi * 10 * time;
    for (unsigned phase = 0; phase < 3; ++phase) {
      const double wanted = 2.5 - 2 * std::sin(4 * angle + 2 * pi / 3 * phase);
      motor.set(emnet_voltage + phase, 40 * (wanted - motor.get(emnet_coordinate + phase)));
    }
    motor.set(emnet_coordinate + 3, angle);
  });
  report.add("a three-phase motor under current control, at 600 rpm", steps * step / turning, "x");
}

}  // namespace emnet::benchmarks
