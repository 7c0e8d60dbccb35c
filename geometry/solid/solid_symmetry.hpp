#pragma once

#include "geometry/solid/solid.hpp"

namespace emnet {

/// An isometry g under which the scalar potential is its own image: potential(g p) = sign potential(p), and so
/// H(g p) = sign g H(p). Across a mirror of sign 1 no flux passes, and a mirror of sign -1 is crossed at right angles.
struct FieldImage {
  Isometry move;
  double sign = 1;
};

/// The symmetries of a solid that keep the z axis's direction, and that hold for each coil by itself.
struct SolidSymmetry {
  /// How the part that is solved is bounded in the plane: by the two rays from `centre` at `start` and `start + angle`.
  enum class Sides { none, mirrors, periodic };

  Vector3 centre;
  Sides sides = Sides::none;
  double start = 0, angle = 0;        // rad
  std::array<double, 2> signs{1, 1};  // of the two mirrors; or twice that of a turn by `angle`
  double level_sign = 0;  // of the mirror z = centre.z, above which the solved part lies; 0 if there is none

  /// The whole group, beginning with the identity.
  std::vector<FieldImage> images() const;

  bool contains(Point p) const;

  /// Whether it still holds after the bodies have made these moves.
  bool survives(std::span<const Isometry> moves, double radius) const;
};

/// The largest group that is found. It holds after each of the sets of `moves` too.
SolidSymmetry find_symmetry(const Solid& solid, std::span<const std::vector<Isometry>> moves);

}  // namespace emnet
