#pragma once

#include <functional>

#include "geometry/solid/solid.hpp"

namespace emnet {

/// The shape of a solid where it stands now and, if it has been solved, its field, with every symmetry unfolded.
/// Lengths are in metres. The view lasts until the next call to its solver, and each thread needs its own.
class SolidView {
 public:
  /// A curved quadrilateral of a part's surface, over coordinates from 0 to 1.
  struct Face {
    std::function<Vector3(Point coordinates)> position;
    std::function<Vector3(Point coordinates)> inside;  // a short step from there into the part
    int region = no_region;
    int coil = no_coil;  // of a winding, which is no region
  };

  struct Field {
    Vector3 b;  // T
    Vector3 h;  // A/m
  };

  /// A curved hexahedron, over right-handed coordinates from 0 to 1.
  struct Cell {
    std::function<Vector3(const Vector3&coordinates)> position, flux_density;
    int region;
  };

  virtual ~SolidView() = default;

  /// With its bodies upright. `moves` take them to where they stand.
  virtual const Solid& solid() const = 0;
  virtual std::span<const Isometry> moves() const = 0;

  /// Of each region of iron and each magnet, also where another covers it.
  virtual void for_each_face(const std::function<void(const Face&)>& visit) const = 0;
  /// Those that reach into the box.
  virtual void for_each_cell(const Box3& box, const std::function<void(const Cell&)>& visit) const = 0;

  /// Nothing beyond the far boundary.
  virtual std::optional<Field> field_at(const Vector3& p) = 0;
  std::optional<Vector3> flux_density_at(const Vector3& p) {
    const std::optional<Field> field = field_at(p);
    return field ? std::optional(field->b) : std::nullopt;
  }

  Isometry move_of(int body) const { return body == no_body ? Isometry{} : moves()[body]; }

  /// Round all parts other than air.
  Box3 box() const {
    Box3 all;
    for (int body = no_body; body < std::ssize(moves()); ++body) {
      if (const Box3 own = solid().box_of(body); !own.is_empty()) all.include(own.moved(move_of(body)));
    }
    return all.is_empty() ? solid().box() : all;
  }
};

}  // namespace emnet
