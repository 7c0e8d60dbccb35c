#include "networks/drawing/surroundings.hpp"

#include <fmt/core.h>

#include <cmath>

#include "networks/description/geometry.hpp"
#include "networks/format/formula.hpp"

namespace emnet {
namespace {

constexpr std::array<std::array<std::string_view, 2>, 2> side_names{{{"left", "right"}, {"bottom", "top"}}};
constexpr std::array<std::string_view, 2> axis_names{"x", "y"};

void read_walls(const YamlNode& section, ShapeReader& sizes, Walls& walls) {
  description::allow_keys_of<description::Walls>(section);
  walls.where = section.where;
  for (size_t axis = 0; axis < 2; ++axis) {
    for (size_t end = 0; end < 2; ++end) {
      const YamlNode* entry = section.find(side_names[axis][end]);
      if (entry == nullptr) continue;
      description::allow_keys_of<description::Wall>(*entry);
      const int kind = entry->at("kind").one_of("kind", {"flux-tight", "flux-normal", "periodic", "antiperiodic"});
      walls.sides[axis][end] = {static_cast<Wall::Kind>(kind + 1), sizes.length(entry->at("at"), "at")};
    }
    const auto& [low, high] = walls.sides[axis];
    const auto& [low_name, high_name] = side_names[axis];
    if ((low.repeats() || high.repeats()) && low.kind != high.kind)
      section.fail(fmt::format("a periodic or antiperiodic wall needs its twin: give '{}' and '{}' the same kind",
                               low_name, high_name));
    if (low.exists() && high.exists() && !(high.at > low.at))
      section.fail(fmt::format("the '{}' wall must be at a greater {} than the '{}' one", high_name, axis_names[axis],
                               low_name));
  }
  if (walls.sides[0][0].repeats() && walls.sides[1][0].repeats())
    section.fail("a drawing can repeat along x or along y, but not along both");
}

/// Of the regions that are fixed, or else of the first body's: a body that has moved must not change the period.
Interval extent_of_one_part(const Drawing& drawing, size_t axis) {
  for (int body = no_body; body < std::ssize(drawing.bodies); ++body) {
    Interval extent;
    for (const Region& region : drawing.regions) {
      if (region.body == body) extent.include(axis == 0 ? region.outline.box().x : region.outline.box().y);
    }
    if (extent.width() > 0) return extent;
  }
  return {};
}

void read_period(const YamlNode& symmetry, EntryWalk& walk, ShapeReader& sizes, Drawing& drawing, Warnings& warnings) {
  description::allow_keys_of<description::Symmetry>(symmetry);
  const YamlNode* same = symmetry.find("periodic");
  const YamlNode* reversed = symmetry.find("antiperiodic");
  if ((same == nullptr) == (reversed == nullptr))
    symmetry.fail("'symmetry' takes exactly one of 'periodic' and 'antiperiodic'");
  if (symmetry.members.size() > 2) symmetry.fail("a drawing can repeat along x or along y, but not along both");
  const YamlNode& count = same != nullptr ? *same : *reversed;
  const double periods = walk.fixed_value(count, "symmetry", Quantity::number, Sign::positive);
  if (periods != std::round(periods) || periods > 1e6)
    count.fail("this is the number of periods in the machine, a whole number up to a million");

  const size_t axis = symmetry.find("y") != nullptr || (drawing.axisymmetric && symmetry.find("x") == nullptr) ? 1 : 0;
  Walls& walls = drawing.walls;
  if (walls.bound(axis) || walls.periodic_axis())
    symmetry.fail(fmt::format("'walls' already bounds or repeats the drawing; along {}, give one or the other",
                              axis_names[axis]));
  Interval window;
  if (const YamlNode* range = symmetry.find(axis_names[axis])) {
    for (const YamlNode* end : pair_of(*range, axis_names[axis])) window.include(sizes.length(*end, axis_names[axis]));
    if (window.width() == 0) range->fail("the period's two ends are the same");
  } else {
    window = extent_of_one_part(drawing, axis);
    warnings.push_back(located(
        symmetry.where,
        fmt::format("the drawing is taken to be one period of an endless machine, {:g} mm long; state the period as "
                    "'{}: [from, to]', or write 'kind: rotary' for sectors about the origin",
                    1e3 * window.width(), axis_names[axis])));
  }
  const Wall::Kind kind = same != nullptr ? Wall::Kind::periodic : Wall::Kind::antiperiodic;
  walls.sides[axis] = {{{kind, window.low}, {kind, window.high}}};
  walls.periods = static_cast<int>(periods);
  walls.where = symmetry.where;
}

void check_walls(Drawing& drawing) {
  Walls& walls = drawing.walls;
  const auto refuse = [&](const std::string& cause) { throw InputError(walls.where, cause); };
  auto& [left, right] = walls.sides[0];
  if (drawing.axisymmetric && left.repeats()) refuse("an axisymmetric drawing can repeat along y only");
  if (drawing.axisymmetric && right.exists() && right.at <= 0) refuse("the 'right' wall needs a radius above 0");
  if (drawing.axisymmetric && left.exists() && left.at <= 0) {
    if (left.kind != Wall::Kind::flux_tight) refuse("no flux crosses the axis, so a wall there is 'flux-tight'");
    left = {};
  }
  if (const std::optional<size_t> axis = walls.periodic_axis())
    (*axis == 0 ? drawing.box.x : drawing.box.y) = walls.window();
  for (size_t axis = 0; axis < 2; ++axis) {
    const Interval& extent = axis == 0 ? drawing.box.x : drawing.box.y;
    const auto& [low, high] = walls.sides[axis];
    if ((low.exists() && low.at >= extent.high) || (high.exists() && high.at <= extent.low))
      refuse("the walls leave all of the drawing outside");
    for (const Wall& wall : {low, high}) {
      if (wall.exists() && !extent.contains(wall.at, 1e3 * drawing.radius()))
        refuse("a wall is over 1,000 times the drawing's size away; leave it out, and space is open");
    }
    if (low.exists() && high.exists() && high.at - low.at < 1e-3 * drawing.radius())
      refuse("two walls are closer than a thousandth of the drawing's size");
  }
}

void read_applied_field(const YamlNode& given, EntryWalk& walk, Drawing& drawing) {
  const auto [x, y] = pair_of(given, "applied_field");
  const Point b{walk.fixed_value(*x, "applied_field", Quantity::flux_density),
                walk.fixed_value(*y, "applied_field", Quantity::flux_density)};
  if (length(b) > 1e3) given.fail("this field is over 1,000 T; it is given as B, in tesla");
  if (drawing.axisymmetric && b.x != 0) x->fail("in an axisymmetric model the applied field is along y: write [0, B]");
  if (drawing.walls.any()) given.fail("an applied field needs open space, and so no walls and no period");
  if (length(drawing.symmetry.field_image(b, 1) - b) > 1e-9 * length(b))
    given.fail("a uniform field does not repeat in these sectors; remove 'symmetry'");
  drawing.applied_field = b;
}

}  // namespace

void read_surroundings(const YamlNode& geometry, EntryWalk& walk, ShapeReader sizes, Drawing& drawing,
                       Warnings& warnings) {
  const bool is_rotary = geometry.at("kind").text == "rotary";
  if (const YamlNode* walls = geometry.find("walls")) {
    if (is_rotary) walls->fail("'walls' are for 'kind: planar' and 'kind: axisymmetric'");
    read_walls(*walls, sizes, drawing.walls);
  }
  if (const YamlNode* symmetry = geometry.find("symmetry"); symmetry != nullptr && !is_rotary)
    read_period(*symmetry, walk, sizes, drawing, warnings);
  check_walls(drawing);
  if (const YamlNode* field = geometry.find("applied_field")) read_applied_field(*field, walk, drawing);
}

}  // namespace emnet
