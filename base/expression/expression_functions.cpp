#include "base/expression/expression_functions.hpp"

#include "base/core/constants.hpp"

namespace emnet {
namespace {

using Rule = Expression::Rule;

/// Exactly 0 and 1 at the multiples of 90 degrees, so that a quarter turn leaves nothing behind.
double sine_of_degrees(double angle) {
  angle = std::remainder(angle, 360);
  if (std::abs(angle) > 90) angle = std::copysign(180, angle) - angle;
  return std::sin(angle * degree);
}
double cosine_of_degrees(double angle) { return sine_of_degrees(90 - std::abs(std::remainder(angle, 360))); }

Dual sine(const Dual& x) { return chain(x, sine_of_degrees(x.value), degree * cosine_of_degrees(x.value)); }
Dual cosine(const Dual& x) { return chain(x, cosine_of_degrees(x.value), -degree * sine_of_degrees(x.value)); }
Dual arcsine(const Dual& x) {
  return chain(x, std::asin(x.value) / degree, 1 / (degree * std::sqrt(1 - x.value * x.value)));
}

Dual arctangent(const Dual& y, const Dual& x) {
  const double angle = std::atan2(y.value, x.value) / degree;
  if (!y.varies() && !x.varies()) return angle;
  const double norm = degree * (x.value * x.value + y.value * y.value);
  return chain(y, x, angle, x.value / norm, -y.value / norm);
}

Dual modulo(const Dual& a, const Dual& b) { return a - b * std::floor(a.value / b.value); }

constexpr auto functions = std::to_array<ExpressionFunction>({
    {"sqrt", Rule::root, sqrt},
    {"abs", Rule::same, abs},
    {"ln", Rule::of_number, log},
    {"exp", Rule::of_number, exp},
    {"floor", Rule::same, [](const Dual& x) { return Dual(std::floor(x.value)); }},
    {"sin", Rule::of_angle, sine},
    {"cos", Rule::of_angle, cosine},
    {"tan", Rule::of_angle, [](const Dual& x) { return sine(x) / cosine(x); }},
    {"asin", Rule::of_number, arcsine},
    {"acos", Rule::of_number, [](const Dual& x) { return 90 - arcsine(x); }},
    {"atan", Rule::of_number, [](const Dual& x) { return arctangent(x, 1); }},
    {"atan2", Rule::of_ratio, nullptr, arctangent},
    {"mod", Rule::same, nullptr, modulo},
    {"min", Rule::same, nullptr, min, true},
    {"max", Rule::same, nullptr, max, true},
});

}  // namespace

std::span<const ExpressionFunction> expression_functions() { return functions; }

Dual power(const Dual& base, const Dual& exponent) {
  const double value = std::pow(base.value, exponent.value);
  const double by_base = exponent.value == 0 ? 0 : exponent.value * std::pow(base.value, exponent.value - 1);
  return chain(base, value, by_base) + chain(exponent, 0, value == 0 ? 0 : value * std::log(base.value));
}

}  // namespace emnet
