#include "studies/transient/simulate.hpp"

#include <fmt/core.h>

#include "emnet/dynamics.hpp"
#include "interfaces/api/tables.hpp"
#include "interfaces/api/watched.hpp"
#include "studies/transient/inputs.hpp"

namespace emnet_v1 {
namespace detail {
namespace {

struct WaveformsState : OutcomeState {
  Table table = table_of({});
};

inner::Simulation simulation_of(const Model& model, const Points& point, const OptionsState& options) {
  inner::Simulation simulation = inner::read_simulation(
      Access::pointer(model), settings_of(Access::state(model), point), inner::Posture::at_start, options.duration);
  if (options.interval) simulation.interval = options.interval;
  return simulation;
}

WaveformsState run_simulation(const inner::Simulation& simulation, const OptionsState& options) {
  constexpr size_t most_numbers = 500'000'000;
  WaveformsState state;
  state.warn_all(simulation.warnings);
  TableState table;
  run_watched(options, 1, [&](const inner::SolveOptions& solve, const inner::ProgressListener& progress) {
    size_t row_count = 0;
    inner::RunListener listener;
    listener.start = [&](const std::vector<std::string>& columns, size_t rows) {
      if (rows > most_numbers / columns.size()) {
        throw Error(
            fmt::format("{} rows of {} results are too many to hold; lengthen the interval, or select results "
                        "with 'only'",
                        rows, columns.size()));
      }
      row_count = rows;
      for (const std::string& name : columns) table.add_column(name, inner::unit_of_column(simulation, name));
    };
    listener.row = [&](std::span<const double> values) {
      for (size_t k = 0; k < values.size(); ++k) table.columns[k].push_back(values[k] + 0.0);
      table.rows.push_back({Status::solved});
      progress(table.rows.size(), row_count);
    };
    listener.warn = [&](const std::string& warning) { state.warn(warning); };
    inner::Run run(simulation, solve, listener);
    const std::string failure = run.to_the_end();
    failure.empty() ? state.finish(run.shortfall(), Status::inaccurate) : state.finish(failure);
  });
  state.table = table_of(std::move(table));
  return state;
}

}  // namespace

class StepperState {
 public:
  StepperState(const Model& model, const Points& point, const Options& options)
      : simulation_(simulation_of(model, point, Access::state(options))),
        listener_{[this](const std::vector<std::string>& columns, size_t /*rows*/) { name_results(columns); },
                  [this](std::span<const double> values) { state().values.assign(values.begin(), values.end()); },
                  [this](const std::string& warning) { outcome_.warn(warning); }},
        run_(simulation_, watched_here(Access::pointer(options)), listener_) {
    outcome_.warn_all(simulation_.warnings);
    attempt([&] { return run_.report_start(); });
  }

  const Results& results() const { return results_; }

  void set(std::string_view input, double value) {
    require_finite(input, value);
    inner::input_named(simulation_, input).hold(value);
  }

  void step(double seconds) {
    if (!results_.converged()) return;
    const double shortest = 1e-9 * simulation_.duration;  // a run resolves no waveform within this
    if (!(seconds >= shortest)) {
      throw Error(
          fmt::format("a step must be at least {:g} s, a billionth of the duration, but is {}", shortest, seconds));
    }
    // Compensated summation: a million steps must end on the duration, and on each corner of a table.
    const double addend = seconds - time_error_;
    const double end = time_ + addend;
    if (end > simulation_.duration + shortest) {
      throw Error(fmt::format("a step to {:g} s passes the simulation's duration of {:g} s; set a longer 'duration'",
                              end, simulation_.duration));
    }
    time_error_ = (end - time_) - addend;
    time_ = end;
    attempt([&] { return run_.advance_to(end); });
  }

 private:
  ResultsState& state() { return Access::state(results_); }

  void name_results(const std::vector<std::string>& columns) {
    auto names = std::make_shared<Names>();
    for (const std::string& name : columns) names->add(name, inner::unit_of_column(simulation_, name));
    state().names = std::move(names);
  }

  template <class Action>
  void attempt(const Action& action) {
    try {
      const std::string failure = action();
      failure.empty() ? outcome_.finish(run_.shortfall(), Status::inaccurate) : outcome_.finish(failure);
    } catch (const Cancelled&) {
      outcome_.finish(std::string(cancelled_message), Status::cancelled);
    } catch (...) {
      outcome_.finish("an exception has ended an earlier step", Status::cancelled);
      show_outcome();
      throw;
    }
    show_outcome();
  }

  void show_outcome() {
    state().status = outcome_.status;
    state().message = outcome_.message;
    state().warnings = outcome_.warnings;
    if (!has_values(outcome_.status)) state().values.assign(state().names->all().size(), not_a_number);
  }

  inner::Simulation simulation_;
  inner::RunListener listener_;
  inner::Run run_;
  double time_ = 0, time_error_ = 0;
  OutcomeState outcome_;
  Results results_ = Access::make<Results>();
};

}  // namespace detail

const Table& Waveforms::table() const { return detail::state_as<detail::WaveformsState>(*this).table; }

Waveforms simulate(const Model& model, const Points& point, const Options& options) {
  return detail::with_public_errors([&] {
    const detail::OptionsState& given = detail::Access::state(options);
    return detail::publish<Waveforms>(detail::run_simulation(detail::simulation_of(model, point, given), given));
  });
}

Stepper::Stepper(const Model& model, const Points& point, const Options& options)
    : state_(
          detail::with_public_errors([&] { return std::make_unique<detail::StepperState>(model, point, options); })) {}

Stepper::Stepper(Stepper&& other) noexcept = default;
Stepper& Stepper::operator=(Stepper&& other) noexcept = default;
Stepper::~Stepper() = default;

Stepper& Stepper::set(std::string_view input, double value) {
  detail::with_public_errors([&] { state_->set(input, value); });
  return *this;
}

const Results& Stepper::step(double seconds) {
  detail::with_public_errors([&] { state_->step(seconds); });
  return results();
}

const Results& Stepper::results() const { return state_->results(); }

}  // namespace emnet_v1
