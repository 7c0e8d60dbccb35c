#pragma once

#include <vector>

#include "base/core/progress.hpp"
#include "networks/format/model_solver.hpp"

namespace emnet {

/// One period of steady operation, with the currents imposed.
struct AcDrive {
  /// The parameter is sqrt(2) rms cos(2 pi frequency t + phase).
  struct Sinusoid {
    int parameter;
    double rms;
    double phase;  // rad
  };

  double frequency = 0;  // Hz
  int samples = 32;
  std::vector<Setting> fixed;
  std::vector<Sinusoid> sinusoids;
  std::vector<Setting> travels;  // what each parameter gains in a period, at a steady rate

  // These throw a ValueError for a parameter that is unknown, is among `fixed` or alternates already.
  void add_current(const Parameters& parameters, std::string_view name, double rms, double degrees);
  void add_travel(const Parameters& parameters, std::string_view name, double distance);
};

/// Solves the model at even steps through the period, and gives each coil's voltage R i + d(flux linkage)/dt as an RMS
/// value, with the powers. The derivative is that of the Fourier series through the samples. Throws as a solver does.
Results solve_ac(const std::shared_ptr<const Model>& model, SolveOptions options, const AcDrive& drive,
                 const ProgressListener& progress = {});

}  // namespace emnet
