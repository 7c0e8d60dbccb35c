#pragma once

#include <functional>

#include "geometry/solid/solid.hpp"

namespace emnet {

/// The shape of a solid where it stands now and, if it has been solved, its field, with every symmetry unfolded.
/// Lengths are in metres. The view lasts until the next call to its solver, and each thread needs its own.
class SolidView {
 public:
  /// One flat enough piece of the surface of iron or of a magnet.
  struct Facet {
    std::array<Vector3, 4> corners;  // in their order round it
    Vector3 inward;                  // a short step into the part
    int region;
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

  virtual void for_each_facet(const std::function<void(const Facet&)>& visit) const = 0;
  /// Those that reach into the box.
  virtual void for_each_cell(const Box3& box, const std::function<void(const Cell&)>& visit) const = 0;

  /// Nothing beyond the far boundary.
  virtual std::optional<Vector3> flux_density_at(const Vector3& p) = 0;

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
