#include "formats/svg/solid_faces.hpp"

#include "base/core/constants.hpp"
#include "formats/svg/path_copper.hpp"

namespace emnet {
namespace {

using FaceVisitor = std::function<void(const SolidView::Face&)>;

void for_each_path_face(const SolidWinding& winding, const Isometry& move, const FaceVisitor& visit) {
  for_each_copper_facet(winding, move, [&](const std::array<Vector3, 4>& corners) {
    const auto point = [&](Point on) {
      return (1 - on.y) * ((1 - on.x) * corners[0] + on.x * corners[1]) +
             on.y * ((1 - on.x) * corners[3] + on.x * corners[2]);
    };
    visit({.position = point, .inside = point, .coil = winding.coil});
  });
}

/// The copper's section is swept round the opening: round a corner, then along a side, and so on.
void for_each_copper_face(const SolidWinding& winding, const Isometry& move, const FaceVisitor& visit) {
  const size_t first = (winding.axis + 1) % 3;
  const size_t second = (winding.axis + 2) % 3;
  // `in_section` runs from 0 to 1, through the build and along the axis.
  const auto at_corner = [&](int quarter, double share, Point in_section) {
    const Point outward = direction(pi / 2 * (quarter + share));
    const Point side = direction(pi / 2 * (quarter + 0.5));
    const double reach = winding.radius + in_section.x * winding.build;
    Vector3 p = winding.opening.centre();
    p[first] += std::copysign(winding.opening.along[first].width() / 2 - winding.radius, side.x) + reach * outward.x;
    p[second] += std::copysign(winding.opening.along[second].width() / 2 - winding.radius, side.y) + reach * outward.y;
    p[winding.axis] += (in_section.y - 0.5) * winding.opening.along[winding.axis].width();
    return move(winding.frame(p));
  };
  constexpr std::array<Point, 5> outline{{{0, 0}, {1, 0}, {1, 1}, {0, 1}, {0, 0}}};
  for (int piece = 0; piece < 8; ++piece) {
    for (size_t edge = 0; edge < 4; ++edge) {
      const auto point = [&](Point on, double inset) {
        const Point on_edge = outline[edge] + on.y * (outline[edge + 1] - outline[edge]);
        const Point in_section = on_edge + inset * (Point{0.5, 0.5} - on_edge);
        if (piece % 2 == 0) return at_corner(piece / 2, on.x, in_section);
        return (1 - on.x) * at_corner(piece / 2, 1, in_section) + on.x * at_corner(piece / 2 + 1, 0, in_section);
      };
      visit({.position = [&](Point on) { return point(on, 0); },
             .inside = [&](Point on) { return point(on, 0.1); },
             .coil = winding.coil});
    }
  }
}

/// Along one coordinate; 0 if the face has no length there.
int steps_along(const SolidView::Face& face, Point along, double longest, double negligible) {
  constexpr double sharpest_bend = 6 * degree;
  double steps = 0;
  for (const Point start : {Point{}, Point{1, 1} - along}) {
    const Vector3 middle = face.position(start + 0.5 * along);
    const Vector3 first = middle - face.position(start);
    const Vector3 second = face.position(start + along) - middle;
    if (length(first) + length(second) <= negligible) continue;
    const double bend = 2 * std::atan2(length(cross(first, second)), dot(first, second));
    steps = std::max({steps, 1.0, (length(first) + length(second)) / longest, bend / sharpest_bend});
  }
  return static_cast<int>(std::ceil(steps - 1e-6));
}

}  // namespace

void for_each_face_grid(const SolidView& view, double longest, const std::function<void(const FaceGrid&)>& visit) {
  const double negligible = 1e-9 * view.box().half_diagonal();
  const FaceVisitor cut = [&](const SolidView::Face& face) {
    const FaceGrid grid{face, steps_along(face, {1, 0}, longest, negligible),
                        steps_along(face, {0, 1}, longest, negligible)};
    if (grid.columns > 0 && grid.rows > 0) visit(grid);
  };
  view.for_each_face(cut);
  for (const SolidWinding& winding : view.solid().windings)
    (winding.path ? for_each_path_face : for_each_copper_face)(winding, view.move_of(winding.body), cut);
}

}  // namespace emnet
