#include "geometry/domain.hpp"

#include <fmt/core.h>

#include "base/constants.hpp"
#include "base/warnings.hpp"
#include "geometry/shapes.hpp"
#include "geometry/symmetry.hpp"

namespace emnet {
namespace {

/// In radii of the drawing. A dipole's energy beyond it is 1/64^2 of that beyond the drawing.
constexpr double far_distance = 64;

/// The curves that bound and cut the domain, in groups by their role after `outline`.
std::vector<std::vector<Curve>> guides_of(const Domain& domain) {
  const Sliding& sliding = domain.sliding;
  const double reach = 2 * domain.far_radius;
  const auto circle = [](Point centre, double radius) { return Outline(ring_shape(centre, 0, radius)).curves(); };
  std::vector<Curve> cuts;
  for (const Sliding::Cut& cut : sliding.cuts) {
    if (sliding.turns) {
      std::ranges::copy(circle(sliding.centre, cut.at), std::back_inserter(cuts));
    } else {
      const Point middle = cut.at * sliding.across_axis() + sliding.along(domain.far_centre) * sliding.heading;
      cuts.push_back({middle - reach * sliding.heading, middle + reach * sliding.heading});
    }
  }
  std::vector<Curve> rim = circle(domain.far_centre, domain.far_radius);
  if (domain.drawing.axisymmetric)
    rim.push_back({domain.far_centre - Point{0, reach}, domain.far_centre + Point{0, reach}});
  const Symmetry& symmetry = domain.drawing.symmetry;
  std::vector<Curve> mirror;
  if (symmetry.mirror) {
    const Point along = reach * left_of(symmetry.mirror->normal);
    (symmetry.sign < 0 ? rim : mirror).push_back({domain.far_centre - along, domain.far_centre + along});
  }
  if (symmetry.sectors == 1) return {cuts, rim, mirror};
  const auto ray = [&](double angle) { return std::vector<Curve>{{{}, reach * direction(angle)}}; };
  return {cuts, rim, mirror, ray(domain.sector_start), ray(domain.sector_start + domain.period())};
}

int zone_at(const Domain& domain, Point p) {
  if (length(p - domain.far_centre) > domain.far_radius || (domain.drawing.axisymmetric && p.x < 0))
    return Domain::outside;
  return domain.copy_at(p) != 0 ? Domain::outside : domain.sliding.zone_at(p);
}

}  // namespace

double Domain::period() const { return 2 * pi / drawing.symmetry.sectors; }

int Domain::copy_at(Point p) const {
  const Symmetry& symmetry = drawing.symmetry;
  if (symmetry.mirror) return symmetry.mirror->height_of(p) < 0 ? 1 : 0;
  const int copy = static_cast<int>(std::floor((angle_of(p) - sector_start) / period())) % symmetry.sectors;
  return copy < 0 ? copy + symmetry.sectors : copy;
}

Domain::Domain(Drawing drawn, const DomainChoices& choices) : drawing(std::move(drawn)) {
  const Painting seen = paint(drawing);
  check_painting(drawing, seen);
  check_symmetry(drawing, seen);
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
  if (choices.seeks_symmetry && !drawing.symmetry.is_declared())
    drawing.symmetry = find_symmetry(drawing, seen, sliding);

  far_centre = drawing.box.centre();
  if (drawing.axisymmetric) far_centre.x = 0;
  if (drawing.symmetry.sectors > 1) {
    far_centre = {};
    sector_start = clearest_sector_start(drawing, seen);
  }
  far_radius = far_distance * (drawing.radius() + length(drawing.box.centre() - far_centre));

  const Painting cut = paint(drawing, guides_of(*this));
  vertices = cut.vertices;
  for (const Painting::Edge& edge : cut.edges) {
    const auto role = static_cast<Role>(edge.guide + 1);
    const Point middle = edge.curve.at(0.5);
    const Point aside = (role == Role::outline ? 0 : 4 * drawing.tolerance()) * left_of(edge.curve.heading(0.5));
    const Border border{edge.from,
                        edge.to,
                        edge.curve,
                        {edge.left, zone_at(*this, middle + aside)},
                        {edge.right, zone_at(*this, middle - aside)},
                        role};
    if (border.left.zone != outside || border.right.zone != outside) borders.push_back(border);
  }
}

}  // namespace emnet
