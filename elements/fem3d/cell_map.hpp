#pragma once

#include "elements/fem3d/cube.hpp"
#include "geometry/solid/blocks.hpp"

namespace emnet {

/// The map from a cell's coordinates into space, at four Gauss points.
struct LaneMap {
  std::array<LaneVector, 3> gradients;  // of the three coordinates
  Lanes volume;                         // that each point stands for

  /// The gradient of a function with these derivatives by the coordinates.
  LaneVector gradient(const LaneVector& slopes) const {
    return slopes.x * gradients[0] + slopes.y * gradients[1] + slopes.z * gradients[2];
  }
  /// What a flux density contributes to the fluxes along the coordinates.
  LaneVector fluxes(const LaneVector& density) const {
    return {volume * dot(gradients[0], density), volume * dot(gradients[1], density),
            volume * dot(gradients[2], density)};
  }
  /// The tensor that takes slopes to those fluxes.
  LaneTensor metric(const LaneTensor& permeability) const {
    const LaneVector u = volume * permeability(gradients[0]);
    const LaneVector v = volume * permeability(gradients[1]);
    const LaneVector w = volume * permeability(gradients[2]);
    return {dot(u, gradients[0]), dot(v, gradients[1]), dot(w, gradients[2]),
            dot(u, gradients[1]), dot(u, gradients[2]), dot(v, gradients[2])};
  }
};

using PointMaps = std::array<LaneMap, Cube::rows>;

/// A cell's geometry at all its Gauss points.
struct CellMap {
  PointVectors positions;
  std::array<std::array<LaneVector, 3>, Cube::rows> tangents;
  PointMaps maps;

  /// The cell is these ranges of the block's coordinates.
  CellMap(const BlockNodes& nodes, const std::array<Interval, 3>& ranges) {
    const auto parabolas = [](const auto& t, double width) {
      return std::array{std::array{(1 - t) * (1 - 2 * t), 4 * t * (1 - t), t * (2 * t - 1)},
                        std::array{width * (4 * t - 3), width * (4 - 8 * t), width * (4 * t - 1)}};
    };
    const auto place = [&](size_t axis, size_t q) { return ranges[axis].low + ranges[axis].width() * gauss4[q].at; };
    const auto [u, du] = parabolas(Lanes::of([&](int q) { return place(0, q); }), ranges[0].width());
    const Lanes u_weights = Lanes::of([](int q) { return gauss4[q].weight; });

    // Nodes are taken from the first, so that a thin block far from the origin keeps its digits.
    std::array<std::array<LaneVector, 2>, 6> rows;  // the bottom's three and the rise's: positions, and slopes by u
    for (size_t r = 0; r < 6; ++r) {
      const auto node = [&](size_t i) { return LaneVector(nodes[3 * r + i] - nodes[r < 3 ? 0 : 3 * r + i - 9]); };
      rows[r] = {u[0] * node(0) + u[1] * node(1) + u[2] * node(2), du[0] * node(0) + du[1] * node(1) + du[2] * node(2)};
    }
    for (size_t j = 0; j < 4; ++j) {
      const auto along_v = parabolas(place(1, j), ranges[1].width());
      const auto mix = [&](size_t first, size_t by_u, size_t by_v) {
        const std::array<double, 3>& weights = along_v[by_v];
        return weights[0] * rows[first][by_u] + weights[1] * rows[first + 1][by_u] + weights[2] * rows[first + 2][by_u];
      };
      const std::array bottom{mix(0, 0, 0) + nodes[0], mix(0, 1, 0), mix(0, 0, 1)};
      const std::array rise{mix(3, 0, 0), mix(3, 1, 0), mix(3, 0, 1)};
      for (size_t k = 0; k < 4; ++k) {
        const size_t r = 4 * k + j;
        const Lanes w = place(2, k);
        positions[r] = bottom[0] + w * rise[0];
        const std::array<LaneVector, 3>& t =
            tangents[r] = {bottom[1] + w * rise[1], bottom[2] + w * rise[2], ranges[2].width() * rise[0]};
        const LaneVector normal = cross(t[1], t[2]);
        const Lanes determinant = dot(t[0], normal);
        const Lanes inverse = 1 / determinant;
        maps[r] = {{inverse * normal, inverse * cross(t[2], t[0]), inverse * cross(t[0], t[1])},
                   gauss4[j].weight * gauss4[k].weight * u_weights * determinant};
      }
    }
  }
};

}  // namespace emnet
