#include "materials/laws/bh_curve.hpp"

#include <array>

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

/// Whether the polarization is all but constant from point k to the next: a saturated steel, or a magnet above its
/// knee.
bool is_saturated(const std::vector<BhPoint>& points, size_t k) { return secant(points, k) * mu0 > 1 / 1.5; }

/// dH/dB at the ends of a magnet's piece. Above the knee a magnet is straight, and its table has few rows there; a
/// cubic that left the knee at the mean of both slopes would bulge by several percent of the remanence.
std::array<double, 2> magnet_slopes(const std::vector<BhPoint>& points, const std::vector<double>& slopes, size_t k) {
  const double mean = secant(points, k);
  if (is_saturated(points, k)) return {mean, mean};
  const auto towards = [&](size_t neighbour, double otherwise) {
    const bool is_straight = neighbour < points.size() - 1 && is_saturated(points, neighbour);
    return std::min(is_straight ? secant(points, neighbour) : otherwise, 2.5 * mean);  // under 3, it is monotone
  };
  return {k == 0 ? slopes[0] : towards(k - 1, slopes[k]), towards(k + 1, slopes[k + 1])};
}

}  // namespace

BhCurve::BhCurve(std::vector<BhPoint> points, Interpolation interpolation, bool is_magnet)
    : points_(std::move(points)), interpolation_(interpolation) {
  const std::vector<double> slopes = monotone_slopes(points_);
  double energy = 0;
  double end_slope = 0;
  for (size_t k = 0; k + 1 < points_.size(); ++k) {
    const double width = points_[k + 1].b - points_[k].b;
    const double mean = secant(points_, k);
    Piece piece{points_[k].b, points_[k].h, mean, 0, 0, energy};
    end_slope = mean;
    if (interpolation == Interpolation::cubic) {
      const auto [first, last] = is_magnet ? magnet_slopes(points_, slopes, k) : std::array{slopes[k], slopes[k + 1]};
      piece.c1 = first;
      piece.c2 = (3 * mean - 2 * first - last) / width;
      piece.c3 = (first + last - 2 * mean) / (width * width);
      end_slope = last;
    }
    energy = piece.energy_at(width);
    pieces_.push_back(piece);
  }
  const BhPoint end = points_.back();
  pieces_.push_back({end.b, end.h, is_magnet ? std::min(end_slope, 1 / mu0) : 1 / mu0, 0, 0, energy});

  const size_t buckets = 8 * points_.size();
  buckets_per_tesla_ = static_cast<double>(buckets) / end.b;
  size_t piece = 0;
  for (size_t bucket = 0; bucket <= buckets; ++bucket) {
    while (piece + 2 < pieces_.size() && pieces_[piece + 1].b * buckets_per_tesla_ < static_cast<double>(bucket)) {
      ++piece;
    }
    first_piece_.push_back(static_cast<int>(piece));
  }

  if (!is_saturated(points_, points_.size() - 2)) know_up_to(end.b);
}

BhCurve BhCurve::of_magnet(const std::vector<BhPoint>& points, Interpolation interpolation) {
  const auto side = [&](double sign) {
    std::vector<BhPoint> half{{0, 0}};
    for (const BhPoint& point : points) {
      if (sign * point.b > 0 && sign * point.h > 0) half.push_back({sign * point.h, sign * point.b});
    }
    if (sign < 0) std::reverse(half.begin() + 1, half.end());
    return half;
  };
  BhCurve curve(side(1), interpolation, true);
  if (const std::vector<BhPoint> below = side(-1); below.size() > 1)
    curve.reversed_ = std::make_shared<BhCurve>(BhCurve(below, interpolation, true));
  curve.known_from_ = points.front().b;
  return curve;
}

double BhCurve::b_at(double h) const {
  double low = 0;
  double high = points_.back().b + h / pieces_.back().c1;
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
  const auto diluted = [&](const BhPoint& point) { return factor * point.b + (1 - factor) * mu0 * point.h; };
  for (BhPoint& point : points) point.b = diluted(point);
  BhCurve stack(std::move(points), interpolation_);
  if (known_up_to_ < points_.back().b) stack.know_up_to(diluted({at(known_up_to_).h, known_up_to_}));
  return stack;
}

BhCurve BhCurve::guessed_past(double saturation) const {
  BhCurve curve = *this;
  const auto polarization = [&](double b) { return b - mu0 * at(b).h; };
  double low = 0;
  double high = points_.back().b;
  if (polarization(high) <= saturation) return curve;
  for (int halving = 0; halving < 40; ++halving) {
    const double middle = (low + high) / 2;
    (polarization(middle) < saturation ? low : high) = middle;
  }
  curve.know_up_to(low);
  return curve;
}

}  // namespace emnet
