#include "emnet/options.hpp"

#include <fmt/core.h>

#include "interfaces/api/state.hpp"

namespace emnet_v1 {
namespace {

template <class Number>
Number within(std::string_view option, Number value, Number least, Number most) {
  if (value >= least && value <= most) return value;
  throw Error(fmt::format("'{}' must be from {} to {}, but is {}", option, least, most, value));
}

inner::Method inner_method(Method method) {
  switch (method) {
    case Method::newton:
      return inner::Method::newton;
    case Method::sor:
      return inner::Method::sor;
    case Method::analytic:
      return inner::Method::analytic;
  }
  throw Error(fmt::format("there is no method {}", static_cast<int>(method)));
}

}  // namespace

Options::Options() : state_(std::make_shared<detail::OptionsState>()) {}

Options& Options::set_method(Method method) {
  detail::own(state_).solve.method = inner_method(method);
  return *this;
}

Options& Options::set_tolerance(double tolerance) {
  detail::own(state_).solve.tolerance = within("tolerance", tolerance, 1e-15, 0.5);
  return *this;
}

Options& Options::set_max_iterations(int count) {
  detail::own(state_).solve.max_iterations = within("max_iterations", count, 1, 1'000'000'000);
  return *this;
}

Options& Options::set_accuracy(double fraction) {
  // 0.5 or 1 is far more likely to be meant as a percentage.
  if (!(fraction > 0 && fraction <= 0.2)) {
    throw Error(
        fmt::format("'accuracy' is a fraction over 0 and up to 0.2, such as 0.005 for 0.5%, but is {}", fraction));
  }
  detail::own(state_).solve.accuracy = fraction;
  return *this;
}

Options& Options::set_max_loops(int count) {
  detail::own(state_).solve.max_loops = within("max_loops", count, 1, 20'000'000);
  return *this;
}

Options& Options::set_only(std::vector<std::string> patterns) {
  detail::own(state_).solve.only = std::move(patterns);
  return *this;
}

Options& Options::set_probes(std::vector<std::string> probes) {
  detail::own(state_).solve.probes = std::move(probes);
  return *this;
}

Options& Options::set_duration(double seconds) {
  detail::own(state_).duration = detail::positive("duration", seconds);
  return *this;
}

Options& Options::set_interval(double seconds) {
  detail::own(state_).interval = detail::positive("interval", seconds);
  return *this;
}

Options& Options::set_report_simulation(bool runs) {
  detail::own(state_).report_simulation = runs;
  return *this;
}

Options& Options::set_mesh_size(double factor) {
  detail::own(state_).mesh_size = within("mesh_size", factor, 0.1, 50.0);
  return *this;
}

Options& Options::set_periodic(std::vector<std::string> parameters) {
  detail::own(state_).periodic = std::move(parameters);
  return *this;
}

Options& Options::set_threads(int count) {
  detail::OptionsState& own = detail::own(state_);
  own.solve.threads = own.threads = within("threads", count, 0, 1'000'000);
  return *this;
}

Options& Options::set_progress(std::function<bool(const Progress&)> callback) {
  detail::own(state_).progress = std::move(callback);
  return *this;
}

}  // namespace emnet_v1
