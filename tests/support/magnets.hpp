#pragma once

#include <string>

#include "support/solving.hpp"

namespace emnet::test {

/// Cast AlNiCo 5 (LNG44), from FEMM's library of materials.
inline const std::string alnico =
    "bh: [[-54060, 0], [-52030, 0.386], [-49700, 0.693], [-46570, 0.915], [-43050, 1.023], [-37680, 1.097], "
    "[-23100, 1.181], [-12690, 1.217], [0, 1.252]]";

/// Straight down to a knee at 0.3 T, and on to negative B.
inline const std::string hot_neodymium = "bh: [[0, 1.1], [-6e5, 0.3], [-6.3e5, 0.1], [-6.5e5, -0.3], [-6.6e5, -0.6]]";

/// A magnet of these keys, with 100 turns around it, in series with a gap. Its sizes are the coordinates of a body.
inline SharedModel magnet_and_gap(const std::string& keys) {
  return model_from("materials: {m: {" + keys + R"(}}
parameters: {i: 0, gap: 1.5, width: 10, length: 40}
coils: {main: {current: i}}
bodies: {jaw: {translate: [0, gap]}, magnet: {translate: [width, length]}}
network:
  - {name: magnet, type: magnet, from: a, to: b, length: length, width: width, depth: 10, material: m, coil: main, turns: 100}
  - {name: gap, type: rectangle, from: b, to: a, length: gap, width: 10, depth: 10})");
}

}  // namespace emnet::test
