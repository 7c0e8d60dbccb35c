#include "dynamics/events.hpp"

#include <algorithm>
#include <utility>

namespace emnet {
namespace {

using Effort = ImplicitSystem::Effort;
using Stop = Switches::Stop;

bool is_bridged(const Feed& feed) { return feed.kind == Feed::Kind::bridge; }
bool has_stops(const Motion& motion) { return std::isfinite(motion.low); }

}  // namespace

Events::Events(const Simulation& simulation, Plant& plant, SignalBoard& board, double tolerance)
    : simulation_(simulation),
      plant_(plant),
      board_(board),
      tolerance_(tolerance),
      instant_(1e-13 * simulation.duration),
      can_switch_(std::ranges::any_of(simulation.feeds, is_bridged) ||
                  std::ranges::any_of(simulation.motions, has_stops)) {}

RunState Events::begin() {
  RunState state{0, plant_.initial_unknowns(), {}};
  plant_.evaluate(0, 0, state.z, Effort::exact);
  state.y = plant_.initial_state();
  for (size_t m = 0; m < simulation_.motions.size(); ++m) {
    const Motion& motion = simulation_.motions[m];
    if (motion.initial_speed != 0) continue;
    if (motion.start == motion.low) plant_.switches().held_at[m] = Stop::low;
    if (motion.start == motion.high) plant_.switches().held_at[m] = Stop::high;
  }
  pass({}, state);
  state.y[plant_.energy_index(Plant::electrical)] = 0;  // the first samples' currents have always been there
  return state;
}

double Events::next_scheduled() const {
  double time = simulation_.duration;
  if (corners_passed_ < simulation_.corners.size()) time = std::min(time, simulation_.corners[corners_passed_]);
  for (size_t s = 0; s < simulation_.signals.size(); ++s) time = std::min(time, board_.next_sample(s));
  for (size_t c = 0; c < simulation_.feeds.size(); ++c) {
    time = std::min(time, simulation_.feeds[c].bridge.next_edge(plant_.switches().bridges[c]));
  }
  return time;
}

/// The switches that an instant calls for. The board must stand at it. Within a step, `share` says where.
void Events::react(const Plant::Instant& instant, std::optional<double> share, Switches& next) const {
  next = plant_.switches();
  for (int c = 0; c < std::ssize(simulation_.feeds); ++c) {
    if (!is_bridged(simulation_.feeds[c])) continue;
    const HalfBridge& bridge = simulation_.feeds[c].bridge;
    HalfBridge::Reading reading{!bridge.enable.given() || board_.read(bridge.enable) > 0, board_.read(bridge.reference),
                                instant.field.currents[c], plant_.negligible_current(c)};
    if (share && next.bridges[c].blocked) reading.induced = plant_.induced_voltage(c, *share);
    next.bridges[c] = bridge.react(next.bridges[c], reading);
  }
  for (int m = 0; m < std::ssize(simulation_.motions); ++m) {
    const Motion& motion = simulation_.motions[m];
    const double margin = 0.1 * tolerance_ * motion.length;  // or a body that leaves its stop would meet it again
    Stop& stop = next.held_at[m];
    if (stop == Stop::none) {
      if (instant.field.positions[m] < motion.low - margin) stop = Stop::low;
      if (instant.field.positions[m] > motion.high + margin) stop = Stop::high;
    } else if (stop == Stop::low ? instant.net_forces[m] > 0 : instant.net_forces[m] < 0) {
      stop = Stop::none;
    }
  }
}

std::optional<Events::Found> Events::find(const Radau& radau, double time, double size) {
  constexpr int looks = 4;
  if (!can_switch_) return std::nullopt;
  const auto switches_at = [&](double share) {
    radau.z_at(share, z_);
    react(plant_.interpolate(share, time + share * size, z_), share, next_);
    return next_ != plant_.switches();
  };
  for (int look = 1; look <= looks; ++look) {
    double before = (look - 1.0) / looks;
    double after = static_cast<double>(look) / looks;
    if (!switches_at(after)) continue;
    // Bisection needs no continuity of the user's expressions, and none of this solves the field.
    while (after - before > 1e-3 * tolerance_ && (after - before) * size > instant_) {
      const double middle = (before + after) / 2;
      (switches_at(middle) ? after : before) = middle;
    }
    switches_at(after);
    return Found{after, next_};
  }
  return std::nullopt;
}

void Events::adopt(const Switches& next, RunState& state) {
  const Switches last = std::exchange(plant_.switches(), next);
  for (size_t m = 0; m < simulation_.motions.size(); ++m) {
    if (next.held_at[m] == Stop::none || next.held_at[m] == last.held_at[m]) continue;
    const Motion& motion = simulation_.motions[m];
    const int position = plant_.position_index(m);
    const int speed = plant_.speed_index(m);
    const double stop = next.held_at[m] == Stop::low ? motion.low : motion.high;
    state.y[plant_.energy_index(Plant::work)] += motion.mass * state.z[speed] * state.z[speed] / 2;
    state.y[position] = state.z[position] = stop;
    state.y[speed] = state.z[speed] = 0;
  }
  const auto has_flipped = [&](int k) {
    const int coil = simulation_.loops[k].coil;
    return next.bridges[coil].blocked != last.bridges[coil].blocked;
  };
  for (int k = 0; k < std::ssize(simulation_.loops); ++k) {
    if (has_flipped(k)) state.z[k] = 0;
  }
  const ImplicitSystem::Values& values = plant_.evaluate(0, state.time, state.z, Effort::from_last);
  for (int k = 0; k < std::ssize(simulation_.loops); ++k) {
    if (has_flipped(k)) state.y[k] = values.q[k];
  }
}

/// Evaluates the start again after its sources have changed. Where an imposed current jumps, the loops keep their flux
/// linkages and nothing moves, so that its source gives just what the field gains.
void Events::refresh(RunState& state) {
  const FieldSample& field = plant_.at_start().field;
  const double energy = field.energy;
  currents_ = field.currents;
  plant_.evaluate(0, state.time, state.z, Effort::from_last);
  if (field.currents == currents_) return;
  plant_.match_linkages(state.time, state.y, state.z);
  state.y[plant_.energy_index(Plant::electrical)] += field.energy - energy;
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
  constexpr int most_rounds = 10;
  if (found) {
    plant_.match_linkages(state.time, state.y, state.z);
    adopt(found->switches, state);
  }
  if (state.time == 0 || next_scheduled() <= state.time + instant_) pass_scheduled(state);
  for (int round = 0; can_switch_ && round < most_rounds; ++round) {
    react(plant_.at_start(), std::nullopt, next_);
    if (next_ == plant_.switches()) break;
    adopt(next_, state);
  }
}

}  // namespace emnet
