#pragma once

#include <functional>

namespace emnet::test {

using Function = std::function<double(double)>;

/// Adaptive Simpson to about 1e-11, which shares nothing with the engine's quadrature and copes with jumps.
double integral(const Function& f, double from, double to);

/// The central difference of fourth order.
double derivative(const Function& f, double at, double step);

/// The root of a rising function, by bisection.
double root(const Function& f, double low, double high);

}  // namespace emnet::test
