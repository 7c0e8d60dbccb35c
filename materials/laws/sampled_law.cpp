#include "materials/laws/sampled_law.hpp"

#include <fmt/core.h>

#include "base/core/error.hpp"

namespace emnet {
namespace {

constexpr double highest_h = 1e7;  // A/m
constexpr double highest_b = 20;   // T

class Sampler {
 public:
  Sampler(LawForm form, const std::function<double(double)>& law) : gives_b_(form == LawForm::b_of_h), law_(law) {}

  /// Every few percent of the argument, to the end of the range.
  std::vector<BhPoint> coarse() const {
    // A NaN passes here, since a law such as Langevin's is 0/0 at the origin.
    if (std::abs(law_(0)) > 1e-9) throw ValueError("it must start from B = 0 at H = 0; give a magnet by 'br'");
    std::vector<BhPoint> points{{0, 0}};
    double argument = gives_b_ ? 1e-2 : 1e-4;
    while (points.back().h < highest_h && points.back().b < highest_b) {
      points.push_back(at(argument));
      refuse_fall(points[points.size() - 2], points.back());
      argument += gives_b_ ? argument / 8 : std::min(argument / 8, 0.02);
    }
    return points;
  }

  /// Splits each step within which the cubic misses the law. False if there is none.
  bool refine(std::vector<BhPoint>& points) const {
    constexpr double tolerance = 1e-6;
    constexpr double negligible_b = 1e-9;  // T
    const BhCurve curve(points, Interpolation::cubic);
    points.resize(1);
    for (size_t k = 1; k < curve.points().size(); ++k) {
      const BhPoint low = curve.points()[k - 1];
      const BhPoint high = curve.points()[k];
      // Off the very middle, where the errors of the two ends' slopes would cancel.
      const BhPoint inside = at(0.6 * argument_of(low) + 0.4 * argument_of(high));
      refuse_fall(low, inside);
      refuse_fall(inside, high);
      const BhState cubic = curve.at(inside.b);
      const bool misses = std::abs(cubic.h - inside.h) > tolerance * inside.h + negligible_b * cubic.slope;
      if (misses && rises(low, inside) && rises(inside, high)) points.push_back(inside);
      points.push_back(high);
    }
    return points.size() > curve.points().size();
  }

 private:
  static bool rises(const BhPoint& low, const BhPoint& high) { return high.h > low.h && high.b > low.b; }

  static void refuse_fall(const BhPoint& low, const BhPoint& high) {
    constexpr double rounding = 1e-12;
    if (high.h > low.h && high.b >= low.b * (1 - rounding)) return;
    throw ValueError(fmt::format("B must rise with H, but goes from {:g} T at {:g} A/m to {:g} T at {:g} A/m", low.b,
                                 low.h, high.b, high.h));
  }

  double argument_of(const BhPoint& point) const { return gives_b_ ? point.h : point.b; }

  BhPoint at(double argument) const {
    const double value = law_(argument);
    if (!std::isfinite(value)) {
      throw ValueError(
          fmt::format("it is not finite at {} = {:g} {}", gives_b_ ? "H" : "B", argument, gives_b_ ? "A/m" : "T"));
    }
    return gives_b_ ? BhPoint{argument, value} : BhPoint{value, argument};
  }

  bool gives_b_;
  const std::function<double(double)>& law_;
};

/// Many fitted laws level off below the slope of vacuum, as no material does.
void drop_flat_end(std::vector<BhPoint>& points) {
  const auto is_flat = [](const BhPoint& low, const BhPoint& high) {
    return high.b - low.b < (1 - 1e-6) * mu0 * (high.h - low.h);
  };
  while (points.size() > 1 && is_flat(points[points.size() - 2], points.back())) points.pop_back();
  if (points.size() == 1) throw ValueError("it stays under the line of vacuum, B = mu0 H; B is in T, and H in A/m");
  const auto flat = std::adjacent_find(points.begin(), points.end(), is_flat);
  if (flat != points.end()) {
    throw ValueError(fmt::format("its slope is under mu0 at H = {:g} A/m, and rises again later", flat->h));
  }
}

}  // namespace

std::vector<BhPoint> sample_law(LawForm form, const std::function<double(double)>& law) {
  constexpr int most_rounds = 20;  // a kink would go on for ever
  constexpr size_t most_points = 20'000;
  const Sampler sampler(form, law);
  std::vector<BhPoint> points = sampler.coarse();
  drop_flat_end(points);
  for (int round = 0; round < most_rounds && points.size() < most_points; ++round) {
    if (!sampler.refine(points)) break;
  }
  return points;
}

}  // namespace emnet
