#include "networks/drawing/skew.hpp"

#include <fmt/core.h>

#include "base/core/limits.hpp"
#include "geometry/drawing/painting.hpp"

namespace emnet {
namespace {

/// A skew of one period then cancels the first four harmonics of cogging, and a skew of 30 electrical degrees gives the
/// fundamental within 0.05% of what a smooth skew does.
constexpr int usual_slices = 5;
constexpr int most_slices = 100;

bool is_changed_by(const SkewOffset& offset, const Drawing& plan, const Region& region) {
  if (offset.shift != Point{}) return true;
  const bool has_direction = region.magnetization.parallel != Point{} || plan.materials[region.material].mu_r_y;
  const Point pivot = plan.bodies[region.body].moved_pivot();
  const bool is_off_centre = region.magnetization.radial != 0 && length(region.magnetization.origin - pivot) > 0;
  return offset.angle != 0 && (has_direction || is_off_centre || !is_ring_about(region, pivot, plan.tolerance()));
}

/// The heights over which a body's skew is spread. Neither a long shaft nor a long cutter of air adds to them.
Interval stack_of(int body, const SkewOffset& offset, const Drawing& plan, const std::vector<Extrusion>& extrusions) {
  Interval changed;
  Interval filled;
  for (size_t index = 0; index < extrusions.size(); ++index) {
    const Region& region = plan.regions[index];
    if (region.body != body || region.outline.curves().empty()) continue;
    if (is_changed_by(offset, plan, region)) changed.include(extrusions[index].z);
    if (region.magnetic) filled.include(extrusions[index].z);
  }
  return {std::max(changed.low, filled.low), std::min(changed.high, filled.high)};
}

Region moved(Region region, const Pose& move) {
  std::vector<Curve> curves = region.outline.curves();
  for (Curve& curve : curves) curve = curve.moved(move);
  region.outline = Outline(curves);
  region.magnetization.parallel = turned(region.magnetization.parallel, move.turn);
  region.magnetization.origin = move(region.magnetization.origin);
  region.own_x = turned(region.own_x, move.turn);
  return region;
}

}  // namespace

Skews::Skews(const Model& model, std::span<const Dual> parameters) : slices(usual_slices) {
  const Body* counted = nullptr;
  for (const Body& body : model.bodies()) {
    SkewOffset& offset = offsets.emplace_back();
    if (!body.skew) continue;
    const auto value = [&](const Formula& formula) { return formula.evaluate(parameters).value; };
    offset = {value(body.skew->angle) * degree,
              model.to_si(Quantity::length) * Point{value(body.skew->shift[0]), value(body.skew->shift[1])}};
    if (std::abs(offset.angle) > 2 * pi * (1 + 1e-9)) body.skew->angle.fail("of a skew is 360 degrees at most");
    if (!(length(offset.shift) < 1e6)) body.skew->shift[0].fail("is over 1,000 km");

    const Formula& given = body.skew->slices;
    if (!given.given()) continue;
    const double count = value(given);
    if (count != std::round(count) || count < 1 || count > most_slices)
      given.fail(fmt::format("must be a whole number from 1 to {}, but is {:g}", most_slices, count));
    if (counted != nullptr && count != slices)
      given.fail(fmt::format("must be the same for all bodies, and '{}' has {}", counted->name(), slices));
    slices = static_cast<int>(count);
    counted = &body;
  }
}

BodyPlace place_of_slice(BodyPlace body, const SkewOffset& offset, double share) {
  body.angle += share * offset.angle;
  body.pivot += -share * offset.shift;
  body.shift += share * offset.shift;
  return body;
}

void cut_into_slices(const Skews& skews, Drawing& plan, std::vector<Extrusion>& extrusions) {
  std::vector<Interval> stacks;
  stacks.reserve(plan.bodies.size());
  for (int body = 0; body < std::ssize(plan.bodies); ++body)
    stacks.push_back(stack_of(body, skews.offsets[body], plan, extrusions));

  std::vector<Region> regions;
  std::vector<Extrusion> slices;
  for (size_t index = 0; index < extrusions.size(); ++index) {
    const Region& region = plan.regions[index];
    const Extrusion& whole = extrusions[index];
    if (region.body == no_body || !(stacks[region.body].width() > 0) ||
        !is_changed_by(skews.offsets[region.body], plan, region)) {
      regions.push_back(region);
      slices.push_back(whole);
      continue;
    }
    const BodyPlace& body = plan.bodies[region.body];
    const Interval& stack = stacks[region.body];
    const auto level = [&](int k) {
      if (k == 0 || k == skews.slices) return k == 0 ? whole.z.low : whole.z.high;
      return std::clamp(stack.low + stack.width() * k / skews.slices, whole.z.low, whole.z.high);
    };
    for (int k = 0; k < skews.slices; ++k) {
      if (level(k + 1) - level(k) < 1e-9 * stack.width()) continue;
      const Pose pose = place_of_slice(body, skews.offsets[region.body], skews.share_of(k)).pose();
      regions.push_back(moved(region, pose.after(body.pose().inverse())));
      slices.push_back({{level(k), level(k + 1)}, whole.axial_magnetization});
    }
    if (regions.size() > limits::regions)
      throw InputError(body.where, "with the slices of this body's skew, the solid has over 20,000 regions");
  }
  plan.regions = std::move(regions);
  extrusions = std::move(slices);
}

}  // namespace emnet
