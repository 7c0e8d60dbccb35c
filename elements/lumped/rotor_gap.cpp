#include "elements/lumped/rotor_gap.hpp"

#include <fmt/core.h>

#include "base/core/error.hpp"

namespace emnet {

RotorPlacement::RotorPlacement(Entry& entry)
    : radius_(entry.number("radius", Quantity::length, Sign::positive)),
      gap_(entry.number("gap", Quantity::length, Sign::positive)),
      angle_(entry.optional_number("angle", Quantity::angle, Sign::any)) {
  if (entry.has("eccentricity")) {
    eccentricity_ = entry.pair("eccentricity", Quantity::length, Sign::any);
    side_ = entry.choice("rotor", {"inside", "outside"}) == 0 ? 1 : -1;
  }
}

RotorPlacement::State RotorPlacement::at(const InputValues& in) const {
  State state{in[radius_], in[gap_], in[angle_], in[eccentricity_.first], in[eccentricity_.second], side_};
  state.angle.value = std::remainder(state.angle.value, 2 * pi);
  const double eccentricity = std::hypot(state.x.value, state.y.value);
  if (eccentricity >= state.gap.value * (1 - 1e-9)) {
    throw ValueError(fmt::format("the rotor touches the stator: its eccentricity is {:g} mm and the gap {:g} mm",
                                 eccentricity * 1e3, state.gap.value * 1e3));
  }
  return state;
}

}  // namespace emnet
