#include "formats/svg/solid_panels.hpp"

#include <fmt/core.h>

#include <utility>

#include "base/core/constants.hpp"
#include "formats/svg/solid_faces.hpp"

namespace emnet {
namespace {

/// Parallel projection onto a panel that the box fills.
class Camera {
 public:
  Camera(const Box3& box, const Vector3& right, const Vector3& up) : centre_(box.centre()), right_(right), up_(up) {
    for (unsigned corner = 0; corner < 8; ++corner) {
      const Vector3 offset = box.corner(corner) - centre_;
      pixel_size_ = std::max({pixel_size_, 2.2 * std::abs(dot(offset, right)) / SolidPanel::width,
                              2.2 * std::abs(dot(offset, up)) / SolidPanel::height});
    }
  }

  Vector3 away() const { return cross(up_, right_); }
  double width() const { return pixel_size_ * SolidPanel::width; }
  /// The column, the row and the depth in metres.
  Vector3 project(const Vector3& p) const {
    return {SolidPanel::width / 2.0 + dot(p - centre_, right_) / pixel_size_,
            SolidPanel::height / 2.0 - dot(p - centre_, up_) / pixel_size_, dot(p - centre_, away())};
  }
  Vector3 point_at(int column, int line_number, double depth) const {
    return centre_ +
           pixel_size_ * ((column + 0.5 - SolidPanel::width / 2.0) * right_ +
                          (SolidPanel::height / 2.0 - line_number - 0.5) * up_) +
           depth * away();
  }

 private:
  Vector3 centre_, right_, up_;
  double pixel_size_ = 0;  // m
};

SolidPanel::Pixel filling_at(const SolidView& view, const Vector3& p) {
  const Solid& solid = view.solid();
  SolidPanel::Pixel pixel{.is_shown = true, .at = p};
  for (int body = no_body; body < std::ssize(view.moves()); ++body) {
    const int index = solid.region_at(view.move_of(body).undone(p));
    if (solid.plan.region(index).magnetic && solid.plan.region(index).body == body) pixel.region = index;
  }
  for (const SolidWinding& winding : solid.windings) {
    if (winding.has_copper_at(view.move_of(winding.body).undone(p))) pixel.coil = winding.coil;
  }
  return pixel;
}

void draw_facet(const Camera& camera, const std::array<Vector3, 4>& corners, SolidPanel::Pixel look,
                const Vector3& inward, SolidPanel& panel) {
  const Vector3 normal = cross(corners[2] - corners[0], corners[3] - corners[1]);
  if (length(normal) == 0) return;
  const Vector3 lamp{0.25, -0.55, 0.8};
  look.light = 0.6 + 0.4 * std::abs(dot(normal, lamp)) / length(normal);
  look.is_shown = true;
  for (size_t half = 0; half < 2; ++half) {
    const std::array on{camera.project(corners[0]), camera.project(corners[half + 1]),
                        camera.project(corners[half + 2])};
    const double area = cross(on[1].in_plane() - on[0].in_plane(), on[2].in_plane() - on[0].in_plane());
    Box box;
    for (const Vector3& corner : on) box.include(corner.in_plane());
    for (auto line_number = static_cast<int>(std::max(box.y.low, 0.0));
         area != 0 && line_number < std::min<double>(box.y.high, SolidPanel::height); ++line_number) {
      for (auto column = static_cast<int>(std::max(box.x.low, 0.0));
           column < std::min<double>(box.x.high, SolidPanel::width); ++column) {
        const Point p{column + 0.5, line_number + 0.5};
        const auto share = [&](size_t k) {
          return cross(on[(k + 1) % 3].in_plane() - p, on[(k + 2) % 3].in_plane() - p) / area;
        };
        look.depth = share(0) * on[0].z + share(1) * on[1].z + share(2) * on[2].z;
        SolidPanel::Pixel& pixel = panel.pixels[static_cast<size_t>(line_number) * SolidPanel::width + column];
        if (std::min({share(0), share(1), share(2)}) < -1e-9 || look.depth >= pixel.depth) continue;
        look.at = camera.point_at(column, line_number, look.depth) + inward;
        pixel = look;
      }
    }
  }
}

void draw_face(const Camera& camera, const FaceGrid& grid, SolidPanel& panel) {
  for (int row = 0; row < grid.rows; ++row) {
    for (int column = 0; column < grid.columns; ++column) {
      const Point middle = (grid.coordinates(column, row) + grid.coordinates(column + 1, row + 1)) / 2;
      draw_facet(camera,
                 {grid.corner(column, row), grid.corner(column + 1, row), grid.corner(column + 1, row + 1),
                  grid.corner(column, row + 1)},
                 {grid.face.region, grid.face.coil}, grid.face.inside(middle) - grid.face.position(middle), panel);
    }
  }
}

}  // namespace

SolidPanel section_of(const SolidView& view, size_t axis) {
  const std::array<size_t, 2> shown{axis == 0 ? 1U : 0U, axis == 2 ? 1U : 2U};
  const Box3 box = view.box();
  const Camera camera(box, Vector3::along(shown[0]), Vector3::along(shown[1]));
  const auto count_at = [&](double depth) {
    int count = 0;
    for (int k = 0; k < SolidPanel::width * SolidPanel::height; k += 97) {
      const SolidPanel::Pixel pixel =
          filling_at(view, camera.point_at(k % SolidPanel::width, k / SolidPanel::width, depth));
      count += pixel.region != no_region || pixel.coil != no_coil ? 1 : 0;
    }
    return count;
  };
  double depth = 1e-6 * box.along[axis].width();  // off a face that lies in the middle
  int most = 5 * count_at(depth);
  for (const double share : {-0.31, -0.13, 0.13, 0.31}) {
    const int count = count_at(share * box.along[axis].width());
    if (count > std::exchange(most, std::max(most, count))) depth = share * box.along[axis].width();
  }
  constexpr std::array names{'x', 'y', 'z'};
  SolidPanel panel{fmt::format(
      "{} = {:.4g} mm; {} to the right and {} up; {:.4g} mm across", names[axis],
      std::round(camera.point_at(0, 0, depth)[axis] / box.half_diagonal() * 1e4) * box.half_diagonal() / 10 + 0.0,
      names[shown[0]], names[shown[1]], 1e3 * camera.width())};
  for (int k = 0; k < std::ssize(panel.pixels); ++k)
    panel.pixels[k] = filling_at(view, camera.point_at(k % SolidPanel::width, k / SolidPanel::width, depth));
  return panel;
}

SolidPanel oblique_view_of(const SolidView& view) {
  const Point heading = direction(30 * degree);
  const Point slant = direction(30 * degree);
  const Camera camera(view.box(), Vector3::above(heading, 0), Vector3::above(slant.y * left_of(heading), slant.x));
  SolidPanel panel{"seen from +x, -y and +z; z is up"};
  for_each_face_grid(view, camera.width(), [&](const FaceGrid& grid) { draw_face(camera, grid, panel); });
  return panel;
}

}  // namespace emnet
