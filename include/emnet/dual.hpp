#pragma once

#include <cmath>
#include <compare>
#include <numbers>

#include "emnet/base.hpp"

namespace emnet_v1 {

inline constexpr double mu0 = 4e-7 * std::numbers::pi;  // H/m

/// A number with its exact derivative along a body's motion, from which the force follows. Compute with it as with a
/// double, and call the functions without `std::`. Angles are in radians.
struct Dual {
  double value = 0;
  double slope = 0;

  constexpr Dual() = default;
  constexpr Dual(double constant) : value(constant) {}
  constexpr Dual(double at, double derivative) : value(at), slope(derivative) {}

  /// Any other function f(x), given f and f' at `x.value`.
  friend constexpr Dual chain(Dual x, double f, double derivative) {
    return {f, x.slope == 0 ? 0 : derivative * x.slope};
  }

  friend constexpr bool operator==(Dual a, Dual b) { return a.value == b.value; }
  friend constexpr std::partial_ordering operator<=>(Dual a, Dual b) { return a.value <=> b.value; }

  friend constexpr Dual operator-(Dual a) { return {-a.value, -a.slope}; }
  friend constexpr Dual operator+(Dual a, Dual b) { return {a.value + b.value, a.slope + b.slope}; }
  friend constexpr Dual operator-(Dual a, Dual b) { return {a.value - b.value, a.slope - b.slope}; }
  friend constexpr Dual operator*(Dual a, Dual b) { return {a.value * b.value, a.slope * b.value + a.value * b.slope}; }
  friend constexpr Dual operator/(Dual a, Dual b) {
    const double quotient = a.value / b.value;
    return {quotient, (a.slope - quotient * b.slope) / b.value};
  }
  constexpr Dual& operator+=(Dual b) { return *this = *this + b; }
  constexpr Dual& operator-=(Dual b) { return *this = *this - b; }
  constexpr Dual& operator*=(Dual b) { return *this = *this * b; }
  constexpr Dual& operator/=(Dual b) { return *this = *this / b; }

  friend Dual sqrt(Dual x) { return chain(x, std::sqrt(x.value), 0.5 / std::sqrt(x.value)); }
  friend Dual exp(Dual x) { return chain(x, std::exp(x.value), std::exp(x.value)); }
  friend Dual log(Dual x) { return chain(x, std::log(x.value), 1 / x.value); }
  friend Dual sin(Dual x) { return chain(x, std::sin(x.value), std::cos(x.value)); }
  friend Dual cos(Dual x) { return chain(x, std::cos(x.value), -std::sin(x.value)); }
  friend Dual tan(Dual x) { return sin(x) / cos(x); }
  friend Dual asin(Dual x) { return chain(x, std::asin(x.value), 1 / std::sqrt(1 - x.value * x.value)); }
  friend Dual acos(Dual x) { return chain(x, std::acos(x.value), -1 / std::sqrt(1 - x.value * x.value)); }
  friend Dual atan(Dual x) { return chain(x, std::atan(x.value), 1 / (1 + x.value * x.value)); }
  friend Dual tanh(Dual x) { return chain(x, std::tanh(x.value), 1 / std::pow(std::cosh(x.value), 2)); }
  friend Dual pow(Dual x, Dual y) {
    const double power = std::pow(x.value, y.value);
    const double by_x = y.value == 0 ? 0 : y.value * std::pow(x.value, y.value - 1);
    const double by_y = power == 0 ? 0 : power * std::log(x.value);
    return {power, chain(x, power, by_x).slope + chain(y, power, by_y).slope};
  }

  // At a kink these take the mean of the two sides, so that a symmetric position feels no force.
  friend constexpr Dual min(Dual a, Dual b) { return a == b ? (a + b) / 2 : a < b ? a : b; }
  friend constexpr Dual max(Dual a, Dual b) { return -min(-a, -b); }
  friend constexpr Dual abs(Dual x) { return max(x, -x); }
};

}  // namespace emnet_v1
