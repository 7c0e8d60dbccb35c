#include "elements/lumped/face_gaps.hpp"

#include "base/core/error.hpp"

namespace emnet {
namespace {

/// Two lengths, which one number may stand for.
InputPair one_or_two_lengths(Entry& entry, std::string_view key) {
  if (entry.is_list(key)) return entry.pair(key, Quantity::length, Sign::positive);
  const Input both = entry.number(key, Quantity::length, Sign::positive);
  return {both, both};
}

/// The permeance over mu0 depth that a right-angled corner at `gap` from a plane adds to the uniform field, counting
/// the flux up to `height` on its flank. It is the Schwarz-Christoffel map's limit for a tall flank.
Dual corner_fringe(const Dual& gap, const Dual& height) {
  const Dual fringe = 2 / pi * (1 + log(pi / 4 * height / gap));
  if (fringe.value < 0) throw ValueError("'height' is too small beside 'gap': the fringing formula needs a tall flank");
  return fringe;
}

/// Two rectangular poles face to face. The derivatives of its permeance are the lift and the side force of Chen, Chang
/// and Yin (1993), eqs. 4-8.
class OffsetGap final : public SingleBranch {
 public:
  explicit OffsetGap(Entry& entry)
      : SingleBranch(entry, {"width", "gap", "depth", "offset", "height"}),
        width_(one_or_two_lengths(entry, "width")),
        height_(one_or_two_lengths(entry, "height")),
        gap_(entry.number("gap", Quantity::length, Sign::positive)),
        depth_(entry.number("depth", Quantity::length, Sign::not_negative)),
        offset_(entry.optional_number("offset", Quantity::length, Sign::any)) {}

  double add_to(Circuit& circuit, const InputValues& in) const override {
    const Dual mean_width = (in[width_.first] + in[width_.second]) / 2;
    if (std::abs(in[offset_].value) > mean_width.value * (1 + 1e-12)) {
      throw ValueError("'offset' is so large that the two faces do not overlap, and the formula needs them to");
    }
    const Dual gap = in[gap_];
    const Dual overhang = mean_width - in[width_.second];
    const Dual sides =
        side(gap, in[offset_] - overhang, in[height_.first]) + side(gap, in[offset_] + overhang, in[height_.second]);
    circuit.add_permeance(from(), to(), mu0 * in[depth_] * (mean_width / gap + sides));
    return 0;
  }

 private:
  /// What one side adds to the mean width's uniform field, where one flank stands `step` beyond the other. Measuring
  /// from the mean width, and not from the overlap, leaves no kink at a step of 0.
  static Dual side(const Dual& gap, const Dual& step, const Dual& height) {
    const Dual ratio = step / gap;
    const Dual flush = corner_fringe(gap / 2, height) / 2;  // two corners in series, each facing the middle plane
    return flush + (log1p(ratio * ratio) / 2 - ratio * atan(ratio)) / pi;
  }

  InputPair width_, height_;
  Input gap_, depth_, offset_;
};

/// The wedge of air between a face and a plane, which flux crosses in arcs: Cui, Zhang and Li (2010), eqs. 18-21.
class TiltedGap final : public SingleBranch {
 public:
  explicit TiltedGap(Entry& entry)
      : SingleBranch(entry, {"width", "gap", "depth"}),
        gap_(one_or_two_lengths(entry, "gap")),
        width_(entry.number("width", Quantity::length, Sign::not_negative)),
        depth_(entry.number("depth", Quantity::length, Sign::not_negative)) {}

  double add_to(Circuit& circuit, const InputValues& in) const override {
    const Dual first = in[gap_.first];
    circuit.add_permeance(from(), to(),
                          mu0 * in[depth_] * in[width_] / first * log1p_over(in[gap_.second] / first - 1));
    return 0;
  }

 private:
  InputPair gap_;
  Input width_, depth_;
};

/// The end of a pole over a plane that runs on: Cui, Zhang and Li (2010), eqs. 10-15.
class EndFringe final : public SingleBranch {
 public:
  explicit EndFringe(Entry& entry)
      : SingleBranch(entry, {"gap", "height", "depth"}),
        gap_(entry.number("gap", Quantity::length, Sign::positive)),
        height_(entry.number("height", Quantity::length, Sign::positive)),
        depth_(entry.number("depth", Quantity::length, Sign::not_negative)) {}

  double add_to(Circuit& circuit, const InputValues& in) const override {
    const bool is_absent = in[depth_] == Dual();
    circuit.add_permeance(from(), to(), is_absent ? Dual() : mu0 * in[depth_] * corner_fringe(in[gap_], in[height_]));
    return 0;
  }

 private:
  Input gap_, height_, depth_;
};

}  // namespace

std::unique_ptr<Element> make_offset_gap(Entry& entry) { return std::make_unique<OffsetGap>(entry); }
std::unique_ptr<Element> make_tilted_gap(Entry& entry) { return std::make_unique<TiltedGap>(entry); }
std::unique_ptr<Element> make_end_fringe(Entry& entry) { return std::make_unique<EndFringe>(entry); }

}  // namespace emnet
