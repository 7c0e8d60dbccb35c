#include "elements/lumped/slotted_table.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <numbers>

#include "base/core/error.hpp"

namespace emnet {
namespace {

constexpr double level_spacing = std::numbers::ln2 / 2;  // in the gap's logarithm
constexpr double steps_in_a_gap = 2;                     // of the offset

/// The Catmull-Rom weights of the four grid points from `first` on, for a place on a grid of unit steps.
struct Stencil {
  long first;
  std::array<double, 4> weights, slopes;
};

Stencil stencil_at(double place) {
  const double below = std::floor(place);
  const double t = place - below;
  const double s = 1 - t;
  return {static_cast<long>(below) - 1,
          {-t * s * s / 2, 1 + t * t * (1.5 * t - 2.5), 1 + s * s * (1.5 * s - 2.5), -s * t * t / 2},
          {s * (t - s / 2), t * (4.5 * t - 5), s * (5 - 4.5 * s), t * (t / 2 - s)}};
}

/// Until the end, a shape's first two slopes are those along the offset and along the levels.
void accumulate(Dual& sum, double shape, const std::array<double, 3>& weights) {
  sum.value += weights[0] * shape;
  sum.slopes[0] += weights[1] * shape;
  sum.slopes[1] += weights[2] * shape;
}

}  // namespace

SlottedTable::SlottedTable(const SlottedRow& fixed, const SlottedRow& moving) : fixed_(fixed), moving_(moving) {
  if (std::max(fixed.pitch, moving.pitch) > 4 * (1 + 1e-12) * std::min(fixed.pitch, moving.pitch)) {
    throw ValueError("with 'field: laplace', one row may have at most four times the teeth of the other");
  }
  for (const SlottedRow& row : {fixed, moving}) {
    if (row.height < 1e-6 * row.pitch) throw ValueError("with 'field: laplace', a tooth's 'height' must not be 0");
  }
}

SlottedTable::Level& SlottedTable::level(int index) {
  if (const auto found = levels_.find(index); found != levels_.end()) return found->second;
  const double gap = moving_.pitch * std::exp(index * level_spacing);
  const auto steps = static_cast<size_t>(std::ceil(steps_in_a_gap * std::exp(-index * level_spacing) - 1e-9));
  Level added{{fixed_, moving_, gap}, std::sqrt(gap), std::vector<SlottedField::Shapes>(steps)};
  return levels_.emplace(index, std::move(added)).first->second;
}

const SlottedTable::Shapes& SlottedTable::at(const Dual& offset, const Dual& gap) {
  const double least = std::max(fixed_.pitch, moving_.pitch) / 2000;
  const double most = std::min(fixed_.slot(), moving_.slot());
  if (gap.value < least || gap.value > most) {
    throw ValueError(fmt::format(
        "with 'field: laplace', the gap must lie between 1/2000 of a pitch ({:g} mm) and a slot's width ({:g} mm), "
        "but is {:g} mm at one tooth",
        least * 1e3, most * 1e3, gap.value * 1e3));
  }
  // The cubics reach two steps past the last solution that is not 0, and no step is longer than the gap.
  const double range = facing_range(fixed_, moving_) + 2 * gap.value;
  shapes_.first = static_cast<long>(std::ceil((-range - offset.value) / moving_.pitch));
  const long count = static_cast<long>(std::floor((range - offset.value) / moving_.pitch)) - shapes_.first + 1;
  shapes_.facing.assign(count, {});
  shapes_.next = {};

  const Dual height = log(gap / moving_.pitch) / level_spacing;
  const Stencil across = stencil_at(height.value);
  for (int a = 0; a < 4; ++a) {
    Level& here = level(static_cast<int>(across.first) + a);
    const auto steps = static_cast<long>(here.steps.size());
    const double step = moving_.pitch / static_cast<double>(steps);
    const Stencil along = stencil_at(offset.value / step);
    long index = (along.first % steps + steps) % steps;
    long pitches = (along.first - index) / steps;
    // A permeance lies between a constant and 1 / gap, so its product with the gap's root is the flattest.
    const double weight = across.weights[a] * here.root_of_gap;
    const double slope = across.slopes[a] * here.root_of_gap;
    for (size_t b = 0; b < 4; ++b) {
      SlottedField::Shapes& solved = here.steps[index];
      if (solved.facing.empty()) solved = here.field.solve(static_cast<double>(index) * step);
      const std::array weights{weight * along.weights[b], weight * along.slopes[b] / step, slope * along.weights[b]};
      accumulate(shapes_.next, solved.next, weights);
      long target = solved.first - pitches - shapes_.first;
      for (const double shape : solved.facing) {
        if (target >= 0 && target < count) accumulate(shapes_.facing[target], shape, weights);
        ++target;
      }
      if (++index == steps) {
        index = 0;
        ++pitches;
      }
    }
  }
  const Dual scale = 1 / sqrt(gap);
  const auto finish = [&](Dual& sum) { sum = scale * chain(offset, height, sum.value, sum.slopes[0], sum.slopes[1]); };
  finish(shapes_.next);
  std::ranges::for_each(shapes_.facing, finish);
  return shapes_;
}

}  // namespace emnet
