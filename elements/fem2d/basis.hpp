#pragma once

#include <array>
#include <utility>

#include "geometry/mesh/mesh.hpp"

namespace emnet {

/// The degree of the elements. The error estimate uses an enriched space of one degree more.
inline constexpr int network_order = 2;

struct QuadraturePoint {
  Barycentric barycentric;
  double weight;  // they sum to 1
};

/// The hierarchical shape functions of a triangle, at one point. Each degree adds to those below it: the three corners,
/// then for each further degree the three sides and the interior.
template <int Order, class Number = double>
struct Basis {
  static_assert(Order == 2 || Order == 3);
  static constexpr int size = (Order + 1) * (Order + 2) / 2;
  using Three = std::array<Number, 3>;

  std::array<Number, size> values{};
  std::array<Number, size> by_first{}, by_second{};  // the derivatives by the barycentric coordinates 1 and 2

  constexpr explicit Basis(const Three& s) {
    int n = 0;
    const auto add = [&](const Number& value, const Three& by_coordinate) {
      values[n] = value;
      by_first[n] = by_coordinate[1] - by_coordinate[0];
      by_second[n++] = by_coordinate[2] - by_coordinate[0];
    };
    // A side's function is a b (middle + slope (b - a)), where a and b are the coordinates of its ends.
    const auto add_sides = [&](double middle, double slope) {
#pragma GCC unroll 3
      for (int k = 0; k < 3; ++k) {
        const Number& a = s[(k + 1) % 3];
        const Number& b = s[(k + 2) % 3];
        const Number line = middle + slope * (b - a);
        Three by_coordinate{};
        by_coordinate[(k + 1) % 3] = b * (line - a * slope);
        by_coordinate[(k + 2) % 3] = a * (line + b * slope);
        add(a * b * line, by_coordinate);
      }
    };
    add(s[0], {1, 0, 0});
    add(s[1], {0, 1, 0});
    add(s[2], {0, 0, 1});
    add_sides(4, 0);
    if constexpr (Order == 3) {
      add_sides(0, 4);
      add(27 * s[0] * s[1] * s[2], {27 * s[1] * s[2], 27 * s[2] * s[0], 27 * s[0] * s[1]});
    }
  }
};

/// Exact to degree 2 (Order - 1), and so for the energy of a straight, planar cell of linear material (Dunavant, 1985).
template <int Order>
inline constexpr auto quadrature_rule = [] {
  std::array<QuadraturePoint, Order == 2 ? 3 : 6> rule{};
  size_t n = 0;
  const auto add_turns = [&](double a, double weight) {
    const double c = 1 - 2 * a;
    for (const Barycentric& barycentric : {Barycentric{a, a, c}, Barycentric{c, a, a}, Barycentric{a, c, a}})
      rule[n++] = {barycentric, weight};
  };
  if constexpr (Order == 2) {
    add_turns(1.0 / 6, 1.0 / 3);
  } else {
    add_turns(0.445948490915965, 0.223381589678011);
    add_turns(0.091576213509771, 0.109951743655322);
  }
  return rule;
}();

/// The shape functions at each quadrature point.
template <int Order>
inline constexpr auto tabulated_basis = []<size_t... Index>(std::index_sequence<Index...>) {
  return std::array{Basis<Order>(quadrature_rule<Order>[Index].barycentric)...};
}
(std::make_index_sequence<quadrature_rule<Order>.size()>());

}  // namespace emnet
