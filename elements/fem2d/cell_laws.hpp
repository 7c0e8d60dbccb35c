#pragma once

#include "elements/fem2d/point_map.hpp"

namespace emnet {

/// The tangent reluctivity tensor, secant I + bend G G', where G is B turned by a right angle (see `PointMap`). Along B
/// it is the B-H curve's slope, and across B the secant.
struct Reluctivity {
  Lanes secant;
  Lanes bend = 0;

  /// H, turned like G, at `turned + change` by the law that is linearized at `turned`.
  LanePoint field_beyond(const LanePoint& turned, const LanePoint& change) const {
    return secant * (turned + change) + bend * dot(turned, change) * turned;
  }
};

/// The material of a cell in each lane.
struct CellLaws {
  std::array<const BhCurve*, lane_count> curves;  // null for a material that does not saturate
  Lanes linear;                                   // the reluctivity of such a one

  struct State {
    Reluctivity reluctivity;
    Lanes energy;  // J/m^3, but for a magnet's own terms
  };

  State at(const LanePoint& turned) const {
    constexpr double least_square = 1e-200;  // so that H / B has its limit at B = 0
    const Lanes square = dot(turned, turned) + least_square;
    const Lanes b = root_of(square);
    const auto state_of = [&](int lane) {
      const double h = linear[lane] * b[lane];
      return curves[lane] != nullptr ? curves[lane]->at_size(b[lane]) : BhState{h, linear[lane], h * b[lane] / 2};
    };
    const std::array<BhState, lane_count> states{state_of(0), state_of(1), state_of(2), state_of(3)};
    const Lanes inverse = 1 / b;
    const Lanes secant = inverse * Lanes::of([&](int lane) { return states[lane].h; });
    const Lanes slope = Lanes::of([&](int lane) { return states[lane].slope; });
    return {{secant, (slope - secant) * inverse * inverse}, Lanes::of([&](int lane) { return states[lane].energy; })};
  }
};

/// The reluctivity tensor at a quadrature point, pulled back to the reference triangle and weighted by the point's
/// volume.
struct Metric {
  Lanes xx, xy, yy;

  Metric() = default;

  Metric(const PointMap& map, const Reluctivity& reluctivity, const LanePoint& turned) {
    const Lanes across = map.volume * reluctivity.secant;
    const LanePoint along = map.by_slopes(turned);
    const LanePoint bent = map.volume * reluctivity.bend * along;
    xx = across * dot(map.of_first, map.of_first) + bent.x * along.x;
    xy = across * dot(map.of_first, map.of_second) + bent.x * along.y;
    yy = across * dot(map.of_second, map.of_second) + bent.y * along.y;
  }

  LanePoint times(const LanePoint& slopes) const {
    return {xx * slopes.x + xy * slopes.y, xy * slopes.x + yy * slopes.y};
  }
};

}  // namespace emnet
