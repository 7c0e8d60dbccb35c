#include "formats/svg/colours.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <cmath>

namespace emnet {

std::string_view coil_colour(size_t coil) {
  constexpr std::array colours{"#f2b04e", "#7ab8e8", "#86cc96", "#b9a0e0", "#efe06a",
                               "#62cfcf", "#c9a07c", "#f0a8d4", "#b8cc5c", "#8c98e8"};
  return colours[coil % colours.size()];
}

std::vector<std::string_view> material_colours(const UsedMaterials& materials) {
  constexpr std::array irons{"#b7bec7", "#8d99a8", "#d5d2c8", "#a39d90", "#9fb3b3"};
  constexpr std::array magnets{"#e8837a", "#c9708f", "#f2b3a6", "#c4705a"};
  std::vector<std::string_view> colours;
  size_t iron_count = 0;
  size_t magnet_count = 0;
  for (size_t m = 0; m < materials.size(); ++m) {
    if (materials[m].is_magnet()) {
      colours.emplace_back(magnets[magnet_count++ % magnets.size()]);
    } else {
      colours.emplace_back(m == 0 || materials[m].name() == "air" ? "#fff" : irons[iron_count++ % irons.size()]);
    }
  }
  return colours;
}

double round_step(double least) {
  const double decade = std::pow(10, std::floor(std::log10(least)));
  for (const double factor : {1, 2, 5}) {
    if (factor * decade >= least) return factor * decade;
  }
  return 10 * decade;
}

ColourScale ColourScale::up_to(double largest) {
  constexpr int most_bands = 32;
  if (!(largest > 1e-100)) return {};
  const double step = round_step(largest / most_bands);
  return {step, static_cast<int>(std::ceil(largest / step))};
}

int ColourScale::band_of(double b) const { return static_cast<int>(std::min<double>(b / step, bands - 1)); }

std::string ColourScale::colour(int band) const {
  // Nine even samples of viridis (van der Walt and Smith, CC0), whose lightness rises evenly.
  constexpr std::array<unsigned, 9> stops{0x440154, 0x472D7B, 0x3B528B, 0x2C728E, 0x21918C,
                                          0x28AE80, 0x5EC962, 0xADDC30, 0xFDE725};
  const double place = (stops.size() - 1.0) * band / std::max(bands - 1, 1);
  const size_t below = std::min(static_cast<size_t>(place), stops.size() - 2);
  const auto channel = [&](unsigned shift) {
    return std::lround(std::lerp(stops[below] >> shift & 0xFFU, stops[below + 1] >> shift & 0xFFU, place - below));
  };
  return fmt::format("#{:02x}{:02x}{:02x}", channel(16), channel(8), channel(0));
}

}  // namespace emnet
