#include "formats/svg/visible_part.hpp"

#include "base/core/constants.hpp"

namespace emnet {

VisiblePart::VisiblePart(const Drawing& drawing, size_t region) : own_(drawing.regions[region].outline) {
  for (size_t later = region + 1; later < drawing.regions.size(); ++later) {
    const Outline& cover = drawing.regions[later].outline;
    if (cover.box().meets(own_.box())) covers_.push_back(&cover);
  }
}

double VisiblePart::clearance(Point p) const {
  if (!own_.contains(p) || std::ranges::any_of(covers_, [&](const Outline* cover) { return cover->contains(p); }))
    return 0;
  double least = std::numeric_limits<double>::infinity();
  const auto approach = [&](const Outline& outline) {
    if (!outline.box().contains(p, least)) return;
    for (const Curve& curve : outline.curves()) least = std::min(least, curve.distance_to(p));
  };
  approach(own_);
  for (const Outline* cover : covers_) approach(*cover);
  return least;
}

/// A grid, and points just inside the outline for a shape that is too thin for the grid.
std::vector<Point> VisiblePart::trial_points() const {
  constexpr int across = 11;
  const Box& box = own_.box();
  std::vector<Point> points;
  for (int i = 0; i < across; ++i) {
    for (int j = 0; j < across; ++j)
      points.push_back(
          {box.x.low + box.x.width() * (i + 0.5) / across, box.y.low + box.y.width() * (j + 0.5) / across});
  }
  const std::vector<Curve>& curves = own_.curves();
  for (size_t k = 0; k < curves.size(); k += 1 + curves.size() / 32)
    points.push_back(curves[k].at(0.5) + 1e-3 * box.half_diagonal() * left_of(curves[k].heading(0.5)));
  return points;
}

std::optional<Point> VisiblePart::roomiest_point() const {
  if (own_.curves().empty()) return std::nullopt;
  std::vector<Point> points = trial_points();
  std::erase_if(points, [&](Point p) { return !(clearance(p) > 0); });
  if (points.empty()) return std::nullopt;
  Point middle;
  for (const Point p : points) middle += p / static_cast<double>(points.size());

  const auto merit = [&](Point p) {
    const double room = clearance(p);
    return room / (1 + length(p - middle) / own_.box().half_diagonal());
  };
  if (clearance(middle) > 0) points.push_back(middle);
  Point best = std::ranges::max(points, {}, merit);
  double best_merit = merit(best);
  constexpr int rounds = 24;
  constexpr int directions = 12;
  for (int round = 0; round < rounds; ++round) {
    const Point from = best;
    const double step = own_.box().half_diagonal() / 6 * std::pow(0.8, round);
    for (int k = 0; k < directions; ++k) {
      const Point trial = from + step * direction(2 * pi * k / directions + round);
      const double trial_merit = merit(trial);
      if (trial_merit <= best_merit) continue;
      best = trial;
      best_merit = trial_merit;
    }
  }
  return best;
}

}  // namespace emnet
