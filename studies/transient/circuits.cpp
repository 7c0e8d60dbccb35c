#include "studies/transient/circuits.hpp"

#include <algorithm>
#include <limits>

namespace emnet {
namespace {

bool has_diode(const Feed& feed) { return feed.diode != Diode::none || feed.kind == Feed::Kind::rectified; }

}  // namespace

Circuits::Circuits(const Simulation& simulation, const StateLayout& layout, double lag)
    : simulation_(simulation),
      layout_(layout),
      lag_(lag),
      has_diodes_(std::ranges::any_of(simulation.feeds, has_diode)) {
  const auto coils = std::ssize(simulation.feeds);
  switches_.bridges.resize(coils);
  switches_.diodes.resize(coils);
  switches_.held_at.resize(layout.motions);
  for (int c = 0; c < coils; ++c) {
    const Feed& feed = simulation.feeds[c];
    has_own_source_.push_back(!feed.imposes_current());
    switches_.bridges[c].blocked = feed.kind == Feed::Kind::bridge && simulation.initial_currents[c] == 0;
    switches_.bridges[c].driving = !feed.bridge.duty.given();
  }
  for (const std::vector<int>& star : simulation.stars) {
    for (const int c : star) has_own_source_[c] = false;
  }
  conduct(Eigen::VectorXd::Map(simulation.initial_currents.data(), coils), Eigen::VectorXd::Zero(coils), switches_);
  connect();
}

void Circuits::conduct(const Eigen::VectorXd& currents, const Eigen::VectorXd& margins, Switches& switches) const {
  for (int c = 0; c < currents.size(); ++c) {
    const Feed& feed = simulation_.feeds[c];
    if (!has_diode(feed)) continue;
    switches.diodes[c] = currents[c] > margins[c] ? Conduction::forward : Conduction::blocked;
    if (feed.kind == Feed::Kind::rectified && currents[c] < -margins[c]) switches.diodes[c] = Conduction::reverse;
  }
  for (const DiodeBridge& bridge : simulation_.diode_bridges) bridge.block_dead_ends(switches.diodes);
}

bool Circuits::set_switches(const Switches& switches) {
  switches_ = switches;
  last_windings_ = windings_;
  connect();
  return windings_ != last_windings_;
}

void Circuits::connect() {
  windings_.setZero(std::ssize(simulation_.feeds), layout_.loops);
  for (int k = 0; k < layout_.loops; ++k) {
    if (!switches_.blocks(simulation_.loops[k].coil)) windings_(simulation_.loops[k].coil, k) = 1;
  }
  // A star's last coil that conducts carries the currents of the others back, and so has no loop of its own.
  for (const std::vector<int>& star : simulation_.stars) {
    const auto last = std::find_if(star.rbegin(), star.rend(), [&](int c) { return !switches_.blocks(c); });
    if (last == star.rend()) continue;
    windings_.row(*last).setZero();
    for (const int c : star) {
      if (c != *last) windings_.row(*last) -= windings_.row(c);
    }
  }
}

void Circuits::take_currents(const Eigen::VectorXd& currents, Eigen::VectorXd& z) const {
  for (int k = 0; k < layout_.loops; ++k) z[k] = is_open(k) ? 0 : currents[simulation_.loops[k].coil];
}

double Circuits::dc_current(const DiodeBridge& bridge, const Instant& instant) const {
  double current = 0;
  for (const int c : bridge.coils) current -= bridge.ratio(switches_.diodes[c]) * instant.field.currents[c];
  return current;
}

/// While the coil freewheels, a capacitor follows a rising source, and so takes C dV/dt. It does so after the lag.
double Circuits::supply_current(int coil, const Instant& instant) const {
  if (instant.supplies[coil] <= 0) return 0;
  const auto capacitor = std::ranges::find(simulation_.capacitors, coil, &Capacitor::coil);
  if (capacitor == simulation_.capacitors.end()) return std::numeric_limits<double>::infinity();
  return capacitor->capacitance * instant.supplies[coil] / lag_;
}

void Circuits::find_voltages(const SignalBoard& board, Instant& instant) const {
  for (int c = 0; c < instant.supplies.size(); ++c) {
    const Feed& feed = simulation_.feeds[c];
    if (feed.imposes_current()) continue;
    const bool bridged = feed.kind == Feed::Kind::bridge;
    instant.supplies[c] = bridged ? feed.bridge.voltage(switches_.bridges[c]) : board.read(feed.source);
  }
  for (int k = 0; k < layout_.capacitors; ++k) {
    instant.supplies[simulation_.capacitors[k].coil] += instant.z[layout_.capacitor(k)];
  }
  instant.voltages = instant.supplies;
  for (const Loop& loop : simulation_.loops) {
    const bool is_in_delta = loop.return_terminal != loop.return_coil;
    if (is_in_delta) instant.voltages[loop.coil] -= instant.supplies[loop.return_terminal];
    if (switches_.diodes[loop.coil] == Conduction::freewheeling) instant.voltages[loop.coil] = 0;
  }
  for (const DiodeBridge& bridge : simulation_.diode_bridges) {
    const double battery = board.read(bridge.voltage);
    if (battery < 0) {
      throw InputError(bridge.where, "a diode bridge's 'voltage' must not be negative: its diodes would short it");
    }
    const double dc_voltage = battery + bridge.resistance * dc_current(bridge, instant);
    for (const int c : bridge.coils) {
      instant.supplies[c] = dc_voltage;
      instant.voltages[c] = bridge.ratio(switches_.diodes[c]) * dc_voltage;
    }
  }
}

void Circuits::add_equations(const SignalBoard& board, Instant& instant) const {
  find_voltages(board, instant);
  const FieldSample& field = instant.field;
  ImplicitSystem::Values& values = instant.values;
  values.q.head(layout_.loops).setZero();
  for (int c = 0; c < field.currents.size(); ++c) {
    const Feed& feed = simulation_.feeds[c];
    const double drop = feed.resistance * field.currents[c];
    values.f[layout_.energy(StateLayout::copper_loss)] += drop * field.currents[c];
    values.f[layout_.energy(StateLayout::electrical)] +=
        (feed.imposes_current() ? drop : instant.voltages[c]) * field.currents[c];
    for (int k = 0; k < layout_.loops; ++k) {
      values.q[k] += windings_(c, k) * field.linkages[c];
      values.f[k] += windings_(c, k) * (instant.voltages[c] - drop);
    }
  }
  for (int k = 0; k < layout_.loops; ++k) {
    if (is_open(k)) values.q[k] = instant.z[k];
  }
  for (int k = 0; k < layout_.capacitors; ++k) {
    const auto& [coil, capacitance, initial_voltage] = simulation_.capacitors[k];
    const bool freewheels = switches_.diodes[coil] == Conduction::freewheeling;
    values.f[layout_.capacitor(k)] = -(freewheels ? supply_current(coil, instant) : field.currents[coil]) / capacitance;
  }
}

void Circuits::differentiate(const FieldSlopes& slopes, Instant& instant) {
  const int loops = layout_.loops;
  Eigen::MatrixXd& matrix = instant.values.dq_dz;
  per_loop_ = instant.field.inductance.lazyProduct(windings_);
  matrix.topLeftCorner(loops, loops) = windings_.transpose().lazyProduct(per_loop_);
  matrix.block(0, loops, loops, layout_.motions) = windings_.transpose().lazyProduct(slopes.linkages);
  for (int k = 0; k < loops; ++k) {
    if (is_open(k)) matrix(k, k) = 1;
  }
}

bool Circuits::has_floating_coils() const {
  for (int c = 0; c < windings_.rows(); ++c) {
    if (is_floating(c)) return true;
  }
  return false;
}

void Circuits::complete_voltages(const Instant& instant, Eigen::VectorXd& induced) const {
  for (int c = 0; c < induced.size(); ++c) {
    induced[c] =
        is_floating(c) ? induced[c] + simulation_.feeds[c].resistance * instant.field.currents[c] : instant.voltages[c];
  }
  // The flux linkages give only the star point, so that the voltages between terminals are exactly the sources'.
  for (const std::vector<int>& star : simulation_.stars) {
    double sum = 0;
    int conducting = 0;
    for (const int c : star) {
      if (switches_.blocks(c)) continue;
      sum += instant.voltages[c] - induced[c];
      ++conducting;
    }
    for (const int c : star) {
      if (!switches_.blocks(c)) induced[c] = instant.voltages[c] - sum / conducting;
    }
  }
}

}  // namespace emnet
