#include "studies/transient/diodes.hpp"

#include <algorithm>
#include <cmath>

namespace emnet {
namespace {

bool has_reversed(Conduction now, const DiodeReading& reading) {
  return (now == Conduction::reverse ? -reading.current : reading.current) < -reading.current_margin;
}

/// Of a blocked terminal whose two diodes lead to +`rail` and -`rail`. A high terminal drives current out of its coil.
Conduction conduction_at(double potential, double rail, double margin) {
  if (std::abs(potential) <= rail + margin) return Conduction::blocked;
  return potential > 0 ? Conduction::reverse : Conduction::forward;
}

}  // namespace

Conduction react(Diode diode, Conduction now, const DiodeReading& reading) {
  if (diode == Diode::none) return now;
  const bool freewheels = diode == Diode::freewheeling && reading.supply < 0;
  if (now == Conduction::blocked) {
    if ((freewheels ? 0 : reading.supply) <= reading.voltage + reading.voltage_margin) return now;
  } else if (has_reversed(now, reading)) {
    return Conduction::blocked;
  } else if (now == Conduction::freewheeling && reading.supply_current <= std::max(reading.current, 0.0)) {
    return now;
  }
  return freewheels ? Conduction::freewheeling : Conduction::forward;
}

double DiodeBridge::ratio(Conduction conduction) const {
  if (conduction == Conduction::blocked) return 0;
  return (conduction == Conduction::reverse ? 1 : -1) * (coils.size() == 1 ? 1 : 0.5);
}

void DiodeBridge::block_dead_ends(std::span<Conduction> conduction) const {
  const auto any = [&](Conduction way) {
    return std::ranges::any_of(coils, [&](int c) { return conduction[c] == way; });
  };
  if (coils.size() == 1 || (any(Conduction::forward) && any(Conduction::reverse))) return;
  for (const int c : coils) conduction[c] = Conduction::blocked;
}

void DiodeBridge::react(std::span<const DiodeReading> readings, std::span<Conduction> conduction) const {
  const double dc_voltage = readings[coils.front()].supply;
  int conducting = 0;
  double star_point = 0;
  double margin = 0;
  for (const int c : coils) {
    margin = std::max(margin, readings[c].voltage_margin);
    if (conduction[c] == Conduction::blocked) continue;
    if (has_reversed(conduction[c], readings[c])) {
      conduction[c] = Conduction::blocked;
      return block_dead_ends(conduction);  // the voltages are those from before this change
    }
    ++conducting;
    star_point += ratio(conduction[c]) * dc_voltage - readings[c].voltage;
  }

  const double rail = ratio(Conduction::reverse) * dc_voltage;
  if (conducting == 0 && coils.size() > 1) {
    // The star floats, until its highest and its lowest terminal reach the rails together.
    const auto [low, high] = std::ranges::minmax(coils, {}, [&](int c) { return readings[c].voltage; });
    if (readings[high].voltage - readings[low].voltage <= 2 * (rail + margin)) return;
    conduction[high] = Conduction::reverse;
    conduction[low] = Conduction::forward;
    return;
  }
  star_point /= std::max(conducting, 1);
  for (const int c : coils) {
    if (conduction[c] == Conduction::blocked)
      conduction[c] = conduction_at(star_point + readings[c].voltage, rail, margin);
  }
}

}  // namespace emnet
