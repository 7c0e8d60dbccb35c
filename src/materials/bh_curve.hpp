#pragma once

#include <algorithm>
#include <cmath>
#include <vector>

#include "base/constants.hpp"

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

/// A saturating law H(B): odd, strictly increasing, and continued past its table with the slope of vacuum.
class BhCurve {
 public:
  /// `points` start at the origin and rise strictly in both H and B; see `repair_bh_table`.
  BhCurve(std::vector<BhPoint> points, Interpolation interpolation);

  BhState at(double b) const {
    BhState state = at_size(std::abs(b));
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

  const std::vector<BhPoint>& points() const { return points_; }
  Interpolation interpolation() const { return interpolation_; }

  /// Whether `b` lies past the end of a table that stops short of saturation, where the law is a guess.
  bool is_guessed_at(double b) const { return std::abs(b) > known_up_to_; }

 private:
  /// H = h + c1 x + c2 x^2 + c3 x^3, where x = B - b.
  struct Piece {
    double b, h, c1, c2, c3, energy;
    double energy_at(double x) const { return energy + x * (h + x * (c1 / 2 + x * (c2 * (1.0 / 3) + x * c3 / 4))); }
  };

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
  double known_up_to_ = 0;
};

}  // namespace emnet
