#include "elements/fem2d/basis.hpp"

#include "base/core/quadrature.hpp"
#include "support/checks.hpp"

namespace emnet::test::basis_test {
namespace {

/// The worst relative error among the products of powers of the barycentric coordinates that have this degree. Their
/// means over a triangle are 2 a! b! c! / (a + b + c + 2)!.
template <int Order>
double worst_error_at(int degree) {
  const auto factorial = [](int n) { return std::tgamma(n + 1); };
  double worst = 0;
  for (int a = 0; a <= degree; ++a) {
    for (int b = 0; a + b <= degree; ++b) {
      const int c = degree - a - b;
      double mean = 0;
      for (const auto& [at, weight] : quadrature_rule<Order>)
        mean += weight * std::pow(at[0], a) * std::pow(at[1], b) * std::pow(at[2], c);
      const double exact = 2 * factorial(a) * factorial(b) * factorial(c) / factorial(degree + 2);
      worst = std::max(worst, std::abs(mean / exact - 1));
    }
  }
  return worst;
}

}  // namespace

TEST_CASE("the triangle's rules are exact up to the degree of the energy, and no further") {
  for (int degree = 0; degree <= 2; ++degree) CHECK(worst_error_at<2>(degree) < 1e-14);
  CHECK(worst_error_at<2>(3) > 1e-3);
  for (int degree = 0; degree <= 4; ++degree) CHECK(worst_error_at<3>(degree) < 1e-13);
  CHECK(worst_error_at<3>(5) > 1e-3);
}

TEST_CASE("the rule along a side is exact up to degree 7") {
  for (int degree = 0; degree <= 7; ++degree) {
    double integral = 0;
    for (const auto& [at, weight] : gauss4) integral += weight * std::pow(at, degree);
    CHECK(integral == Near{1.0 / (degree + 1), 1e-14});
  }
}

TEST_CASE("the shape functions' derivatives are those of their values") {
  const auto at = [](double first, double second) { return Basis<3>({1 - first - second, first, second}); };
  // The five-point difference is exact for a cubic.
  const auto slope = [](const auto& f) { return (8 * (f(0.1) - f(-0.1)) - f(0.2) + f(-0.2)) / 1.2; };
  for (const Point p : {Point{0.2, 0.3}, {0.7, 0.1}, {0, 1}}) {
    for (int k = 0; k < Basis<3>::size; ++k) {
      CAPTURE(k);
      CHECK(at(p.x, p.y).by_first[k] == Near{slope([&](double h) { return at(p.x + h, p.y).values[k]; }), 0, 1e-13});
      CHECK(at(p.x, p.y).by_second[k] == Near{slope([&](double h) { return at(p.x, p.y + h).values[k]; }), 0, 1e-13});
    }
  }
}

TEST_CASE("the cubic shape functions begin with the quadratic ones") {
  const Barycentric at{0.2, 0.3, 0.5};
  for (int k = 0; k < Basis<2>::size; ++k) {
    CHECK(Basis<3>(at).values[k] == Basis<2>(at).values[k]);
    CHECK(Basis<3>(at).by_first[k] == Basis<2>(at).by_first[k]);
    CHECK(Basis<3>(at).by_second[k] == Basis<2>(at).by_second[k]);
  }
}

TEST_CASE("on a side, only the shape functions of that side and of its ends are other than 0") {
  for (int side = 0; side < 3; ++side) {
    Barycentric at{};
    at[(side + 1) % 3] = 0.3;
    at[(side + 2) % 3] = 0.7;
    for (int k = 0; k < Basis<3>::size; ++k) {
      const bool belongs = k < 3 ? k != side : k == 3 + side || k == 6 + side;
      CHECK((Basis<3>(at).values[k] != 0) == belongs);
    }
  }
}

}  // namespace emnet::test::basis_test
