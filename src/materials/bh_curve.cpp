#include "materials/bh_curve.hpp"

#include <limits>

#include <limits>

namespace emnet {
namespace {

double secant(const std::vector<BhPoint>& points, size_t k) {
  return (points[k + 1].h - points[k].h) / (points[k + 1].b - points[k].b);
}

/// dH/dB at each point, by the weighted harmonic mean of Fritsch and Butland (1984), which keeps a cubic monotone.
std::vector<double> monotone_slopes(const std::vector<BhPoint>& points) {
  const size_t last = points.size() - 1;
  std::vector<double> slopes(points.size());
  slopes[0] = secant(points, 0);  // the law is odd, so the secants on both sides of the origin are equal
  slopes[last] = secant(points, last - 1);
  for (size_t k = 1; k < last; ++k) {
    const double before = points[k].b - points[k - 1].b;
    const double after = points[k + 1].b - points[k].b;
    slopes[k] = 3 * (before + after) /
                ((2 * after + before) / secant(points, k - 1) + (after + 2 * before) / secant(points, k));
    if (k + 1 == last) {
      const double parabola = slopes[last] + (slopes[last] - secant(points, k - 1)) * after / (before + after);
      slopes[last] = std::clamp(std::min(parabola, 1 / mu0), slopes[last] / 2, 2.5 * slopes[last]);
    }
  }
  return slopes;
}

}  // namespace

BhCurve::BhCurve(std::vector<BhPoint> points, Interpolation interpolation)
    : points_(std::move(points)), interpolation_(interpolation) {
  const std::vector<double> slopes = monotone_slopes(points_);
  double energy = 0;
  for (size_t k = 0; k + 1 < points_.size(); ++k) {
    const double width = points_[k + 1].b - points_[k].b;
    const double mean = secant(points_, k);
    Piece piece{points_[k].b, points_[k].h, mean, 0, 0, energy};
    if (interpolation == Interpolation::cubic) {
      piece.c1 = slopes[k];
      piece.c2 = (3 * mean - 2 * slopes[k] - slopes[k + 1]) / width;
      piece.c3 = (slopes[k] + slopes[k + 1] - 2 * mean) / (width * width);
    }
    energy = piece.energy_at(width);
    pieces_.push_back(piece);
  }
  const BhPoint end = points_.back();
  pieces_.push_back({end.b, end.h, 1 / mu0, 0, 0, energy});

  const size_t buckets = 8 * points_.size();
  buckets_per_tesla_ = static_cast<double>(buckets) / end.b;
  size_t piece = 0;
  for (size_t bucket = 0; bucket <= buckets; ++bucket) {
    while (piece + 2 < pieces_.size() && pieces_[piece + 1].b * buckets_per_tesla_ < static_cast<double>(bucket)) {
      ++piece;
    }
    first_piece_.push_back(static_cast<int>(piece));
  }

  const bool ends_saturated = secant(points_, points_.size() - 2) * mu0 > 1 / 1.5;
  known_up_to_ = ends_saturated ? std::numeric_limits<double>::infinity() : end.b;
}

double BhCurve::b_at(double h) const {
  double low = 0;
  double high = points_.back().b + mu0 * h;
  for (int halving = 0; halving < 60; ++halving) {
    const double middle = (low + high) / 2;
    (at(middle).h < h ? low : high) = middle;
  }
  return high;
}

double BhCurve::knee() const {
  double highest = 0;
  double below = 0;
  for (const BhPoint& point : points_) {
    if (point.h == 0 || point.b / point.h < highest) continue;
    highest = point.b / point.h;
    below = point.b;
  }
  if (highest / 5 <= 1.1 * mu0) return std::numeric_limits<double>::infinity();
  double above = 20 * points_.back().b;
  for (int halving = 0; halving < 40; ++halving) {
    const double middle = (below + above) / 2;
    (middle / at(middle).h > highest / 5 ? below : above) = middle;
  }
  return above;
}

BhCurve BhCurve::stacked(double factor) const {
  std::vector<BhPoint> points = points_;
  for (BhPoint& point : points) point.b = factor * point.b + (1 - factor) * mu0 * point.h;
  return {std::move(points), interpolation_};
}

}  // namespace emnet
