#include "elements/fem3d/cube.hpp"

namespace emnet {

Restriction restriction_to(double from, double to) {
  const double width = to - from;
  Restriction restriction{shape_values(from), shape_values(to)};
  restriction[2] = {0, 0, width * width, 3 * (from + to - 1) * width * width};
  restriction[3] = {0, 0, 0, width * width * width};
  return restriction;
}

Cube restricted(const Cube& coefficients, const std::array<Interval, 3>& part) {
  Cube result = coefficients;
  for (size_t axis = 0; axis < 3; ++axis) {
    if (part[axis].width() == 1) continue;
    const Restriction restriction = restriction_to(part[axis].low, part[axis].high);
    const Cube before = result;
    const int stride = 1 << (2 * axis);
    for (int mode = 0; mode < Cube::size; ++mode) {
      const int shape = shape_along(mode, axis);
      result[mode] = 0;
      for (int n = 0; n < 4; ++n) result[mode] += restriction[shape][n] * before[mode + (n - shape) * stride];
    }
  }
  return result;
}

const std::bitset<Cube::size>& modes_of(std::bitset<3> is_cubic) {
  static const std::array<std::bitset<Cube::size>, 8> modes = [] {
    std::array<std::bitset<Cube::size>, 8> all;
    for (int mode = 0; mode < Cube::size; ++mode) {
      std::bitset<3> bubbles;
      std::bitset<3> cubes;
      for (size_t axis = 0; axis < 3; ++axis) {
        bubbles[axis] = shape_along(mode, axis) > 1;
        cubes[axis] = shape_along(mode, axis) == 3;
      }
      // The cells of the plan are curved, and need the product of their two parabolas.
      const bool is_quadratic = cubes.none() && (bubbles.count() < 2 || !bubbles[2]);
      for (size_t index = 0; index < all.size(); ++index) {
        const std::bitset<3> cubic(index);
        const bool is_added = bubbles.all() ? cubic.all() : (bubbles & cubic).any() && (cubes & ~cubic).none();
        all[index][mode] = is_quadratic || is_added;
      }
    }
    return all;
  }();
  return modes[is_cubic.to_ulong()];
}

Vector3 slopes_at(const Cube& coefficients, const Vector3& at) {
  Vector3 slopes;
  for (size_t axis = 0; axis < 3; ++axis) {
    Cube weights = Cube::zero();
    add_slopes_at(at, Vector3::along(axis), weights);
    slopes[axis] = dot(weights, coefficients);
  }
  return slopes;
}

void add_slopes_at(const Vector3& at, const Vector3& direction, Cube& coefficients) {
  const auto lanes_of = [](const std::array<double, 4>& four) { return Lanes(four[0], four[1], four[2], four[3]); };
  const Lanes u = lanes_of(shape_values(at.x));
  const Lanes du = direction.x * lanes_of(shape_slopes(at.x));
  const std::array v = shape_values(at.y);
  const std::array dv = shape_slopes(at.y);
  const std::array w = shape_values(at.z);
  const std::array dw = shape_slopes(at.z);
  for (size_t k = 0; k < 4; ++k) {
    for (size_t j = 0; j < 4; ++j)
      coefficients.row[4 * k + j] += v[j] * w[k] * du + (direction.y * dv[j] * w[k] + direction.z * v[j] * dw[k]) * u;
  }
}

}  // namespace emnet
