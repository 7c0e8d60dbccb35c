#include "studies/transient/recorder.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <limits>

#include "base/core/text.hpp"

namespace emnet {
namespace {

/// One at each multiple of the interval, and one at the end.
size_t count_rows(double duration, double interval) {
  const double intervals = std::ceil(duration / interval * (1 - 1e-12));
  if (intervals > 1e9) {
    throw InputError(fmt::format("an interval of {:g} s makes over a billion rows in {:g} s", interval, duration));
  }
  return static_cast<size_t>(std::max(1.0, intervals)) + 1;
}

}  // namespace

Recorder::Recorder(const Simulation& simulation, double interval, const std::vector<std::string>& only,
                   const RunListener& listener, const ResultLayout& results, Plant& plant, DenseOutput& dense,
                   const EnergyDrift& drift, const SignalBoard& board)
    : simulation_(simulation),
      listener_(listener),
      plant_(plant),
      dense_(dense),
      drift_(drift),
      board_(board),
      interval_(interval),
      last_time_(simulation.duration),
      rows_(count_rows(simulation.duration, interval)),
      first_stored_(plant.at_start().field.energy),
      first_in_bodies_(body_energy(plant.at_start())) {
  const std::vector<std::string> names = column_names(results);
  width_ = names.size();
  select(names, only);
  std::vector<std::string> columns;
  columns.reserve(selected_.size());
  for (const size_t column : selected_) columns.push_back(names[column]);
  shows_stored_energy_ = std::ranges::any_of(
      columns, [](const std::string& name) { return name == "energy.stored" || name == "energy.imbalance"; });
  listener.start(columns, rows_);
}

std::vector<std::string> Recorder::column_names(const ResultLayout& layout) const {
  std::vector<std::string> names{"time"};
  for (const Motion& motion : simulation_.motions) names.push_back(motion.name);
  for (const Motion& motion : simulation_.motions) names.push_back(fmt::format("motion.{}.speed", motion.name));
  for (const Signal& signal : simulation_.signals) names.push_back("signals." + signal.name);
  for (const Coil& coil : simulation_.model->coils()) names.push_back(fmt::format("coils.{}.voltage", coil.name()));
  const auto add_of_source = [&](int coil, std::string_view part) {
    names.push_back(fmt::format("sources.{}.{}", simulation_.model->coils()[coil].name(), part));
  };
  for (const Capacitor& capacitor : simulation_.capacitors) add_of_source(capacitor.coil, "capacitor.voltage");
  for (const DiodeBridge& bridge : simulation_.diode_bridges) {
    for (const char* part : {"dc.current", "dc.voltage"}) add_of_source(bridge.coils.front(), part);
  }
  for (const char* part : {"electrical", "copper_loss", "stored", "mechanical", "imbalance"}) {
    names.push_back(fmt::format("energy.{}", part));
  }
  for (const ResultName& name : layout.names()) names.push_back(name.path());
  return names;
}

/// Time and the moving parameters always stand, as a sweep's varied parameters do.
void Recorder::select(const std::vector<std::string>& names, const std::vector<std::string>& only) {
  std::vector<bool> wanted(names.size(), only.empty());
  std::fill_n(wanted.begin(), 1 + simulation_.motions.size(), true);
  for (const std::string& pattern : only) {
    bool fits_any = false;
    for (size_t k = 0; k < names.size(); ++k) {
      if (matches(pattern, names[k]) || matches(pattern + ".*", names[k])) wanted[k] = fits_any = true;
    }
    if (fits_any) continue;
    std::vector<std::string> known = names;
    for (const std::string& name : names) known.push_back(name.substr(0, name.find('.')));
    throw InputError(fmt::format("--only: no result fits '{}'{}", pattern, did_you_mean(pattern, known)));
  }
  for (size_t k = 0; k < names.size(); ++k) {
    if (wanted[k]) selected_.push_back(k);
  }
}

double Recorder::body_energy(const Instant& instant) const {
  double energy = 0;
  for (int m = 0; m < instant.speeds.size(); ++m) {
    energy += simulation_.motions[m].energy(instant.field.positions[m], instant.speeds[m]);
  }
  return energy;
}

void Recorder::add_circuits(const Instant& instant, double share) {
  const Eigen::VectorXd& voltages = dense_.voltages(share);
  drafted_currents_ = drafted_currents_.cwiseMax(instant.field.currents.cwiseAbs());
  drafted_voltages_ = drafted_voltages_.cwiseMax(voltages.cwiseAbs());
  values_.insert(values_.end(), voltages.begin(), voltages.end());
  const StateLayout& layout = plant_.layout();
  for (int k = 0; k < layout.capacitors; ++k) values_.push_back(instant.z[layout.capacitor(k)]);
  for (const DiodeBridge& bridge : simulation_.diode_bridges) {
    values_.push_back(plant_.circuits().dc_current(bridge, instant));
    values_.push_back(instant.supplies[bridge.coils.front()]);
  }
}

void Recorder::add_energies(const Instant& instant, const Eigen::VectorXd& y, double share) {
  const auto integral = [&](StateLayout::Energy kind) { return y[plant_.layout().energy(kind)]; };
  const double electrical = integral(StateLayout::electrical) + dense_.energy_of_imposed_currents(share);
  const double copper_loss = integral(StateLayout::copper_loss);
  const double stored = instant.field.energy - first_stored_ - drift_.at(share);
  const double mechanical = integral(StateLayout::work) + (body_energy(instant) - first_in_bodies_);
  values_.insert(values_.end(),
                 {electrical, copper_loss, stored, mechanical, electrical - copper_loss - stored - mechanical});
}

/// Returns its error.
double Recorder::draft_row(double time) {
  const bool is_at_start = time <= dense_.time_at(0) + simulation_.instant();
  const double share = is_at_start ? 0 : std::min(dense_.share_at(time), 1.0);
  const auto [instant, y, results, errors] = dense_.solve_in_full(share, time);
  values_.assign(1, time);
  for (int m = 0; m < instant.speeds.size(); ++m) {
    values_.push_back(instant.field.positions[m] / simulation_.motions[m].unit);
  }
  values_.insert(values_.end(), instant.speeds.begin(), instant.speeds.end());
  for (int s = simulation_.variables.signals; s < simulation_.variables.count; ++s)
    values_.push_back(board_.variable(s));
  add_circuits(instant, share);
  add_energies(instant, y, share);
  values_.insert(values_.end(), results.values.begin(), results.values.end());
  if (values_.size() != width_) throw SolveFailure("the motion has changed the names of the model's results");

  for (const size_t column : selected_) {
    if (!std::isfinite(values_[column])) throw SolveFailure("a result exceeds the range of the arithmetic");
    drafted_.push_back(values_[column]);
  }
  drafted_warnings_.insert(drafted_warnings_.end(), results.warnings.begin(), results.warnings.end());
  return errors.worst(true);
}

double Recorder::time_of(size_t row) const {
  if (row >= rows_) return std::numeric_limits<double>::infinity();
  return row + 1 == rows_ ? last_time_ : static_cast<double>(row) * interval_;
}

double Recorder::draft(double until, bool may_fail) {
  drafted_.clear();
  drafted_warnings_.clear();
  drafted_currents_.setZero(std::ssize(simulation_.feeds));
  drafted_voltages_.setZero(std::ssize(simulation_.feeds));
  double error = 0;
  for (size_t row = written_; time_of(row) < until && !(may_fail && error > 1); ++row)
    error = std::max(error, draft_row(time_of(row)));
  return error;
}

void Recorder::commit() {
  plant_.tolerances().note_rows(drafted_currents_, drafted_voltages_);
  for (const std::string& warning : drafted_warnings_) {
    if (std::ranges::find(warnings_, warning) == warnings_.end()) listener_.warn(warnings_.emplace_back(warning));
  }
  for (size_t first = 0; first < drafted_.size(); first += selected_.size(), ++written_) {
    listener_.row(std::span(drafted_).subspan(first, selected_.size()));
  }
}

}  // namespace emnet
