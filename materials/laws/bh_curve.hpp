#pragma once

#include <algorithm>
#include <cmath>
#include <limits>
#include <memory>
#include <vector>

#include "base/core/constants.hpp"

namespace emnet {

struct BhPoint {
  double h;  // A/m
  double b;  // T

  bool operator==(const BhPoint&) const = default;
};

enum class Interpolation { cubic, linear };

/// A material's state at one flux density.
struct BhState {
  double h;       // A/m
  double slope;   // dH/dB, always positive
  double energy;  // the integral of H dB from 0, J/m^3
};

/// A saturating law H(B), strictly increasing through the origin. A steel's is odd, and is continued past its table
/// with the slope of vacuum.
class BhCurve {
 public:
  /// `points` start at the origin and rise strictly in both H and B; see `repair_bh_table`.
  BhCurve(std::vector<BhPoint> points, Interpolation interpolation)
      : BhCurve(std::move(points), interpolation, false) {}

  /// A magnet's B against H + Hc, from points that rise strictly along a line through the origin. It is continued with
  /// the slopes of its ends, and is odd unless it has points of negative B.
  static BhCurve of_magnet(const std::vector<BhPoint>& points, Interpolation interpolation);

  BhState at(double b) const {
    BhState state = (reversed_ && b < 0 ? *reversed_ : *this).at_size(std::abs(b));
    state.h = std::copysign(state.h, b);
    return state;
  }

  /// The same for a B that is not negative.
  BhState at_size(double size) const {
    const Piece& piece = piece_at(size);
    const double x = size - piece.b;
    return {piece.h + x * (piece.c1 + x * (piece.c2 + x * piece.c3)), piece.c1 + x * (2 * piece.c2 + 3 * x * piece.c3),
            piece.energy_at(x)};
  }

  /// The inverse law, for H >= 0; slow.
  double b_at(double h) const;

  /// The B at which the relative permeability has fallen to a fifth of its highest; infinite if it never does.
  double knee() const;

  /// The same sheets stacked with air between them, `factor` of the section being steel.
  BhCurve stacked(double factor) const;

  /// The same law, as a guess wherever its polarization B - mu0 H is over `saturation`.
  BhCurve guessed_past(double saturation) const;

  /// The law of -B and -H.
  const BhCurve& reversed() const { return reversed_ ? *reversed_ : *this; }

  /// From the origin on.
  const std::vector<BhPoint>& points() const { return points_; }
  Interpolation interpolation() const { return interpolation_; }

  /// The range of B outside which the law is a guess, as past the end of a table that stops short of saturation.
  double known_from() const { return known_from_; }
  double known_up_to() const { return known_up_to_; }

  bool is_guessed_at(double b) const {
    constexpr double rounding = 1e-6;  // T; a shorted magnet sits at one end of its table, and an open one at the other
    return b > known_up_to_ + rounding || b < known_from_ - rounding;
  }

 private:
  /// H = h + c1 x + c2 x^2 + c3 x^3, where x = B - b.
  struct Piece {
    double b, h, c1, c2, c3, energy;
    double energy_at(double x) const { return energy + x * (h + x * (c1 / 2 + x * (c2 * (1.0 / 3) + x * c3 / 4))); }
  };

  BhCurve(std::vector<BhPoint> points, Interpolation interpolation, bool is_magnet);

  void know_up_to(double b) {
    known_up_to_ = b;
    known_from_ = -b;
  }

  const Piece& piece_at(double size) const {
    if (!(size < pieces_.back().b)) return pieces_.back();
    const Piece* piece = &pieces_[first_piece_[static_cast<size_t>(size * buckets_per_tesla_)]];
    while (size >= piece[1].b) ++piece;
    return *piece;
  }

  std::vector<BhPoint> points_;
  Interpolation interpolation_;
  std::vector<Piece> pieces_;
  std::vector<int> first_piece_;  // for each of many equal steps in B, so that a look-up needs no search
  double buckets_per_tesla_ = 0;
  double known_from_ = -std::numeric_limits<double>::infinity();
  double known_up_to_ = std::numeric_limits<double>::infinity();
  std::shared_ptr<const BhCurve> reversed_;  // null if the law is odd
};

}  // namespace emnet
