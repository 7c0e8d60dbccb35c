#pragma once

#include <functional>
#include <string>
#include <string_view>
#include <vector>

#include "materials/laws/bh_curve.hpp"

namespace emnet {

/// The temperature at which a magnet's remanence is given, in degrees Celsius.
inline constexpr double reference_temperature = 20;

/// The saturation polarization of pure iron, in T. Only cobalt raises it.
inline constexpr double iron_saturation = 2.15;

/// A built-in steel (it has a table) or magnet.
struct LibraryMaterial {
  std::string name;
  std::vector<std::string> aliases;
  std::string source;
  std::function<std::vector<BhPoint>()> table;
  double remanence = 0;  // T
  double mu_r = 1;
  double temperature_coefficient = 0;   // of the remanence, 1/K; 0 where the source gives none
  std::string caveat;                   // where it is known to be unlike its grade; it follows on from the name
  double saturation = iron_saturation;  // T; the alloy's highest polarization, which a fit may rise past

  /// A steel's law, marked as a guess past `saturation`.
  BhCurve curve(Interpolation interpolation = Interpolation::cubic) const {
    return BhCurve(table(), interpolation).guessed_past(saturation);
  }
};

const std::vector<LibraryMaterial>& material_library();

/// By name or alias, in any case and with `_` for `-`; null if there is none.
const LibraryMaterial* find_in_library(std::string_view name);

}  // namespace emnet
