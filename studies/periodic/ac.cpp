#include "studies/periodic/ac.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <complex>
#include <numeric>

#include "base/core/constants.hpp"
#include "base/core/error.hpp"
#include "base/core/warnings.hpp"
#include "networks/factory/make_solver.hpp"

namespace emnet {
namespace {

using Samples = std::vector<double>;

struct CoilSamples {
  Samples current, linkage, voltage;
  double drift = 0;  // of the flux linkage over the period
};

double mean_product(const Samples& a, const Samples& b) {
  return std::inner_product(a.begin(), a.end(), b.begin(), 0.0) / static_cast<double>(a.size());
}

/// The settings at a share of the period. `starts` holds every parameter's value before any travel.
std::vector<Setting> settings_at(const AcDrive& drive, const std::vector<Dual>& starts, double share) {
  std::vector<Setting> settings = drive.fixed;
  for (const auto& [parameter, rms, phase] : drive.sinusoids) {
    settings.push_back({parameter, std::numbers::sqrt2 * rms * std::cos(2 * pi * share + phase)});
  }
  for (const auto& [parameter, travel] : drive.travels) {
    settings.push_back({parameter, starts[parameter].value + share * travel});
  }
  return settings;
}

/// Fills in the resistive voltages too. Returns false, with the cause in `results`, if a sample fails.
bool sample_period(const std::shared_ptr<const Model>& model, const SolveOptions& options, const AcDrive& drive,
                   const ProgressListener& progress, std::vector<CoilSamples>& coils, Results& results) {
  const std::unique_ptr<ModelSolver> solver = make_solver(model, options);
  std::vector<Dual> starts;
  std::vector<Dual> parameters;
  model->parameters().evaluate(drive.fixed, {}, starts);
  for (int k = 0; k < drive.samples + (drive.travels.empty() ? 0 : 1); ++k) {
    const double share = static_cast<double>(k) / drive.samples;
    const std::vector<Setting> settings = settings_at(drive, starts, share);
    model->parameters().evaluate(settings, {}, parameters);
    const Results& point = solver->solve(settings);
    results.convergence.iterations += point.convergence.iterations;
    results.convergence.residual = std::max(results.convergence.residual, point.convergence.residual);
    for (const std::string& warning : point.warnings) warn_once(results.warnings, warning);
    if (!point.failure.empty()) {
      results.failure = fmt::format("at {:g} degrees of the period: {}", 360 * share, point.failure);
      return false;
    }
    if (progress) progress(std::min(k + 1, drive.samples), drive.samples);
    for (size_t c = 0; c < coils.size(); ++c) {
      const double current = point.values[point.layout->current(c)];
      const double linkage = point.values[point.layout->flux_linkage(c)];
      if (k == drive.samples) {
        coils[c].drift = linkage - coils[c].linkage[0];
        continue;
      }
      const Formula& resistance = model->coils()[c].resistance;
      coils[c].current.push_back(current);
      coils[c].linkage.push_back(linkage);
      coils[c].voltage.push_back(
          resistance.given() ? current * resistance.evaluate(parameters, {}, Sign::not_negative).value : 0);
    }
  }
  const auto is_idle = [](const CoilSamples& coil) { return mean_product(coil.current, coil.current) == 0; };
  const auto has_amplitude = [](const auto& sinusoid) { return sinusoid.rms != 0; };
  if (std::ranges::any_of(drive.sinusoids, has_amplitude) && std::ranges::all_of(coils, is_idle))
    results.warnings.emplace_back("no coil carries a current: the alternating parameters are in no coil's 'current'");
  return true;
}

/// Adds the flux linkage's derivative to the voltage. Returns the mean square of the top third of its harmonics.
double add_induced_voltage(CoilSamples& coil, double frequency) {
  const size_t count = coil.linkage.size();
  const auto size = static_cast<double>(count);
  std::vector<std::complex<double>> turns(count);
  for (size_t k = 0; k < count; ++k) {
    const double share = static_cast<double>(k) / size;
    turns[k] = std::polar(1.0, 2 * pi * share);
    coil.linkage[k] -= coil.drift * share;
    coil.voltage[k] += coil.drift * frequency;
  }
  double top = 0;
  for (size_t harmonic = 1; 2 * harmonic < count; ++harmonic) {
    std::complex<double> amplitude;
    for (size_t k = 0; k < count; ++k)
      amplitude += (coil.linkage[k] - coil.linkage[0]) * std::conj(turns[harmonic * k % count]);
    amplitude *= std::complex(0.0, 4 * pi * frequency * static_cast<double>(harmonic) / size);
    for (size_t k = 0; k < count; ++k) coil.voltage[k] += (amplitude * turns[harmonic * k % count]).real();
    if (3 * harmonic > count) top += std::norm(amplitude) / 2;
  }
  return top;
}

void add_voltages(const Model& model, const AcDrive& drive, std::vector<CoilSamples>& coils, Warnings& warnings) {
  // An idle coil is judged against the busiest, or its rounding errors would count as harmonics.
  constexpr double noticeable = 0.05;
  double largest = 0;
  double top = 0;
  for (CoilSamples& coil : coils) {
    top = std::max(top, std::sqrt(add_induced_voltage(coil, drive.frequency)));
    largest = std::max(largest, std::sqrt(mean_product(coil.voltage, coil.voltage)));
  }
  if (top > noticeable * largest) {
    warnings.push_back(
        fmt::format("the highest harmonics that {} samples show make {:.0f}% of the voltage; raise --samples",
                    drive.samples, 100 * top / largest));
  }
  for (size_t c = 0; c < coils.size(); ++c) {
    if (std::abs(coils[c].drift) * drive.frequency <= noticeable * largest) continue;
    warnings.push_back(
        fmt::format("coil '{}' ends the period with {:.3g} Wb more than it began with; is --travel a whole period?",
                    model.coils()[c].name(), coils[c].drift));
  }
}

void report(const Model& model, const std::vector<CoilSamples>& coils, Results& results) {
  auto layout = std::make_shared<ResultLayout>(
      model,
      std::vector<std::string>{"power", "apparent_power", "power_factor", "coils.*.current_rms", "coils.*.voltage_rms",
                               "coils.*.power", "coils.*.apparent_power", "coils.*.power_factor"});
  results.values.resize(layout->names().size());
  const auto put = [&](std::vector<std::string> path, const char* name, std::string_view unit, double value) {
    if (!std::isfinite(value)) throw InputError("the voltages exceed the range of the arithmetic");
    path.emplace_back(name);
    layout->add(std::move(path), unit);
    results.values.push_back(value);
  };
  const auto put_powers = [&](const std::vector<std::string>& path, double power, double apparent) {
    put(path, "power", "W", power);
    put(path, "apparent_power", "VA", apparent);
    put(path, "power_factor", "", apparent > 0 ? power / apparent : 0);
  };
  double total_power = 0;
  double total_apparent = 0;
  for (size_t c = 0; c < coils.size(); ++c) {
    const std::vector<std::string> path{"coils", model.coils()[c].name()};
    const double current = std::sqrt(mean_product(coils[c].current, coils[c].current));
    const double voltage = std::sqrt(mean_product(coils[c].voltage, coils[c].voltage));
    const double power = mean_product(coils[c].voltage, coils[c].current);
    put(path, "current_rms", "A", current);
    put(path, "voltage_rms", "V", voltage);
    put_powers(path, power, voltage * current);
    total_power += power;
    total_apparent += voltage * current;
  }
  put_powers({}, total_power, total_apparent);
  results.layout = std::move(layout);
}

int unclaimed(const AcDrive& drive, const Parameters& parameters, std::string_view name) {
  const int parameter = parameters.index_of(name);
  if (std::ranges::count(drive.sinusoids, parameter, &AcDrive::Sinusoid::parameter) > 0 ||
      std::ranges::count(drive.travels, parameter, &Setting::parameter) > 0) {
    throw ValueError(fmt::format("'{}' is given twice", name));
  }
  return parameter;
}

}  // namespace

void AcDrive::add_current(const Parameters& parameters, std::string_view name, double rms, double degrees) {
  const int parameter = unclaimed(*this, parameters, name);
  if (std::ranges::count(fixed, parameter, &Setting::parameter) > 0) throw ValueError("--set gives this parameter too");
  if (rms < 0) throw ValueError("an RMS value cannot be negative; add 180 degrees to the phase");
  sinusoids.push_back({parameter, rms, degrees * degree});
}

void AcDrive::add_travel(const Parameters& parameters, std::string_view name, double distance) {
  travels.push_back({unclaimed(*this, parameters, name), distance});
}

Results solve_ac(const std::shared_ptr<const Model>& model, SolveOptions options, const AcDrive& drive,
                 const ProgressListener& progress) {
  if (drive.sinusoids.empty() && drive.travels.empty())
    throw InputError("nothing alternates; give --current or --travel");
  if (model->coils().empty()) model->root().fail("this model has no 'coils', and so no voltages");
  options.only = {"coils.*.current", "coils.*.flux_linkage"};
  // A voltage comes from the changes of a flux linkage, which may be tiny beside a magnet's steady flux.
  constexpr double tolerance_for_changes = 1e-8;
  if (model->is_drawn() && !options.tolerance) options.tolerance = tolerance_for_changes;
  Results results;
  std::vector<CoilSamples> coils(model->coils().size());
  results.convergence.converged = sample_period(model, options, drive, progress, coils, results);
  if (!results.convergence.converged) return results;
  add_voltages(*model, drive, coils, results.warnings);
  report(*model, coils, results);
  return results;
}

}  // namespace emnet
