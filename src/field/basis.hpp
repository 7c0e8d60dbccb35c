#pragma once

#include <Eigen/Core>
#include <array>

#include "mesh/mesh.hpp"

namespace emnet {

/// The network's loop fluxes are polynomials of this degree in each cell; the error estimate tries one degree more.
inline constexpr int network_order = 2;

struct CellSample {
  Shares shares;
  double weight;  // they sum to 1
};

/// A cell's loop patterns up to a degree. Each degree adds to those below it: the corners, then for each further degree
/// the three sides and the interior.
template <int Order>
struct Basis {
  static_assert(Order == 2 || Order == 3);
  static constexpr int size = (Order + 1) * (Order + 2) / 2;
  using Values = Eigen::Matrix<double, size, 1>;
  using Gradients = Eigen::Matrix<double, 2, size>;  // by the shares of corners 1 and 2

  Values values;
  Gradients gradients;

  explicit Basis(const Shares& s) {
    int n = 0;
    const auto add = [&](double value, const Shares& by_share) {
      values[n] = value;
      gradients.col(n++) << by_share[1] - by_share[0], by_share[2] - by_share[0];
    };
    // The product of a side's two shares with a polynomial in their difference.
    const auto add_sides = [&](auto polynomial, auto derivative) {
      for (int k = 0; k < 3; ++k) {
        const double a = s[(k + 1) % 3];
        const double b = s[(k + 2) % 3];
        Shares by_share{};
        by_share[(k + 1) % 3] = b * (polynomial(b - a) - a * derivative(b - a));
        by_share[(k + 2) % 3] = a * (polynomial(b - a) + b * derivative(b - a));
        add(a * b * polynomial(b - a), by_share);
      }
    };
    add(s[0], {1, 0, 0});
    add(s[1], {0, 1, 0});
    add(s[2], {0, 0, 1});
    add_sides([](double) { return 4.0; }, [](double) { return 0.0; });
    if constexpr (Order == 3) {
      add_sides([](double d) { return 4 * d; }, [](double) { return 4.0; });
      add(27 * s[0] * s[1] * s[2], {27 * s[1] * s[2], 27 * s[2] * s[0], 27 * s[0] * s[1]});
    }
  }

  static constexpr int sample_count = Order == 2 ? 3 : 6;

  /// Exact for the energy of a straight cell of linear material (Dunavant, 1985).
  static constexpr std::array<CellSample, sample_count> samples() {
    std::array<CellSample, sample_count> rule{};
    size_t n = 0;
    const auto add_turns = [&](double a, double weight) {
      const double c = 1 - 2 * a;
      for (const Shares& shares : {Shares{a, a, c}, Shares{c, a, a}, Shares{a, c, a}}) rule[n++] = {shares, weight};
    };
    if (Order == 2) add_turns(1.0 / 6, 1.0 / 3);
    if (Order == 3) {
      add_turns(0.445948490915965, 0.223381589678011);
      add_turns(0.091576213509771, 0.109951743655322);
    }
    return rule;
  }

  /// The patterns at each of `samples`.
  static const std::vector<Basis>& sampled() {
    static const std::vector<Basis> table = [] {
      std::vector<Basis> rows;
      for (const CellSample& sample : samples()) rows.emplace_back(sample.shares);
      return rows;
    }();
    return table;
  }
};

}  // namespace emnet
