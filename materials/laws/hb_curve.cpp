#include "materials/laws/hb_curve.hpp"

namespace emnet {
namespace {

/// By Newton's method from the last point, and by bisection where that fails.
double b_near(const BhCurve& curve, double h, double b) {
  for (int step = 0; step < 8; ++step) {
    const BhState state = curve.at_size(b);
    if (std::abs(state.h - h) <= 1e-12 * h) return b;
    b = std::max(b / 2, b + (h - state.h) / state.slope);
  }
  return curve.b_at(h);
}

}  // namespace

HbCurve::HbCurve(const BhCurve& curve) {
  std::vector<BhPoint> points{{lowest, b_near(curve, lowest, 0)}};
  while (points.back().h < highest) {
    const auto h = std::bit_cast<double>(std::bit_cast<int64_t>(points.back().h) + (int64_t{1} << dropped_bits));
    points.push_back({h, b_near(curve, h, points.back().b)});
  }
  pieces_.push_back({0, 0, points[0].b / lowest, 0, 0, 0});
  for (size_t k = 0; k < points.size(); ++k) {
    const auto [h, b] = points[k];
    const double before = std::nextafter(h, 0.0);
    Piece piece{h, b, 1 / curve.at_size(b).slope, 0, 0, at(before).coenergy + b * (h - before)};
    if (k + 1 < points.size()) {
      const double width = points[k + 1].h - h;
      const double mean = (points[k + 1].b - b) / width;
      // Past a kink, a slope of over three times the mean would make the cubic fall.
      piece.c1 = std::min(piece.c1, 2.5 * mean);
      const double last = std::min(1 / curve.at_size(points[k + 1].b).slope, 2.5 * mean);
      piece.c2 = (3 * mean - 2 * piece.c1 - last) / width;
      piece.c3 = (piece.c1 + last - 2 * mean) / (width * width);
    }
    pieces_.push_back(piece);
  }
}

}  // namespace emnet
