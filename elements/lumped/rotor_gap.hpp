#pragma once

#include "elements/lumped/element.hpp"

namespace emnet {

/// An index into a ring of `count`.
inline int wrapped(long index, size_t count) {
  const auto size = static_cast<long>(count);
  return static_cast<int>((index % size + size) % size);
}

/// The keys that place a rotor in its bore: `radius`, `gap`, `angle`, `eccentricity` and `rotor`.
class RotorPlacement {
 public:
  /// The gap follows the eccentricity to first order, which is exact as the gap becomes small beside the radius.
  struct State {
    Dual radius, gap, angle;
    Dual x, y;    // the rotor's centre
    double side;  // 1 if the rotor is inside, -1 if outside

    Dual gap_at(const Dual& cosine, const Dual& sine) const { return gap - side * (x * cosine + y * sine); }
  };

  explicit RotorPlacement(Entry& entry);

  /// Throws a ValueError if the rotor touches the stator.
  State at(const InputValues& in) const;

 private:
  Input radius_, gap_, angle_;
  InputPair eccentricity_;
  double side_ = 1;
};

}  // namespace emnet
