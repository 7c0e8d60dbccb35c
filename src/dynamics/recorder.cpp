#include "dynamics/recorder.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "base/text.hpp"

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
                   const RunListener& listener, Plant& plant, const SignalBoard& board, const RunState& first)
    : simulation_(simulation),
      listener_(listener),
      plant_(plant),
      board_(board),
      interval_(interval),
      rows_(count_rows(simulation.duration, interval)),
      z_(first.z) {
  const auto [instant, results] = plant.solve_in_full(0, first.y, z_);
  first_stored_ = instant.field.energy;
  first_in_bodies_ = body_energy(instant);
  const std::vector<std::string> names = column_names(*results.layout);
  width_ = names.size();
  select(names, only);
  std::vector<std::string> columns;
  columns.reserve(selected_.size());
  for (const size_t column : selected_) columns.push_back(names[column]);
  listener.start(columns, rows_);
}

std::vector<std::string> Recorder::column_names(const ResultLayout& layout) const {
  std::vector<std::string> names{"time"};
  for (const Motion& motion : simulation_.motions) names.push_back(motion.name);
  for (const Motion& motion : simulation_.motions) names.push_back(fmt::format("motion.{}.speed", motion.name));
  for (const Signal& signal : simulation_.signals) names.push_back("signals." + signal.name);
  for (const Coil& coil : simulation_.model->coils()) names.push_back(fmt::format("coils.{}.voltage", coil.name()));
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

double Recorder::body_energy(const Plant::Instant& instant) const {
  double energy = 0;
  for (int m = 0; m < instant.speeds.size(); ++m) {
    energy += simulation_.motions[m].energy(instant.field.positions[m], instant.speeds[m]);
  }
  return energy;
}

void Recorder::add_voltages(const Plant::Instant& instant, double share) {
  for (int c = 0; c < instant.voltages.size(); ++c) {
    const Feed& feed = simulation_.feeds[c];
    const bool is_applied =
        feed.kind == Feed::Kind::voltage || (feed.kind == Feed::Kind::bridge && !plant_.switches().bridges[c].blocked);
    values_.push_back(is_applied ? instant.voltages[c]
                                 : feed.resistance * instant.field.currents[c] + plant_.induced_voltage(c, share));
  }
}

void Recorder::add_energies(const Plant::Instant& instant, double share) {
  const double electrical = y_[plant_.energy_index(Plant::electrical)] + plant_.energy_of_imposed_currents(share);
  const double copper_loss = y_[plant_.energy_index(Plant::copper_loss)];
  const double stored = instant.field.energy - first_stored_;
  const double mechanical = y_[plant_.energy_index(Plant::work)] + (body_energy(instant) - first_in_bodies_);
  values_.insert(values_.end(),
                 {electrical, copper_loss, stored, mechanical, electrical - copper_loss - stored - mechanical});
}

void Recorder::write_row(double time, double share) {
  const auto [instant, results] = plant_.solve_in_full(time, y_, z_);
  values_.assign(1, time);
  for (int m = 0; m < instant.speeds.size(); ++m) {
    values_.push_back(instant.field.positions[m] / simulation_.motions[m].unit);
  }
  values_.insert(values_.end(), instant.speeds.begin(), instant.speeds.end());
  for (int s = simulation_.variables.signals; s < simulation_.variables.count; ++s)
    values_.push_back(board_.variable(s));
  add_voltages(instant, share);
  add_energies(instant, share);
  values_.insert(values_.end(), results.values.begin(), results.values.end());
  if (values_.size() != width_) throw SolveFailure("the motion has changed the names of the model's results");

  row_.clear();
  for (const size_t column : selected_) row_.push_back(values_[column]);
  if (!std::ranges::all_of(row_, [](double value) { return std::isfinite(value); })) {
    throw SolveFailure("a result exceeds the range of the arithmetic");
  }
  for (const std::string& warning : results.warnings) {
    if (std::ranges::find(warnings_, warning) == warnings_.end()) listener_.warn(warnings_.emplace_back(warning));
  }
  if (shortfall_.empty() && !results.failure.empty()) shortfall_ = fmt::format("at {:g} s: {}", time, results.failure);
  listener_.row(row_);
}

void Recorder::record(const Radau& radau, double time, double size, double until) {
  for (; written_ < rows_; ++written_) {
    const double row_time = written_ + 1 == rows_ ? simulation_.duration : static_cast<double>(written_) * interval_;
    if (row_time >= until) return;
    const double share = std::clamp((row_time - time) / size, 0.0, 1.0);
    radau.z_at(share, z_);
    radau.y_at(share, y_);
    write_row(row_time, share);
  }
}

}  // namespace emnet
