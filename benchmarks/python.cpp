#include <fmt/core.h>

#include <cmath>
#include <cstdio>

#include "benchmarks.hpp"
#include "emnet/emnet.hpp"
#include "timing.hpp"

namespace emnet::benchmarks {
namespace {

constexpr int points = 100;
constexpr int ramps = 100;

struct Case {
  std::string title, model, parameter, result, only;
};

struct Ramp {
  double seconds = 0;
  double total = 0;
};

Ramp ramp_in_python(const Case& given) {
  const std::string command = fmt::format("PYTHONPATH='{}' '{}' -B '{}/benchmarks/python_solve.py' {} {} {} {} {} {}",
                                          EMNET_PYTHON_PATH, EMNET_PYTHON, EMNET_SOURCE_DIR, given.model,
                                          given.parameter, given.result, points, ramps, given.only);
  const std::unique_ptr<std::FILE, int (*)(std::FILE*)> output(popen(command.c_str(), "r"), pclose);
  Ramp ramp;
  if (!output || std::fscanf(output.get(), "%lf %lf", &ramp.seconds, &ramp.total) != 2) {
    throw std::runtime_error("this failed, and needs a build with EMNET_BUILD_PYTHON: " + command);
  }
  return ramp;
}

}  // namespace

void time_python(Report& report) {
  report.heading("A solve from Python, over one from C++");
  for (const Case& given : {Case{"a C core", "c-core", "i", "bodies.jaw.force_y", ""},
                            Case{"the BSRM's forces", "bsrm-paper", "ia", "bodies.rotor.force_x", "bodies"},
                            Case{"all of the BSRM's results", "bsrm-paper", "ia", "bodies.rotor.force_x", ""}}) {
    const Model model = Model::from_file(EMNET_SOURCE_DIR "/models/" + given.model + ".yaml");
    Solver solver(model, given.only.empty() ? Options() : Options().set_only({given.only}));
    const ParameterHandle current = model.parameter_handle(given.parameter);
    const ResultHandle result = solver.result_handle(given.result);
    BestTime from_cpp;
    BestTime from_python;
    for (int round = 0; round < 7; ++round) {
      double total = 0;
      for (int ramp = 0; ramp < ramps; ++ramp) {
        total = 0;
        from_cpp.add(seconds_of([&] {
          for (int k = 0; k < points; ++k) total += solver.set(current, 1 + 4.0 * k / points).solve()[result];
        }));
      }
      const Ramp python = ramp_in_python(given);
      if (!(std::abs(python.total / total - 1) < 1e-6)) throw std::runtime_error("Python's results are not C++'s");
      from_python.add(python.seconds);
    }
    report.add(fmt::format("{}, which takes {:.3g} us", given.title, 1e6 * from_cpp.seconds / points),
               1e6 * (from_python.seconds - from_cpp.seconds) / points, "us", at_most(10));
  }
}

}  // namespace emnet::benchmarks
