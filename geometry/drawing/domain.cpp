#include "geometry/drawing/domain.hpp"

#include <fmt/core.h>

#include "base/core/constants.hpp"
#include "base/core/profile.hpp"
#include "base/core/warnings.hpp"
#include "geometry/drawing/shapes.hpp"
#include "geometry/drawing/symmetry.hpp"

namespace emnet {
namespace {

/// In radii of the drawing. A dipole's energy beyond it is 1/64^2 of that beyond the drawing.
constexpr double far_distance = 64;
/// A probe at 1/32 of the far radius sees an image of a planar dipole that is 0.1% of the dipole's own field.
constexpr double far_distance_per_probe = 32;

double farthest_corner(const Box& box, Point from) {
  if (!(box.x.width() >= 0)) return 0;
  return std::hypot(std::max(from.x - box.x.low, box.x.high - from.x),
                    std::max(from.y - box.y.low, box.y.high - from.y));
}

/// The drawing and the probes, which repeat with the drawing.
Box reached_by(const Drawing& drawing, Box probed) {
  if (const std::optional<size_t> axis = drawing.walls.periodic_axis()) (*axis == 0 ? probed.x : probed.y) = {};
  probed.include(drawing.box);
  return probed;
}

double far_radius_of(const Domain& domain, const Box& probed) {
  const Drawing& drawing = domain.drawing;
  double radius = far_distance * (drawing.radius() + length(drawing.box.centre() - domain.far_centre));
  double needed = far_distance_per_probe * farthest_corner(reached_by(drawing, probed), domain.far_centre);
  for (size_t axis = 0; axis < 2; ++axis) {
    for (const Wall& wall : domain.walls.sides[axis]) {
      const double distance = std::abs(wall.at - coordinate(domain.far_centre, axis));
      if (wall.exists())
        needed = std::max(needed, (wall.kind == Wall::Kind::far ? 2 : far_distance_per_probe) * distance);
    }
  }
  while (radius < needed) radius *= 4;  // in steps, so that one mesh serves a probe that moves
  return radius;
}

Domain::Role role_of(const Wall& wall, size_t end) {
  if (wall.repeats()) return end == 0 ? Domain::Role::sector_start : Domain::Role::sector_end;
  if (wall.kind == Wall::Kind::far) return Domain::Role::far;
  return wall.kind == Wall::Kind::flux_tight ? Domain::Role::rim : Domain::Role::mirror;
}

/// The curves that bound and cut the domain, in groups by their role after `outline`.
std::vector<std::vector<Curve>> guides_of(const Domain& domain) {
  const Sliding& sliding = domain.sliding;
  const double reach = 2 * domain.far_radius;
  const auto circle = [](Point centre, double radius) { return Outline(ring_shape(centre, 0, radius)).curves(); };
  std::vector<std::vector<Curve>> guides(static_cast<size_t>(Domain::Role::sector_end));
  const auto add = [&](Domain::Role role, const std::vector<Curve>& curves) {
    std::ranges::copy(curves, std::back_inserter(guides[static_cast<size_t>(role) - 1]));
  };
  const auto add_line = [&](Domain::Role role, Point middle, Point heading) {
    add(role, {{middle - reach * heading, middle + reach * heading}});
  };
  for (const Sliding::Interface& interface : sliding.interfaces) {
    if (sliding.turns) {
      add(Domain::Role::sliding_interface, circle(sliding.centre, interface.at));
    } else {
      add_line(Domain::Role::sliding_interface,
               interface.at * sliding.across_axis() + sliding.along(domain.far_centre) * sliding.heading,
               sliding.heading);
    }
  }
  add(domain.drawing.applied_field ? Domain::Role::far : Domain::Role::rim,
      circle(domain.far_centre, domain.far_radius));
  if (domain.drawing.axisymmetric) add_line(Domain::Role::rim, domain.far_centre, {0, 1});
  for (size_t axis = 0; axis < 2; ++axis) {
    for (size_t end = 0; end < 2; ++end) {
      const Wall& wall = domain.walls.sides[axis][end];
      const Point along = unit_along(1 - axis);
      if (wall.exists())
        add_line(role_of(wall, end), wall.at * unit_along(axis) + dot(domain.far_centre, along) * along, along);
    }
  }
  const Symmetry& symmetry = domain.drawing.symmetry;
  if (symmetry.mirror) {
    add_line(symmetry.sign < 0 ? Domain::Role::rim : Domain::Role::mirror, domain.far_centre,
             left_of(symmetry.mirror->normal));
  }
  if (symmetry.sectors > 1) {
    add(Domain::Role::sector_start, {{{}, reach * direction(domain.sector_start)}});
    add(Domain::Role::sector_end, {{{}, reach * direction(domain.sector_start + domain.period())}});
  }
  return guides;
}

/// A pull-off test starts in contact, but a rotor that rubs is nearly always a slip.
void warn_of_turning_contact(const Drawing& drawing, std::array<int, 2> contact, Warnings& warnings) {
  const Region& moving = drawing.regions[contact[0]];
  const Region& other = drawing.regions[contact[1]];
  const BodyPlace& body = drawing.bodies[moving.body];
  if (!body.free[2]) return;
  warnings.push_back(
      located(moving.where, fmt::format("{} of the turning body '{}' touches {} on line {}; its force and "
                                        "torque are those at contact, without friction",
                                        moving.described(), body.name, other.described(), other.where.line)));
}

/// A coil's turns are spread over what the walls leave of its region, in all copies together.
void spread_turns_within_walls(Domain& domain) {
  std::vector<double> areas(domain.original_count());
  for (const Domain::Border& border : domain.borders) {
    const double area = border.curve.swept_area(domain.drawing.box.centre());
    for (const auto& [side, sense] : {std::pair{border.left, 1}, {border.right, -1}}) {
      if (side.subdomain != Domain::outside && side.region != no_region)
        areas[domain.original_of(side.region)] += sense * area;
    }
  }
  for (int k = 0; k < std::ssize(domain.drawing.regions); ++k) {
    const Region& region = domain.drawing.regions[k];
    if (!region.is_solid()) continue;
    const double area = areas[domain.original_of(k)];
    const bool is_inside = area > domain.drawing.tolerance() * domain.drawing.tolerance();
    if (!is_inside && region.coil != no_coil)
      throw InputError(region.where, region.described() + " carries a coil, but lies outside the walls");
    if (region.coil != no_coil) domain.turn_densities[k] = region.turns / area;
  }
  for (int body = 0; body < std::ssize(domain.drawing.bodies); ++body) {
    const auto holds_it = [&](const Domain::Side& side) {
      return side.subdomain != Domain::outside && domain.drawing.region(side.region).body == body;
    };
    const auto bounds_it = [&](const Domain::Border& border) {
      return holds_it(border.left) || holds_it(border.right);
    };
    const BodyPlace& place = domain.drawing.bodies[body];
    if (std::ranges::none_of(domain.borders, bounds_it))
      throw InputError(place.where, fmt::format("the body '{}' lies outside the walls", place.name));
  }
}

int subdomain_at(const Domain& domain, Point p) {
  if (length(p - domain.far_centre) > domain.far_radius || (domain.drawing.axisymmetric && p.x < 0))
    return Domain::outside;
  return domain.copy_at(p) != 0 || !domain.walls.contain(p) ? Domain::outside : domain.sliding.subdomain_at(p);
}

}  // namespace

double Domain::period() const { return 2 * pi / drawing.symmetry.sectors; }

int Domain::copy_at(Point p) const {
  const Symmetry& symmetry = drawing.symmetry;
  if (symmetry.mirror) return symmetry.mirror->height_of(p) < 0 ? 1 : 0;
  const int copy = static_cast<int>(std::floor((angle_of(p) - sector_start) / period())) % symmetry.sectors;
  return copy < 0 ? copy + symmetry.sectors : copy;
}

bool Domain::reaches(const Box& probed) const {
  if (!(probed.x.width() >= 0)) return true;
  const Box reached = reached_by(drawing, probed);
  const Walls wanted = with_closed_ends(drawing, reached);
  for (size_t axis = 0; axis < 2; ++axis) {
    if (wanted.sides[axis][0].at < walls.sides[axis][0].at || wanted.sides[axis][1].at > walls.sides[axis][1].at)
      return false;
  }
  return far_distance_per_probe * farthest_corner(reached, far_centre) <= far_radius;
}

Domain::Domain(Drawing drawn, const DomainChoices& choices) : drawing(std::move(drawn)) {
  const PhaseTimer timer(Phase::geometry);
  if (drawing.walls.periodic_axis()) originals = repeat_over_period(drawing);
  walls = with_closed_ends(drawing, reached_by(drawing, choices.probed));
  const Painting seen = paint(drawing);
  check_painting(drawing, seen);
  check_symmetry(drawing, seen);
  const std::optional<std::array<int, 2>> contact = first_contact(drawing, seen);
  has_contact = contact.has_value();
  if (contact) warn_of_turning_contact(drawing, *contact, warnings);
  layout = layout_of(drawing, seen);
  for (size_t k = 0; k < drawing.regions.size(); ++k) {
    turn_densities.push_back(drawing.regions[k].coil == no_coil ? 0 : drawing.regions[k].turns / seen.visible_areas[k]);
  }
  for (const auto& [air, solid] : seen.foreign_cuts) {
    const Region& hole = drawing.regions[air];
    const int body = drawing.regions[solid].body;
    if (hole.body != no_body || body == no_body) continue;
    const std::string& name = drawing.bodies[body].name;
    const std::string warning = located(
        hole.where, fmt::format("{} cuts a hole in the body '{}' that stays behind when it moves; add 'body: {}'",
                                hole.described(), name, name));
    warn_once(warnings, warning);
  }
  for (size_t body = 0; body < choices.moves.size(); ++body) {
    for (size_t axis = 0; axis < 3; ++axis) drawing.bodies[body].free[axis] &= choices.moves[body][axis];
  }
  sliding = find_sliding(drawing, seen);
  if (choices.seeks_symmetry && !drawing.symmetry.is_declared() && !walls.any())
    drawing.symmetry = find_symmetry(drawing, seen, sliding);

  far_centre = drawing.box.centre();
  if (drawing.axisymmetric) far_centre.x = 0;
  if (drawing.symmetry.sectors > 1) {
    far_centre = {};
    sector_start = clearest_sector_start(drawing, seen);
  }
  far_radius = far_radius_of(*this, choices.probed);

  const Painting cut = paint(drawing, guides_of(*this));
  vertices = cut.vertices;
  for (const Painting::Edge& edge : cut.edges) {
    const auto role = static_cast<Role>(edge.guide + 1);
    const Point middle = edge.curve.at(0.5);
    const Point aside = (role == Role::outline ? 0 : 4 * drawing.tolerance()) * left_of(edge.curve.heading(0.5));
    const Border border{edge.from,
                        edge.to,
                        edge.curve,
                        {edge.left, subdomain_at(*this, middle + aside)},
                        {edge.right, subdomain_at(*this, middle - aside)},
                        role};
    if (border.left.subdomain != outside || border.right.subdomain != outside) borders.push_back(border);
  }
  if (walls.any()) spread_turns_within_walls(*this);
}

}  // namespace emnet
