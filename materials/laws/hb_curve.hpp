#pragma once

#include <bit>
#include <cstdint>

#include "materials/laws/bh_curve.hpp"

namespace emnet {

/// A saturating law the other way round, as B(H), for solvers whose unknown is H. It is a monotone cubic through points
/// of a `BhCurve`, 32 to each doubling of H, so that a look-up needs no search.
class HbCurve {
 public:
  struct State {
    double b;         // T
    double slope;     // dB/dH, always positive
    double coenergy;  // the integral of B dH from 0, J/m^3
  };

  explicit HbCurve(const BhCurve& curve);

  /// For an H that is not negative.
  State at(double h) const {
    const int64_t index =
        (std::bit_cast<int64_t>(h) >> dropped_bits) - (std::bit_cast<int64_t>(lowest) >> dropped_bits) + 1;
    const Piece& piece = pieces_[std::clamp<int64_t>(index, 0, std::ssize(pieces_) - 1)];
    const double x = h - piece.h;
    return {piece.b + x * (piece.c1 + x * (piece.c2 + x * piece.c3)), piece.c1 + x * (2 * piece.c2 + 3 * x * piece.c3),
            piece.coenergy + x * (piece.b + x * (piece.c1 / 2 + x * (piece.c2 * (1.0 / 3) + x * piece.c3 / 4)))};
  }

 private:
  /// B = b + c1 x + c2 x^2 + c3 x^3, where x = H - h.
  struct Piece {
    double h, b, c1, c2, c3, coenergy;
  };

  static constexpr int dropped_bits = 47;       // of a double's 52, which leaves 32 steps
  static constexpr double lowest = 1.0 / 1024;  // A/m; the law is straight below this, and past `highest`
  static constexpr double highest = 1 << 25;

  std::vector<Piece> pieces_;
};

}  // namespace emnet
