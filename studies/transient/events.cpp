#include "studies/transient/events.hpp"

#include <algorithm>
#include <limits>

namespace emnet {
namespace {

using Effort = ImplicitSystem::Effort;
using Stop = Switches::Stop;

bool is_bridged(const Feed& feed) { return feed.kind == Feed::Kind::bridge; }
bool has_stops(const Motion& motion) { return std::isfinite(motion.low); }

}  // namespace

Events::Events(const Simulation& simulation, Plant& plant, DenseOutput& dense, SignalBoard& board)
    : simulation_(simulation),
      plant_(plant),
      dense_(dense),
      board_(board),
      tolerance_(plant.tolerances().relative()),
      instant_(simulation.instant()),
      end_(simulation.duration),
      can_switch_(plant.circuits().has_diodes() || std::ranges::any_of(simulation.feeds, is_bridged) ||
                  std::ranges::any_of(simulation.motions, has_stops)),
      readings_(simulation.feeds.size()) {}

RunState Events::begin() {
  RunState state = plant_.initial_state();
  next_ = plant_.switches();
  for (size_t m = 0; m < simulation_.motions.size(); ++m) {
    const Motion& motion = simulation_.motions[m];
    if (motion.initial_speed != 0) continue;
    if (motion.start == motion.low) next_.held_at[m] = Stop::low;
    if (motion.start == motion.high) next_.held_at[m] = Stop::high;
  }
  plant_.circuits().set_switches(next_);
  pass({}, state);
  state.y[plant_.layout().energy(StateLayout::electrical)] = 0;  // the first samples' currents have always been there
  return state;
}

double Events::next_scheduled() const {
  double time = end_;
  if (corners_passed_ < simulation_.corners.size()) time = std::min(time, simulation_.corners[corners_passed_]);
  for (size_t s = 0; s < simulation_.signals.size(); ++s) time = std::min(time, board_.next_sample(s));
  for (size_t c = 0; c < simulation_.feeds.size(); ++c) {
    time = std::min(time, simulation_.feeds[c].bridge.next_edge(plant_.switches().bridges[c]));
  }
  return time;
}

void Events::react_in_diodes(const Instant& instant, std::optional<double> share, Switches& next) {
  const Tolerances& tolerances = plant_.tolerances();
  const Eigen::VectorXd* voltages = share ? &dense_.voltages(*share) : nullptr;
  for (int c = 0; c < std::ssize(readings_); ++c) {
    readings_[c] = {
        instant.field.currents[c],  tolerances.negligible_currents()[c],
        share ? (*voltages)[c] : 0, share ? tolerances.voltages()[c] : std::numeric_limits<double>::infinity(),
        instant.supplies[c],        plant_.circuits().supply_current(c, instant)};
    next.diodes[c] = emnet::react(simulation_.feeds[c].diode, next.diodes[c], readings_[c]);
  }
  for (const DiodeBridge& bridge : simulation_.diode_bridges) bridge.react(readings_, next.diodes);
}

/// The switches that an instant calls for. The board must stand at it. Within a step, `share` says where.
void Events::react(const Instant& instant, std::optional<double> share, Switches& next) {
  next = plant_.switches();
  if (plant_.circuits().has_diodes()) react_in_diodes(instant, share, next);
  for (int c = 0; c < std::ssize(simulation_.feeds); ++c) {
    if (!is_bridged(simulation_.feeds[c])) continue;
    const HalfBridge& bridge = simulation_.feeds[c].bridge;
    HalfBridge::Reading reading{!bridge.enable.given() || board_.read(bridge.enable) > 0, board_.read(bridge.reference),
                                instant.field.currents[c], plant_.tolerances().negligible_currents()[c]};
    if (share && next.bridges[c].blocked) reading.induced = dense_.induced_voltage(c, *share);
    next.bridges[c] = bridge.react(next.bridges[c], reading);
  }
  for (int m = 0; m < std::ssize(simulation_.motions); ++m) {
    const Motion& motion = simulation_.motions[m];
    Stop& stop = next.held_at[m];
    if (stop == Stop::none) {
      // A body meets a stop just before it, since the model may not hold beyond. One that has only now left the stop
      // must pass it, or it would meet it again at once.
      const double margin = 0.1 * tolerance_ * motion.length;
      const auto meets = [&](double at, double side) {
        const Instant& start = plant_.at_start();
        const bool is_leaving = side * (start.field.positions[m] - at) < margin && side * start.speeds[m] >= 0;
        return side * (instant.field.positions[m] - at) < (is_leaving ? -margin : margin);
      };
      if (meets(motion.low, 1)) stop = Stop::low;
      if (meets(motion.high, -1)) stop = Stop::high;
    } else if (stop == Stop::low ? instant.net_forces[m] > 0 : instant.net_forces[m] < 0) {
      stop = Stop::none;
    }
  }
}

std::optional<Events::Found> Events::find() {
  if (!can_switch_) return std::nullopt;
  const auto switches_at = [&](double share) {
    react(dense_.interpolate(share), share, next_);
    return next_ != plant_.switches();
  };
  // Only a step shows the voltage across a blocked diode, which may have been forward from the start.
  const bool has_diodes = plant_.circuits().has_diodes();
  if (has_diodes && switches_at(0)) return Found{0, next_};
  const int looks = has_diodes ? 16 : 4;  // a rectifier under a light load conducts only at the very crest
  for (int look = 1; look <= looks; ++look) {
    double before = (look - 1.0) / looks;
    double after = static_cast<double>(look) / looks;
    if (!switches_at(after)) continue;
    // Bisection needs no continuity of the user's expressions, and none of this solves the field.
    while (after - before > 1e-3 * tolerance_ && dense_.time_at(after) - dense_.time_at(before) > instant_) {
      const double middle = (before + after) / 2;
      (switches_at(middle) ? after : before) = middle;
    }
    switches_at(after);
    return Found{after, next_};
  }
  return std::nullopt;
}

void Events::meet_stops(const Switches& next, RunState& state) const {
  const StateLayout& layout = plant_.layout();
  for (int m = 0; m < layout.motions; ++m) {
    if (next.held_at[m] == Stop::none || next.held_at[m] == plant_.switches().held_at[m]) continue;
    const Motion& motion = simulation_.motions[m];
    const int position = layout.position(m);
    const int speed = layout.speed(m);
    state.y[layout.energy(StateLayout::work)] += motion.mass * state.z[speed] * state.z[speed] / 2;
    state.y[position] = state.z[position] = next.held_at[m] == Stop::low ? motion.low : motion.high;
    state.y[speed] = state.z[speed] = 0;
  }
}

/// Where a current jumps, the closed loops keep their flux linkages and nothing moves, so that the sources give just
/// what the field gains.
void Events::keep_linkages(const FieldSample& before, RunState& state) {
  state.y.head(plant_.layout().loops) = plant_.circuits().windings().transpose().lazyProduct(before.linkages);
  plant_.match_linkages(state, 0);
  state.y[plant_.layout().energy(StateLayout::electrical)] += plant_.at_start().field.energy - before.energy;
}

void Events::adopt(const Switches& next, RunState& state) {
  constexpr double margins_in_a_jump = 10;
  const FieldSample& field = plant_.at_start().field;
  before_ = field;
  meet_stops(next, state);
  const bool is_rewired = plant_.circuits().set_switches(next);
  if (is_rewired) plant_.circuits().take_currents(before_.currents, state.z);
  plant_.evaluate(0, state.time, state.z, Effort::from_last);
  const auto cut = (field.currents - before_.currents).array().abs();
  if (is_rewired && (cut > margins_in_a_jump * plant_.tolerances().negligible_currents().array()).any()) {
    keep_linkages(before_, state);
  } else {
    plant_.take_linkages(state);
  }
}

/// Evaluates the start again after its sources have changed.
void Events::refresh(RunState& state) {
  constexpr double rounding = 1e-12;
  const FieldSample& field = plant_.at_start().field;
  before_ = field;
  plant_.evaluate(0, state.time, state.z, Effort::from_last);
  const auto has_jumped = [&](int c) {
    return std::abs(field.currents[c] - before_.currents[c]) > rounding * plant_.tolerances().current_scale(c, field);
  };
  if (std::ranges::none_of(plant_.layout().imposed, has_jumped)) return;
  Circuits& circuits = plant_.circuits();
  if (!circuits.has_diodes()) return keep_linkages(before_, state);

  // The jump's impulse of voltage drives any diode that lies its way. So all are tried, and those that it reverses
  // block.
  next_ = plant_.switches();
  std::ranges::fill(next_.diodes, Conduction::forward);
  circuits.set_switches(next_);
  circuits.take_currents(before_.currents, state.z);
  keep_linkages(before_, state);
  circuits.conduct(field.currents, plant_.tolerances().negligible_currents(), next_);
  adopt(next_, state);
}

void Events::pass_scheduled(RunState& state) {
  const double now = state.time + instant_;
  const std::vector<double>& corners = simulation_.corners;
  corners_passed_ = std::ranges::upper_bound(corners, now) - corners.begin();
  board_.begin_piece(now);
  for (size_t s = 0; s < simulation_.signals.size(); ++s) {
    if (board_.next_sample(s) > now) continue;
    plant_.read_start_again();  // a controller sees what those above it have just put out
    board_.sample(s);
  }
  refresh(state);

  next_ = plant_.switches();
  for (size_t c = 0; c < simulation_.feeds.size(); ++c) {
    const HalfBridge& bridge = simulation_.feeds[c].bridge;
    while (bridge.next_edge(next_.bridges[c]) <= now) {
      next_.bridges[c] = bridge.pass_edge(next_.bridges[c], board_.read(bridge.duty));
    }
  }
  if (next_ != plant_.switches()) adopt(next_, state);
}

void Events::pass(const std::optional<Found>& found, RunState& state) {
  if (found) adopt(found->switches, state);
  if (state.time == 0 || next_scheduled() <= state.time + instant_) pass_scheduled(state);
  settle_switches(state);
}

void Events::resume(RunState& state) {
  pass_scheduled(state);
  settle_switches(state);
}

void Events::settle_switches(RunState& state) {
  constexpr int most_rounds = 10;
  for (int round = 0; can_switch_ && round < most_rounds; ++round) {
    react(plant_.at_start(), std::nullopt, next_);
    if (next_ == plant_.switches()) break;
    adopt(next_, state);
  }
}

}  // namespace emnet
