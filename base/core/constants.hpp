#pragma once

#include <numbers>

namespace emnet {

inline constexpr double pi = std::numbers::pi;
inline constexpr double mu0 = 4e-7 * pi;    // H/m
inline constexpr double degree = pi / 180;  // rad

}  // namespace emnet
