#include "geometry/solid/plan_path.hpp"

#include <fmt/core.h>

#include <optional>

#include "base/core/constants.hpp"
#include "base/core/error.hpp"

namespace emnet {
namespace {

/// In radians. A slighter corner is mitred, because the short arc round it would need thin cells.
constexpr double least_rounded_turn = 0.25;
/// The mitre of a corner of 120 degrees is twice as long as the copper is wide.
constexpr double sharpest_mitre = 120.001 * degree;

/// From the piece's whole line or circle.
PlanPath::Place place_across(const Curve& piece, Point p) {
  if (!piece.is_arc()) {
    const Point heading = piece.heading(0);
    return {0, cross(heading, p - piece.a), heading, left_of(heading)};
  }
  const double sense = std::copysign(1.0, piece.sweep);
  const double radius = length(p - piece.centre);
  if (radius == 0) return {0, sense * piece.radius()};
  const Point outward = (p - piece.centre) / radius;
  return {0, sense * (piece.radius() - radius), sense * piece.radius() / radius * left_of(outward), -sense * outward};
}

[[noreturn]] void refuse_bend(size_t piece) {
  throw ValueError(fmt::format("bends too tightly for its copper, at or after corner {} of its path", piece + 1));
}

/// The piece, moved sideways and trimmed to these ends. Nothing if it would shrink away or run backwards.
std::optional<Curve> parallel_to(const Curve& piece, double left, Point a, Point b) {
  const double least = 1e-4 * std::min(piece.length(), std::abs(left));
  if (!piece.is_arc()) return dot(b - a, piece.heading(0)) > least ? std::optional(Curve{a, b}) : std::nullopt;
  const double sense = std::copysign(1.0, piece.sweep);
  const double radius = piece.radius() - sense * left;
  const double sweep = piece.sweep + angle_between(piece.b - piece.centre, b - piece.centre) -
                       angle_between(piece.a - piece.centre, a - piece.centre);
  if (!(radius > 0 && sense * sweep * radius > least)) return std::nullopt;
  return Curve{a, b, piece.centre, sweep};
}

}  // namespace

PlanPath::PlanPath(std::vector<Curve> pieces, bool is_closed, double slack)
    : pieces_(std::move(pieces)), is_closed_(is_closed), slack_(slack) {
  for (size_t k = 0; k < pieces_.size(); ++k) {
    starts_.push_back(starts_.back() + pieces_[k].length());
    turns_.push_back(has_corner(k) ? angle_between(before(k).heading(1), pieces_[k].heading(0)) : 0);
  }
}

bool PlanPath::is_rounded(size_t piece, double left) const {
  return is_closed_ && turns_[piece] * left < 0 && std::abs(turns_[piece]) > least_rounded_turn;
}

PlanPath::Place PlanPath::place_by_corner(size_t piece, Point p) const {
  const Point offset = p - pieces_[piece].a;
  const double side = std::copysign(1.0, cross(before(piece).heading(1) + pieces_[piece].heading(0), offset));
  const double distance = emnet::length(offset);
  if (is_rounded(piece, side) && distance > 0) return {starts_[piece], side * distance, {}, side * unit(offset)};
  const Place first = place_across(before(piece), p);
  const Place second = place_across(pieces_[piece], p);
  Place place = side * first.left > side * second.left ? first : second;
  place.along = starts_[piece];
  // The two pieces' lines or circles may meet again, far from the corner.
  place.left = side * std::max(side * place.left, distance / 3);
  return place;
}

PlanPath::Place PlanPath::place_of(Point p) const {
  Place nearest;
  double least = std::numeric_limits<double>::infinity();
  const auto reach = [&](size_t end) { return has_corner(end) ? 1e-9 * length() : slack_; };
  for (size_t k = 0; k < pieces_.size(); ++k) {
    const Curve& piece = pieces_[k];
    const double own_length = starts_[k + 1] - starts_[k];
    const double along = piece.parameter_of(p) * own_length;
    if (along >= -reach(k) && along <= own_length + reach(k + 1)) {
      const Place place = place_across(piece, p);
      if (std::abs(place.left) >= least) continue;
      least = std::abs(place.left);
      nearest = {starts_[k] + along, place.left, place.by_along, place.by_left};
    } else if (const Point offset = p - piece.a; has_corner(k) && emnet::length(offset) < least &&
                                                 dot(offset, piece.heading(0)) <= 0 &&
                                                 dot(offset, before(k).heading(1)) >= 0) {
      least = emnet::length(offset);
      nearest = place_by_corner(k, p);
    }
  }
  return nearest;
}

Point PlanPath::point_at(double along, double left) const {
  size_t k = 0;
  while (k + 1 < pieces_.size() && starts_[k + 1] < along) ++k;
  const double t = (along - starts_[k]) / pieces_[k].length();
  return pieces_[k].at(t) + left * left_of(pieces_[k].heading(t));
}

Point PlanPath::mitre_at(size_t piece, double left) const {
  const double turn = turns_[piece];
  if (!is_closed_ && std::abs(turn) > sharpest_mitre) {
    throw ValueError(
        fmt::format("turns by {:.4g} degrees at corner {} of its path; over 120 needs two corners or an arc",
                    std::abs(turn) / degree, piece + 1));
  }
  const Point halving = unit(before(piece).heading(1) + pieces_[piece].heading(0));
  Point p = pieces_[piece].a + left / std::cos(turn / 2) * left_of(halving);
  if (std::abs(turn) < 1e-4) return p;  // curvature changes this by the square of the turn
  for (int step = 0; step < 30; ++step) {
    const Place first = place_across(before(piece), p);
    const Place second = place_across(pieces_[piece], p);
    const Point miss{left - first.left, left - second.left};
    if (emnet::length(miss) < 1e-9 * std::abs(left)) return p;
    p += left_of(miss.y * first.by_left - miss.x * second.by_left) / cross(first.by_left, second.by_left);
  }
  refuse_bend(piece);
}

std::vector<PlanPath::Strip> PlanPath::strips_to(double left) const {
  std::vector<Strip> strips;
  for (size_t k = 0; k < pieces_.size(); ++k) {
    const Curve& piece = pieces_[k];
    const size_t next = (k + 1) % pieces_.size();
    const bool starts_at_mitre = has_corner(k) && !is_rounded(k, left);
    const bool ends_at_mitre = has_corner(k + 1) && !is_rounded(next, left);
    const Point a = starts_at_mitre ? mitre_at(k, left) : piece.a + left * left_of(piece.heading(0));
    const Point b = ends_at_mitre ? mitre_at(next, left) : piece.b + left * left_of(piece.heading(1));
    if (is_rounded(k, left))
      strips.push_back({{piece.a, piece.a}, {piece.a + left * left_of(before(k).heading(1)), a, piece.a, turns_[k]}});
    const std::optional<Curve> edge = parallel_to(piece, left, a, b);
    if (!edge) refuse_bend(k);
    strips.push_back({piece, *edge, starts_at_mitre});
  }
  return strips;
}

}  // namespace emnet
