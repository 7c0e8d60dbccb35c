#pragma once

#include <array>
#include <utility>

#include "geometry/mesh/mesh.hpp"

namespace emnet {

/// The network's loop fluxes are polynomials of this degree in each cell; the error estimate tries one degree more.
inline constexpr int network_order = 2;

struct CellSample {
  Shares shares;
  double weight;  // they sum to 1
};

/// A cell's loop patterns up to a degree. Each degree adds to those below it: the corners, then for each further degree
/// the three sides and the interior.
template <int Order, class Number = double>
struct Basis {
  static_assert(Order == 2 || Order == 3);
  static constexpr int size = (Order + 1) * (Order + 2) / 2;
  using Three = std::array<Number, 3>;

  std::array<Number, size> values{};
  std::array<Number, size> by_first{}, by_second{};  // the derivatives by the shares of corners 1 and 2

  constexpr explicit Basis(const Three& s) {
    int n = 0;
    const auto add = [&](const Number& value, const Three& by_share) {
      values[n] = value;
      by_first[n] = by_share[1] - by_share[0];
      by_second[n++] = by_share[2] - by_share[0];
    };
    // The product of a side's two shares with a line in their difference.
    const auto add_sides = [&](double middle, double slope) {
#pragma GCC unroll 3
      for (int k = 0; k < 3; ++k) {
        const Number& a = s[(k + 1) % 3];
        const Number& b = s[(k + 2) % 3];
        const Number line = middle + slope * (b - a);
        Three by_share{};
        by_share[(k + 1) % 3] = b * (line - a * slope);
        by_share[(k + 2) % 3] = a * (line + b * slope);
        add(a * b * line, by_share);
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

/// Exact for the energy of a straight cell of linear material (Dunavant, 1985).
template <int Order>
inline constexpr auto cell_samples = [] {
  std::array<CellSample, Order == 2 ? 3 : 6> rule{};
  size_t n = 0;
  const auto add_turns = [&](double a, double weight) {
    const double c = 1 - 2 * a;
    for (const Shares& shares : {Shares{a, a, c}, Shares{c, a, a}, Shares{a, c, a}}) rule[n++] = {shares, weight};
  };
  if constexpr (Order == 2) {
    add_turns(1.0 / 6, 1.0 / 3);
  } else {
    add_turns(0.445948490915965, 0.223381589678011);
    add_turns(0.091576213509771, 0.109951743655322);
  }
  return rule;
}();

/// The patterns at each of those samples.
template <int Order>
inline constexpr auto sampled_basis = []<size_t... Sample>(std::index_sequence<Sample...>) {
  return std::array{Basis<Order>(cell_samples<Order>[Sample].shares)...};
}
(std::make_index_sequence<cell_samples<Order>.size()>());

}  // namespace emnet
