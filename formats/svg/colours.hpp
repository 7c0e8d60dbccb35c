#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "networks/format/model.hpp"

namespace emnet {

inline constexpr std::string_view error_colour = "#d11a2a";

std::string_view coil_colour(size_t coil);

/// For each material: white for air, greys for iron, and reds for magnets.
std::vector<std::string_view> material_colours(const UsedMaterials& materials);

/// The smallest of 1, 2 and 5 times a power of ten that is at least `least`, which is positive.
double round_step(double least);

/// Equal bands of |B| from 0, each with its colour. The last is open above.
struct ColourScale {
  double step = 1;  // T
  int bands = 1;

  static ColourScale up_to(double largest);

  double top() const { return step * bands; }
  int band_of(double b) const;
  std::string colour(int band) const;
};

}  // namespace emnet
