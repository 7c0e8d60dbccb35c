#include "elements/lumped/tooth_pair.hpp"

#include <algorithm>

namespace emnet {
namespace {

/// Walks along a tooth's pitch through its five zones: bottom, flank, face, flank, bottom.
class ZoneWalk {
 public:
  ZoneWalk(const ToothProfile& tooth, const Dual& centre) : tooth_(tooth), centre_(centre) {
    const bool reaches_bottom = tooth.half_width.value + tooth.reach.value < tooth.half_pitch.value;
    const Dual foot = reaches_bottom ? tooth.half_width + tooth.reach : tooth.half_pitch;
    ends_ = {centre - foot, centre - tooth.half_width, centre + tooth.half_width, centre + foot,
             centre + tooth.half_pitch};
  }

  Dual start() const { return centre_ - tooth_.half_pitch; }
  const Dual& zone_end() const { return ends_[zone_]; }

  /// False once `x` is past the pitch.
  bool advance_to(double x) {
    while (zone_ < ends_.size() && ends_[zone_].value <= x) ++zone_;
    return zone_ < ends_.size();
  }

  /// This tooth's part of the flux line at `x`.
  Dual path(const Dual& x) const {
    if (zone_ == 1) return tooth_.flank_angle * (ends_[1] - x);
    if (zone_ == 3) return tooth_.flank_angle * (x - ends_[2]);
    return zone_ == 2 ? 0 : tooth_.height;
  }

  Dual path_slope() const {
    if (zone_ == 1) return -tooth_.flank_angle;
    return zone_ == 3 ? tooth_.flank_angle : 0;
  }

 private:
  const ToothProfile& tooth_;
  Dual centre_;
  std::array<Dual, 5> ends_;
  size_t zone_ = 0;
};

/// Sets `tied` if two zones end so close together that the order of the strips is a matter of rounding.
Dual sum_of_strips(const ToothProfile& first, const ToothProfile& second, const Dual& gap, const Dual& offset,
                   double closeness, bool& tied) {
  ZoneWalk a(first, 0);
  ZoneWalk b(second, offset);
  const auto earlier = [&](const Dual& p, const Dual& q) {
    tied = tied || std::abs(p.value - q.value) < closeness;
    return p.value < q.value ? p : q;
  };
  tied = std::abs(std::abs(offset.value) - first.half_pitch.value - second.half_pitch.value) < closeness;
  Dual sum;
  for (Dual x = -earlier(-a.start(), -b.start()); a.advance_to(x.value) && b.advance_to(x.value);) {
    const Dual end = earlier(a.zone_end(), b.zone_end());
    const Dual uniform = (end - x) / (gap + a.path(x) + b.path(x));
    tied = tied || end.value - x.value < closeness;
    sum += uniform * log1p_over((a.path_slope() + b.path_slope()) * uniform);  // ln(1 + s w / l0) / s
    x = end;
  }
  return sum;
}

}  // namespace

// Cutting the gap wherever either tooth changes zone yields the strips of all eight intervals of the paper.
Dual tooth_pair_shape(const ToothProfile& first, const ToothProfile& second, const Dual& gap, const Dual& offset) {
  const double closeness = 1e-11 * first.half_pitch.value;
  bool tied = false;
  const Dual shape = sum_of_strips(first, second, gap, offset, closeness, tied);
  if (!tied) return shape;
  // The slope may differ on the two sides of a tie. Their mean keeps a symmetric position free of force.
  const Dual sides = sum_of_strips(first, second, gap, offset - 4 * closeness, closeness, tied) +
                     sum_of_strips(first, second, gap, offset + 4 * closeness, closeness, tied);
  return sides / 2;
}

}  // namespace emnet
