#include "studies/transient/plant.hpp"

#include <Eigen/LU>
#include <algorithm>

namespace emnet {
namespace {

/// Coils without leakage make the matrix singular, and any of its solutions will do.
void solve_in_place(const Eigen::MatrixXd& matrix, Eigen::MatrixXd& right) {
  if (matrix.size() > 1) {
    right = matrix.fullPivLu().solve(right).eval();
  } else if (matrix.size() == 1) {
    right *= matrix(0, 0) == 0 ? 0 : 1 / matrix(0, 0);
  }
}

}  // namespace

Plant::Plant(const Simulation& simulation, FieldSampler& sampler, SignalBoard& board, double tolerance,
             double longest_step)
    : simulation_(simulation),
      sampler_(sampler),
      board_(board),
      layout_(simulation),
      circuits_(simulation, layout_, tolerance * longest_step),
      tolerances_(simulation, layout_, tolerance, longest_step) {
  const auto coils = std::ssize(simulation.feeds);
  const int unknowns = layout_.unknowns();
  probe_.supplies = probe_.voltages = Eigen::VectorXd::Zero(coils);
  probe_.speeds = probe_.net_forces = Eigen::VectorXd::Zero(layout_.motions);
  // All rows but the loops' stay those of the identity.
  probe_.values = {Eigen::VectorXd::Zero(unknowns), Eigen::VectorXd::Zero(layout_.states()),
                   Eigen::MatrixXd::Identity(unknowns, unknowns)};
  probe_.field = sampler.initial_sample();
  nodes_.fill(probe_);
  df_dz_.fill(Eigen::MatrixXd::Zero(unknowns, unknowns));
  slopes_ = {Eigen::MatrixXd::Zero(coils, layout_.motions), Eigen::MatrixXd::Zero(layout_.motions, layout_.motions)};
}

RunState Plant::initial_state() {
  RunState state{0, Eigen::VectorXd(layout_.unknowns()), Eigen::VectorXd::Zero(layout_.states())};
  circuits_.take_currents(sampler_.initial_sample().currents, state.z);
  for (int m = 0; m < layout_.motions; ++m) {
    state.z[layout_.position(m)] = simulation_.motions[m].start;
    state.z[layout_.speed(m)] = simulation_.motions[m].initial_speed;
  }
  for (int k = 0; k < layout_.capacitors; ++k)
    state.z[layout_.capacitor(k)] = simulation_.capacitors[k].initial_voltage;
  state.y.head(layout_.unknowns()) = evaluate(0, 0, state.z, Effort::exact).q;
  return state;
}

void Plant::place(double time, const Eigen::VectorXd& z, Instant& instant) {
  instant.time = time;
  instant.z = z;
  instant.field.positions = z.segment(layout_.position(0), layout_.motions);
  for (int m = 0; m < layout_.motions; ++m) {  // rounding must not take a body past a stop at which it touches
    const Switches::Stop stop = switches().held_at[m];
    if (stop == Switches::Stop::low) instant.field.positions[m] = simulation_.motions[m].low;
    if (stop == Switches::Stop::high) instant.field.positions[m] = simulation_.motions[m].high;
  }
  instant.speeds = z.segment(layout_.speed(0), layout_.motions);
  instant.field.currents = circuits_.windings().lazyProduct(z.head(layout_.loops));
  board_.set_motion(time, instant.speeds, instant.field);
}

void Plant::add_motions(Instant& instant) const {
  Values& values = instant.values;
  for (int m = 0; m < layout_.motions; ++m) {
    const Motion& motion = simulation_.motions[m];
    const double speed = instant.speeds[m];
    const double force = instant.field.forces[m];
    const double load = motion.is_free() ? board_.read(motion.load) : force;
    instant.net_forces[m] = force - load + motion.own_force(instant.field.positions[m], speed);
    if (switches().held_at[m] != Switches::Stop::none) continue;
    values.f[layout_.position(m)] = speed;
    values.f[layout_.speed(m)] = motion.is_free() ? instant.net_forces[m] / motion.mass : 0;
    values.f[layout_.energy(StateLayout::work)] += (load + motion.damping * speed) * speed;
  }
}

void Plant::respond(Instant& instant) {
  board_.set_coils(instant.field);
  instant.values.q = instant.z;
  instant.values.f.setZero();
  circuits_.add_equations(board_, instant);
  add_motions(instant);
  // Only the error of these integrals is used: it makes the steps follow a flux linkage that is no state.
  for (int k = 0; k < std::ssize(layout_.imposed); ++k) {
    instant.values.f[layout_.imposed_linkage(k)] = instant.field.linkages[layout_.imposed[k]];
  }
}

const ImplicitSystem::Values& Plant::evaluate(int node, double time, const Eigen::VectorXd& z, Effort effort) {
  Instant& instant = nodes_[node];
  place(time, z, instant);
  if (effort == Effort::exact) {
    try {
      sampler_.solve(instant.field);
    } catch (const MeshOutgrown&) {
      if (node != 0) throw;
      sampler_.adapt_mesh(instant.field);  // no step is under way
    }
    solved_[node] = instant.field;
  } else {
    extrapolate(solved_[effort == Effort::from_start ? 0 : node], slopes_, instant.field);
  }
  respond(instant);
  circuits_.differentiate(slopes_, instant);
  return instant.values;
}

const Eigen::MatrixXd& Plant::df_dz(int node) {
  constexpr double nudge = 1e-7;
  // In A, m/s or V. A nudge stays within the knee of a diode or of dry friction that is written as a formula.
  constexpr double least_size = 1e-3;
  const Instant& base = nodes_[node];
  has_admittance_ = has_admittance_ && node != 0;
  nudged_z_ = base.z;
  for (int k = 0; k < layout_.unknowns(); ++k) {
    const double size = std::abs(base.z[k]);
    const int motion = k - layout_.position(0);
    const bool is_position = motion >= 0 && motion < layout_.motions;
    const double least = is_position ? simulation_.motions[motion].length : least_size;
    nudged_z_[k] += nudge * (least + (is_position ? 1e-4 * size : size));
    place(base.time, nudged_z_, probe_);
    extrapolate(base.field, slopes_, probe_.field);
    respond(probe_);
    df_dz_[node].col(k) = (probe_.values.f - base.values.f).head(layout_.unknowns()) / (nudged_z_[k] - base.z[k]);
    nudged_z_[k] = base.z[k];
  }
  return df_dz_[node];
}

const ImplicitSystem::Allowance& Plant::allowance(const Eigen::VectorXd& y) {
  if (!has_admittance_) {
    const int loops = layout_.loops;
    const double lag = (nodes_.back().time - nodes_[0].time) / slope_per_error;
    impedance_ = start().dq_dz.topLeftCorner(loops, loops) - lag * df_dz_[0].topLeftCorner(loops, loops);
    admittance_.setIdentity(loops, loops);
    solve_in_place(impedance_, admittance_);
    has_admittance_ = true;
  }
  tolerances_.update(nodes_, y, sampler_.noise(), circuits_.windings(), df_dz_[0], admittance_);
  return tolerances_.allowance();
}

/// False if the mesh cannot be morphed that way.
bool Plant::measure_slopes(int motion, double shift) {
  const FieldSample& base = solved_[0];
  FieldSample& moved = probe_.field;
  moved = base;
  moved.positions[motion] += shift;
  try {
    sampler_.solve(moved);
  } catch (const MeshOutgrown&) {
    return false;
  }
  slopes_.linkages.col(motion) = (moved.linkages - base.linkages) / shift;
  slopes_.forces.col(motion) = (moved.forces - base.forces) / shift;
  return true;
}

void Plant::refresh_slopes() {
  const double share = std::clamp(std::sqrt(sampler_.noise()), 1e-6, 3e-3);
  for (int m = 0; m < layout_.motions; ++m) {
    if (switches().held_at[m] != Switches::Stop::none) continue;
    const Motion& motion = simulation_.motions[m];
    const double position = solved_[0].positions[m];
    const double shift = (motion.high - position < position - motion.low ? -share : share) * motion.length;
    const bool has_room_behind = position - shift >= motion.low && position - shift <= motion.high;
    if (!measure_slopes(m, shift) && has_room_behind) measure_slopes(m, -shift);
  }
  circuits_.differentiate(slopes_, nodes_[0]);
}

void Plant::read_start_again() {
  place(nodes_[0].time, nodes_[0].z, probe_);
  board_.set_coils(nodes_[0].field);
}

bool Plant::is_start_solved() const {
  return nodes_[0].field.currents == solved_[0].currents && nodes_[0].field.positions == solved_[0].positions;
}

Eigen::VectorXd Plant::currents_for(Instant& instant, const Eigen::VectorXd& shortfall, double lag) {
  const int loops = layout_.loops;
  circuits_.differentiate(slopes_, instant);
  impedance_ = instant.values.dq_dz.topLeftCorner(loops, loops) - lag * df_dz_[0].topLeftCorner(loops, loops);
  Eigen::MatrixXd currents = shortfall;
  solve_in_place(impedance_, currents);
  return currents;
}

double Plant::linkage_miss(const Instant& instant, const Eigen::VectorXd& shortfall) const {
  double squares = 0;
  for (int k = 0; k < layout_.loops; ++k) {
    const double share = shortfall[k] / tolerances_.linkage_scale(simulation_.loops[k].coil, instant.field);
    squares += share * share;
  }
  return std::sqrt(squares);
}

void Plant::match_linkages(RunState& state, double lag) {
  constexpr int most_trials = 100;
  const int loops = layout_.loops;
  const double near_enough = std::max(0.01 * tolerances_.relative(), sampler_.noise());
  const Eigen::VectorXd first = state.z.head(loops);
  Eigen::VectorXd step, shortfall, best;
  for (int trial = 0; trial < most_trials; ++trial) {
    shortfall = state.y.head(loops) - evaluate(0, state.time, state.z, Effort::exact).q.head(loops);
    shortfall += lag * df_dz_[0].topLeftCorner(loops, loops).lazyProduct(state.z.head(loops) - first);
    const double miss = linkage_miss(nodes_[0], shortfall);
    if (!std::isfinite(miss)) break;
    const bool has_gained = trial == 0 || miss < linkage_miss(nodes_[0], best);
    if (miss <= (has_gained ? near_enough : std::max(near_enough, tolerances_.relative()))) return take_linkages(state);
    if (has_gained) {
      best = shortfall;
      step = currents_for(nodes_[0], shortfall, lag);
      state.z.head(loops) += step;
    } else {
      step /= 2;
      state.z.head(loops) -= step;
    }
  }
  throw SolveFailure("no currents give the coils' flux linkages after this jump");
}

}  // namespace emnet
