#pragma once

#include <string>

#include "emnet/emnet.hpp"
#include "support/checks.hpp"
#include "support/project.hpp"

namespace emnet::test {

inline Model shipped(const std::string& name) { return Model::from_file(source_path("models/" + name + ".yaml")); }

/// The Error that `action` throws, or one that says "accepted".
inline Error error_of(const std::function<void()>& action) {
  try {
    action();
  } catch (const Error& error) {
    return error;
  }
  return Error("accepted");
}

/// The closed form of models/c-core.yaml, with the gap in mm.
struct CCore {
  double current, gap;

  double gap_permeance() const { return mu0 * 1e-4 / (gap * 1e-3); }
  double air_permeance() const { return gap_permeance() + 4e-8 * std::numbers::pi / 9; }
  double flux() const { return 500 * current / (0.359 / (1000 * mu0 * 1e-4) + 1 / air_permeance()); }
  double force() const { return -std::pow(flux() / air_permeance(), 2) / 2 * gap_permeance() / (gap * 1e-3); }
};

/// A ring of the material `iron`, in which H is the parameter `h`.
inline std::string ring_of(const std::string& iron) {
  return "emnet: 1\nparameters: {h: 100, k: 1}\nmaterials: {iron: " + iron + R"(}
coils: {main: {current: h}}
network:
  - {name: ring, type: rectangle, from: a, to: a, length: 1, width: 1, depth: 1, material: iron, coil: main, turns: 1}
)";
}

}  // namespace emnet::test
