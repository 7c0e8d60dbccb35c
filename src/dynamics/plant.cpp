#include "dynamics/plant.hpp"

#include <Eigen/LU>
#include <algorithm>

namespace emnet {
namespace {

/// In A. With the inductances it sets the scale of errors while nothing has begun to flow.
constexpr double least_current = 1e-5;

/// The sum of the coils' values around a loop.
template <class Vector>
double around(const Loop& loop, const Vector& values) {
  return values[loop.coil] - (loop.return_coil == Loop::none ? 0 : values[loop.return_coil]);
}

}  // namespace

Plant::Plant(const Simulation& simulation, FieldSampler& sampler, SignalBoard& board, double tolerance,
             double longest_step)
    : simulation_(simulation),
      sampler_(sampler),
      board_(board),
      tolerance_(tolerance),
      longest_step_(longest_step),
      loops_(static_cast<int>(simulation.loops.size())),
      motions_(static_cast<int>(simulation.motions.size())),
      unknowns_(loops_ + 2 * motions_) {
  const auto coils = static_cast<int>(simulation.feeds.size());
  switches_.bridges.resize(coils);
  switches_.held_at.resize(motions_);
  for (int c = 0; c < coils; ++c) {
    const Feed& feed = simulation.feeds[c];
    if (feed.imposes_current()) imposed_.push_back(c);
    switches_.bridges[c].blocked = feed.kind == Feed::Kind::bridge && simulation.initial_currents[c] == 0;
    switches_.bridges[c].driving = !feed.bridge.duty.given();
  }
  peak_currents_ = peak_linkages_ = probe_.voltages = Eigen::VectorXd::Zero(coils);
  peak_speeds_ = probe_.speeds = probe_.net_forces = Eigen::VectorXd::Zero(motions_);
  allowed_ = Eigen::VectorXd::Zero(unknowns_ + energies + std::ssize(imposed_));
  df_dz_ = Eigen::MatrixXd::Zero(unknowns_, unknowns_);
  probe_.values = {Eigen::VectorXd::Zero(unknowns_), allowed_, Eigen::MatrixXd::Identity(unknowns_, unknowns_)};
  probe_.field = sampler.initial_sample();
  nodes_.fill(probe_);
  slopes_ = {Eigen::MatrixXd::Zero(coils, motions_), Eigen::MatrixXd::Zero(motions_, motions_)};
}

Eigen::VectorXd Plant::initial_unknowns() const {
  Eigen::VectorXd z(unknowns_);
  for (int k = 0; k < loops_; ++k) z[k] = simulation_.initial_currents[simulation_.loops[k].coil];
  for (int m = 0; m < motions_; ++m) {
    z[position_index(m)] = simulation_.motions[m].start;
    z[speed_index(m)] = simulation_.motions[m].initial_speed;
  }
  return z;
}

Eigen::VectorXd Plant::initial_state() const {
  Eigen::VectorXd y = Eigen::VectorXd::Zero(allowed_.size());
  y.head(unknowns_) = start().q;
  return y;
}

void Plant::place(double time, const Eigen::VectorXd& z, Instant& instant) {
  instant.time = time;
  instant.field.positions = z.segment(loops_, motions_);
  instant.speeds = z.tail(motions_);
  Eigen::VectorXd& currents = instant.field.currents;
  currents.setZero();
  board_.set_motion(time, instant.speeds, instant.field);
  for (int k = 0; k < loops_; ++k) {
    const Loop& loop = simulation_.loops[k];
    if (!is_blocked(loop)) currents[loop.coil] = z[k];
    if (loop.return_coil != Loop::none) currents[loop.return_coil] -= z[k];
  }
}

void Plant::add_circuits(const Eigen::VectorXd& z, Instant& instant) const {
  const FieldSample& field = instant.field;
  Values& values = instant.values;
  const auto drop = [&](int c) { return c == Loop::none ? 0 : simulation_.feeds[c].resistance * field.currents[c]; };
  for (int c = 0; c < field.currents.size(); ++c) {
    const Feed& feed = simulation_.feeds[c];
    values.f[energy_index(copper_loss)] += drop(c) * field.currents[c];
    if (feed.imposes_current()) continue;
    const bool bridged = feed.kind == Feed::Kind::bridge;
    instant.voltages[c] = bridged ? feed.bridge.voltage(switches_.bridges[c]) : board_.read(feed.source);
  }
  for (int k = 0; k < loops_; ++k) {
    const Loop& loop = simulation_.loops[k];
    values.q[k] = is_blocked(loop) ? z[k] : around(loop, field.linkages);
    if (is_blocked(loop)) continue;
    const double voltage =
        instant.voltages[loop.coil] - (loop.return_terminal == Loop::none ? 0 : instant.voltages[loop.return_terminal]);
    values.f[k] = voltage - drop(loop.coil) + drop(loop.return_coil);
    values.f[energy_index(electrical)] += voltage * z[k];
  }
  for (int k = 0; k < std::ssize(imposed_); ++k) {
    values.f[energy_index(electrical)] += drop(imposed_[k]) * field.currents[imposed_[k]];
    // Only the error of this integral is used: it makes the steps follow a flux linkage that is no state.
    values.f[energy_index(energies) + k] = field.linkages[imposed_[k]];
  }
}

void Plant::add_motions(const Eigen::VectorXd& z, Instant& instant) const {
  Values& values = instant.values;
  values.q.tail(2 * motions_) = z.tail(2 * motions_);
  for (int m = 0; m < motions_; ++m) {
    const Motion& motion = simulation_.motions[m];
    const double speed = instant.speeds[m];
    const double force = instant.field.forces[m];
    const double load = motion.is_free() ? board_.read(motion.load) : force;
    instant.net_forces[m] = force - load + motion.own_force(instant.field.positions[m], speed);
    if (switches_.held_at[m] != Switches::Stop::none) continue;
    values.f[position_index(m)] = speed;
    values.f[speed_index(m)] = motion.is_free() ? instant.net_forces[m] / motion.mass : 0;
    values.f[energy_index(work)] += (load + motion.damping * speed) * speed;
  }
}

void Plant::respond(const Eigen::VectorXd& z, Instant& instant) {
  board_.set_coils(instant.field);
  instant.values.f.setZero();
  add_circuits(z, instant);
  add_motions(z, instant);
}

/// The rows of the motions stay those of the identity.
void Plant::differentiate(Instant& instant) const {
  Eigen::MatrixXd& matrix = instant.values.dq_dz;
  const Eigen::MatrixXd& inductance = instant.field.inductance;
  matrix.topRows(loops_).setZero();
  for (int k = 0; k < loops_; ++k) {
    const Loop& loop = simulation_.loops[k];
    if (is_blocked(loop)) {
      matrix(k, k) = 1;
      continue;
    }
    for (int j = 0; j < loops_; ++j) {
      const Loop& driven = simulation_.loops[j];
      if (is_blocked(driven)) continue;
      matrix(k, j) = around(loop, inductance.col(driven.coil));
      if (driven.return_coil != Loop::none) matrix(k, j) -= around(loop, inductance.col(driven.return_coil));
    }
    for (int m = 0; m < motions_; ++m) matrix(k, position_index(m)) = around(loop, slopes_.linkages.col(m));
  }
}

const ImplicitSystem::Values& Plant::evaluate(int node, double time, const Eigen::VectorXd& z, Effort effort) {
  Instant& instant = nodes_[node];
  if (node == 0) start_z_ = z;
  place(time, z, instant);
  if (effort == Effort::exact) {
    sampler_.solve(instant.field);
    solved_[node] = instant.field;
  } else {
    extrapolate(solved_[effort == Effort::from_start ? 0 : node], slopes_, instant.field);
  }
  respond(z, instant);
  differentiate(instant);
  return instant.values;
}

const Eigen::MatrixXd& Plant::df_dz() {
  constexpr double nudge = 1e-6;
  const auto evaluate_probe = [this] {
    place(nodes_[0].time, nudged_z_, probe_);
    extrapolate(nodes_[0].field, slopes_, probe_.field);
    respond(nudged_z_, probe_);
  };
  nudged_z_ = start_z_;
  for (int k = 0; k < unknowns_; ++k) {
    const double size = std::abs(start_z_[k]);
    const bool is_position = k >= loops_ && k < loops_ + motions_;
    const double step = nudge * (is_position ? simulation_.motions[k - loops_].length + nudge * size : 1 + size);
    nudged_z_[k] += step;
    evaluate_probe();
    df_dz_.col(k) = (probe_.values.f - start().f).head(unknowns_) / (nudged_z_[k] - start_z_[k]);
    nudged_z_[k] = start_z_[k];
  }
  return df_dz_;
}

void Plant::refresh_slopes() {
  const FieldSample& base = solved_[0];
  FieldSample& moved = probe_.field;
  const double share = std::clamp(std::sqrt(sampler_.noise()) / 30, 1e-6, 1e-2);
  for (int m = 0; m < motions_; ++m) {
    if (switches_.held_at[m] != Switches::Stop::none) continue;
    const Motion& motion = simulation_.motions[m];
    const bool near_high = motion.high - base.positions[m] < base.positions[m] - motion.low;
    const double shift = (near_high ? -share : share) * motion.length;
    moved = base;
    moved.positions[m] += shift;
    sampler_.solve(moved);
    slopes_.linkages.col(m) = (moved.linkages - base.linkages) / shift;
    slopes_.forces.col(m) = (moved.forces - base.forces) / shift;
  }
  differentiate(nodes_[0]);
}

const Eigen::VectorXd& Plant::allowed_errors(const Eigen::VectorXd& y) {
  constexpr double share_of_busiest = 1e-2;  // an idle coil's rounding errors are those of the others
  const FieldSample& end = nodes_.back().field;
  double busiest = 0;
  double energy = std::max(peak_energy_, y.segment(unknowns_, energies).cwiseAbs().maxCoeff());
  for (int c = 0; c < end.currents.size(); ++c) {
    const double least = std::abs(end.inductance(c, c)) * least_current;
    busiest = std::max({busiest, peak_linkages_[c], std::abs(end.linkages[c]), least});
    energy = std::max(energy, least * least_current);
  }
  const auto linkage = [&](int c) {
    return std::max({peak_linkages_[c], std::abs(end.linkages[c]), share_of_busiest * busiest});
  };
  for (int k = 0; k < loops_; ++k) allowed_[k] = linkage(simulation_.loops[k].coil);
  for (int m = 0; m < motions_; ++m) {
    const Motion& motion = simulation_.motions[m];
    const double speed = std::max({peak_speeds_[m], std::abs(y[speed_index(m)]), motion.length / simulation_.duration});
    allowed_[position_index(m)] = motion.length;
    allowed_[speed_index(m)] = speed;
    energy = std::max(energy, motion.mass * speed * speed / 2 + std::abs(end.forces[m]) * motion.length * tolerance_);
  }
  allowed_.segment(unknowns_, energies).setConstant(energy);
  for (int k = 0; k < std::ssize(imposed_); ++k) {
    allowed_[energy_index(energies) + k] = linkage(imposed_[k]) * longest_step_;
  }
  allowed_ = (tolerance_ * allowed_).cwiseMax(std::numeric_limits<double>::min());
  return allowed_;
}

void Plant::note_peaks(const Eigen::VectorXd& y) {
  const Instant& now = nodes_[0];
  peak_currents_ = peak_currents_.cwiseMax(now.field.currents.cwiseAbs());
  peak_linkages_ = peak_linkages_.cwiseMax(now.field.linkages.cwiseAbs());
  peak_speeds_ = peak_speeds_.cwiseMax(now.speeds.cwiseAbs());
  peak_energy_ = std::max(peak_energy_, y.segment(unknowns_, energies).cwiseAbs().maxCoeff());
}

double Plant::negligible_current(int coil) const { return tolerance_ * std::max(peak_currents_[coil], least_current); }

void Plant::start_from_end(const Eigen::VectorXd& z) {
  nodes_[0] = nodes_.back();
  solved_[0] = solved_.back();
  start_z_ = z;
}

void Plant::read_start_again() {
  place(nodes_[0].time, start_z_, probe_);
  board_.set_coils(nodes_[0].field);
}

double Plant::linkage_miss(const Instant& instant, const Eigen::VectorXd& y) const {
  if (loops_ == 0) return 0;
  const double size = std::max(
      {peak_linkages_.maxCoeff(), instant.field.linkages.cwiseAbs().maxCoeff(), std::numeric_limits<double>::min()});
  return (y.head(loops_) - instant.values.q.head(loops_)).norm() / size;
}

/// Newton's step. Coils without leakage make it singular, and any of its solutions will do.
Eigen::VectorXd Plant::currents_towards(const Instant& instant, const Eigen::VectorXd& y) const {
  const Eigen::VectorXd shortfall = y.head(loops_) - instant.values.q.head(loops_);
  return instant.values.dq_dz.topLeftCorner(loops_, loops_).fullPivLu().solve(shortfall);
}

void Plant::match_linkages(double time, const Eigen::VectorXd& y, Eigen::VectorXd& z) {
  constexpr int most_trials = 60;
  Eigen::VectorXd step;
  double best = std::numeric_limits<double>::max();
  for (int trial = 0; trial < most_trials; ++trial) {
    evaluate(0, time, z, Effort::exact);
    const double miss = linkage_miss(nodes_[0], y);
    if (miss == 0) return;
    if (!std::isfinite(miss)) break;
    if (miss >= best && miss > sampler_.noise()) {
      step /= 2;
      z.head(loops_) -= step;
      continue;
    }
    step = currents_towards(nodes_[0], y);
    z.head(loops_) += step;
    if (miss <= 10 * tolerance_ || miss >= best) {
      evaluate(0, time, z, Effort::from_last);
      return;
    }
    best = miss;
  }
  throw SolveFailure("no currents give the coils' flux linkages after this jump");
}

const Plant::Instant& Plant::interpolate(double share, double time, const Eigen::VectorXd& z) {
  const Radau::Weights weights = Radau::weights_at(share);
  place(time, z, probe_);
  probe_.field.linkages.setZero();
  probe_.field.forces.setZero();
  for (int node = 0; node < Radau::nodes; ++node) {
    probe_.field.linkages += weights[node] * nodes_[node].field.linkages;
    probe_.field.forces += weights[node] * nodes_[node].field.forces;
  }
  respond(z, probe_);
  return probe_;
}

/// Currents interpolate less well than flux linkages where the steel saturates or magnets pass, so these correct them.
std::pair<const Plant::Instant&, const Results&> Plant::solve_in_full(double time, const Eigen::VectorXd& y,
                                                                      Eigen::VectorXd& z) {
  constexpr int most_corrections = 3;
  for (int corrections = 0;; ++corrections) {
    place(time, z, probe_);
    const Results& results = sampler_.solve_in_full(probe_.field);
    respond(z, probe_);
    if (corrections == most_corrections || linkage_miss(probe_, y) <= tolerance_) return {probe_, results};
    differentiate(probe_);
    z.head(loops_) += currents_towards(probe_, y);
  }
}

double Plant::induced_voltage(int coil, double share) const {
  const Radau::Weights slopes = Radau::slope_weights_at(share);
  double rise = 0;
  for (int node = 1; node < Radau::nodes; ++node) {
    rise += slopes[node] * (nodes_[node].field.linkages[coil] - nodes_[0].field.linkages[coil]);
  }
  return rise / (nodes_.back().time - nodes_[0].time);
}

double Plant::energy_of_imposed_currents(double share) const {
  // Gauss's three points are exact for a cubic times the slope of another.
  constexpr double spread = 0.3872983346207417;  // sqrt(0.15)
  constexpr std::array<std::array<double, 2>, 3> rule{
      {{0.5 - spread, 5.0 / 18}, {0.5, 8.0 / 18}, {0.5 + spread, 5.0 / 18}}};
  double mean_power = 0;
  for (const int coil : imposed_) {
    for (const auto& [place, weight] : rule) {
      const Radau::Weights weights = Radau::weights_at(place * share);
      double current = 0;
      for (int node = 0; node < Radau::nodes; ++node) current += weights[node] * nodes_[node].field.currents[coil];
      mean_power += weight * current * induced_voltage(coil, place * share);
    }
  }
  return mean_power * share * (nodes_.back().time - nodes_[0].time);
}

}  // namespace emnet
