#include "support/calculus.hpp"

#include <cmath>

namespace emnet::test {
namespace {

double simpson(const Function& f, double a, double b) { return (b - a) * (f(a) + 4 * f((a + b) / 2) + f(b)) / 6; }

double refined(const Function& f, double a, double b, double whole, double tolerance, int depth) {
  const double middle = (a + b) / 2;
  const double left = simpson(f, a, middle);
  const double right = simpson(f, middle, b);
  if (depth == 0 || std::abs(left + right - whole) <= tolerance) return left + right;
  return refined(f, a, middle, left, tolerance, depth - 1) + refined(f, middle, b, right, tolerance, depth - 1);
}

}  // namespace

double integral(const Function& f, double from, double to) {
  constexpr int panels = 97;
  const auto edge = [&](int k) { return std::lerp(from, to, static_cast<double>(k) / panels); };
  double size = 0;
  for (int k = 0; k < panels; ++k) size += std::abs(simpson(f, edge(k), edge(k + 1)));
  double sum = 0;
  for (int k = 0; k < panels; ++k) {
    sum += refined(f, edge(k), edge(k + 1), simpson(f, edge(k), edge(k + 1)), 1e-13 * size, 40);
  }
  return sum;
}

double derivative(const Function& f, double at, double step) {
  return (8 * (f(at + step) - f(at - step)) - (f(at + 2 * step) - f(at - 2 * step))) / (12 * step);
}

double root(const Function& f, double low, double high) {
  for (int halving = 0; halving < 70; ++halving) {
    const double middle = (low + high) / 2;
    (f(middle) < 0 ? low : high) = middle;
  }
  return high;
}

}  // namespace emnet::test
