#include "studies/periodic/ac.hpp"

#include <fmt/core.h>

#include "emnet/dynamics.hpp"
#include "interfaces/api/tables.hpp"
#include "interfaces/api/watched.hpp"

namespace emnet_v1 {
namespace detail {

struct AcDriveState {
  struct Current {
    std::string parameter;
    double rms, degrees;
  };

  double frequency;
  int samples = inner::AcDrive().samples;
  std::vector<Current> currents;
  std::vector<std::pair<std::string, double>> travels;
};

namespace {

inner::AcDrive drive_for(const inner::Model& model, const AcDriveState& given, const Points& point) {
  inner::AcDrive drive{given.frequency, given.samples, settings_of(model, point)};
  for (const auto& [name, rms, degrees] : given.currents) {
    try {
      drive.add_current(model.parameters(), name, rms, degrees);
    } catch (const inner::ValueError& error) {
      throw inner::InputError(fmt::format("the current '{}': {}", name, error.what()));
    }
  }
  for (const auto& [name, distance] : given.travels) drive.add_travel(model.parameters(), name, distance);
  return drive;
}

void copy_ac_results(const inner::Results& solved, ResultsState& results) {
  results.status = status_of(solved.convergence, solved.failure);
  results.convergence = solved.convergence;
  respell_options(results.message = solved.failure);
  results.warnings = solved.warnings;
  std::ranges::for_each(results.warnings, respell_options);
  if (!solved.convergence.converged) return;
  auto names = std::make_shared<Names>();
  for (const size_t index : solved.layout->wanted()) {
    names->add(solved.layout->names()[index].path(), solved.layout->names()[index].unit);
    results.values.push_back(solved.values[index] + 0.0);
  }
  results.names = std::move(names);
}

}  // namespace
}  // namespace detail

AcDrive::AcDrive(double frequency)
    : state_(std::make_shared<detail::AcDriveState>(detail::AcDriveState{detail::positive("frequency", frequency)})) {}

AcDrive& AcDrive::add_current(std::string parameter, double rms, double degrees) {
  detail::require_finite(parameter, rms + degrees);
  detail::own(state_).currents.push_back({std::move(parameter), rms, degrees});
  return *this;
}

AcDrive& AcDrive::add_travel(std::string parameter, double distance) {
  detail::require_finite(parameter, distance);
  detail::own(state_).travels.emplace_back(std::move(parameter), distance);
  return *this;
}

AcDrive& AcDrive::set_samples(int count) {
  if (count < 4 || count > 4096) throw Error(fmt::format("'samples' must be from 4 to 4096, but is {}", count));
  detail::own(state_).samples = count;
  return *this;
}

Results ac(const Model& model, const AcDrive& drive, const Points& point, const Options& options) {
  using detail::Access;
  return detail::with_public_errors([&] {
    const inner::AcDrive inner_drive = detail::drive_for(Access::state(model), Access::state(drive), point);
    Results results = Access::make<Results>();
    Access::state(results).message = detail::cancelled_message;
    detail::run_watched(Access::state(options), inner_drive.samples, [&](const auto& solve, const auto& progress) {
      detail::copy_ac_results(inner::solve_ac(Access::pointer(model), solve, inner_drive, progress),
                              Access::state(results));
    });
    return results;
  });
}

}  // namespace emnet_v1
