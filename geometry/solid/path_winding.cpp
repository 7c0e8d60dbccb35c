#include "geometry/solid/path_winding.hpp"

#include <fmt/core.h>

#include "base/core/constants.hpp"
#include "base/core/error.hpp"

namespace emnet {
namespace {

/// In a picture.
int chords_of(const Curve& curve) { return 1 + static_cast<int>(std::abs(curve.sweep) / (6 * degree)); }

/// The part between two parameters, which may lie outside 0 to 1.
Curve part_of(const Curve& curve, double from, double to) {
  return {from == 0 ? curve.a : curve.at(from), to == 1 ? curve.b : curve.at(to), curve.centre,
          (to - from) * curve.sweep};
}

std::vector<Curve> pieces_between(const std::vector<PolygonCorner>& corners, double tolerance) {
  std::vector<Curve> pieces;
  for (size_t k = 0; k + 1 < corners.size(); ++k) {
    if (std::abs(corners[k].sweep) >= 2 * pi) throw ValueError("has an arc of a full turn or more in its path");
    if (length(corners[k + 1].at - corners[k].at) <= tolerance)
      throw ValueError(fmt::format("has corners {} and {} of its path at one point", k + 1, k + 2));
    pieces.push_back(Curve::arc_between(corners[k].at, corners[k + 1].at, corners[k].sweep));
  }
  return pieces;
}

void refuse_crossing(const std::vector<Curve>& pieces, double tolerance) {
  for (size_t j = 2; j < pieces.size(); ++j) {
    for (size_t i = 0; i + 1 < j; ++i) {
      if (crossings(pieces[i], pieces[j], tolerance).empty()) continue;
      throw ValueError(fmt::format("crosses itself: the sides that start at its corners {} and {} meet", i + 1, j + 1));
    }
  }
}

double beyond(const Interval& range, double value) { return value - std::clamp(value, range.low, range.high); }

}  // namespace

PathWinding::PathWinding(PlanPath path, Interval z, double build, double width)
    : path_(std::move(path)), z_(z), build_(build), width_(width) {
  box_.along[2] = is_saddle() ? Interval{z.low - build, z.high + build} : z;
}

PathWinding PathWinding::loop(std::vector<PolygonCorner> corners, Interval z, double build) {
  if (z.width() == 0) throw ValueError("has no length along its axis");
  corners.back().at = corners.front().at;
  std::vector<Curve> pieces = pieces_between(corners, 1e-6 * build);
  corners.pop_back();
  polygon_shape(corners);  // refuses one that crosses itself
  double area = 0;
  for (const Curve& piece : pieces) area += piece.swept_area(pieces[0].a);

  // The copper lies outside. The bends are checked as the path was written, so that errors count its corners rightly.
  if (area < 0) {
    PlanPath(pieces, true, 0).strips_to(build);
    std::ranges::reverse(pieces);
    for (Curve& piece : pieces) piece = piece.reversed();
  }
  PathWinding winding({pieces, true, 0}, z, build, z.width());
  winding.right_ = winding.path_.strips_to(-build);
  std::vector<Curve> outline;
  outline.reserve(winding.right_.size());
  for (const PlanPath::Strip& strip : winding.right_) outline.push_back(strip.edge);
  winding.refuse_overlap(outline, build);
  for (const std::vector<Curve>* curves : {&pieces, &outline}) {
    for (const Curve& curve : *curves) winding.add_outline(curve);
  }
  for (const PlanPath::Strip& strip : winding.right_) {
    const bool is_square = std::abs(dot(strip.edge.a - strip.base.a, strip.edge.heading(0))) < 1e-3 * build;
    if (strip.starts_at_mitre && !is_square) winding.plan_curves_.push_back({strip.base.a, strip.edge.a});
  }
  return winding;
}

PathWinding PathWinding::saddle(const std::vector<PolygonCorner>& corners, Interval z, double build, double width) {
  std::vector<Curve> pieces = pieces_between(corners, 1e-6 * build);
  refuse_crossing(pieces, 1e-6 * build);
  pieces.front() = part_of(pieces.front(), -build / 2 / pieces.front().length(), 1);
  pieces.back() = part_of(pieces.back(), 0, 1 + build / 2 / pieces.back().length());
  PathWinding winding({pieces, false, 0.02 * build}, z, build, width);
  const PlanPath& path = winding.path_;
  if (path.length() < 2 * build * (1 - 1e-9))
    throw ValueError("has a path shorter than its 'build', so that its two sides overlap");
  winding.left_ = path.strips_to(width / 2);
  winding.right_ = path.strips_to(-width / 2);

  const auto line_across = [&](double along) {
    return Curve{path.point_at(along, -width / 2), path.point_at(along, width / 2)};
  };
  std::vector<Curve> outline{line_across(0).reversed()};
  for (const PlanPath::Strip& strip : winding.right_) outline.push_back(strip.edge);
  outline.push_back(line_across(path.length()));
  for (size_t k = pieces.size(); k-- > 0;) outline.push_back(winding.left_[k].edge.reversed());
  winding.refuse_overlap(outline, width / 2);
  for (const Curve& curve : outline) winding.add_outline(curve);
  winding.plan_curves_.insert(winding.plan_curves_.end(), {line_across(build), line_across(path.length() - build)});
  winding.add_joints();
  return winding;
}

void PathWinding::add_outline(const Curve& curve) {
  const int parts = std::max(1, static_cast<int>(std::ceil(std::abs(curve.sweep) / (pi / 2) - 1e-6)));
  for (int k = 0; k < parts; ++k)
    plan_curves_.push_back(part_of(curve, static_cast<double>(k) / parts, static_cast<double>(k + 1) / parts));
  box_.along[0].include(curve.box().x);
  box_.along[1].include(curve.box().y);
}

/// Every corner of the copper's outline must lie `reach` from the path, and no nearer to another part of it.
void PathWinding::refuse_overlap(const std::vector<Curve>& outline, double reach) const {
  constexpr const char* cause = "overlaps itself: two parts of its path are too close for its copper";
  std::vector<PolygonCorner> corners;
  for (const Curve& curve : outline) {
    corners.push_back({curve.a, curve.sweep});
    if (!(std::abs(std::abs(path_.place_of(curve.a).left) - reach) < 1e-5 * reach)) throw ValueError(cause);
  }
  try {
    polygon_shape(corners);
  } catch (const ValueError&) {
    throw ValueError(cause);
  }
}

/// The source field bends where two pieces of a saddle meet. The coordinate along the path jumps across a mitre, which
/// must therefore keep clear of the sides, where the field depends on that coordinate.
void PathWinding::add_joints() {
  const std::vector<Curve>& pieces = path_.pieces();
  for (size_t k = 1; k < pieces.size(); ++k) {
    const Curve joint{right_[k].edge.a, left_[k].edge.a};
    Interval reach;
    for (const size_t piece : {k - 1, k}) {
      for (const Point end : {joint.a, joint.b})
        reach.include(path_.start_of(piece) + pieces[piece].parameter_of(end) * pieces[piece].length());
    }
    const bool is_smooth = reach.width() < 1e-4 * build_;
    const double clearance = std::min(reach.low, path_.length() - reach.high) - build_;
    if (!is_smooth && clearance < -1e-6 * build_) {
      throw ValueError(
          fmt::format("has corner {} of its path within a coil side; a side reaches half the 'build' "
                      "from the path's end, and the corner's mitre must begin beyond that",
                      k + 1));
    }
    // Just beside a side's face, a smooth joint would only make thin cells.
    if (!is_smooth || std::abs(clearance) > 0.05 * build_) plan_curves_.push_back(joint);
  }
}

double PathWinding::beyond_along(double along) const {
  return beyond({build_, std::max(build_, path_.length() - build_)}, along) / build_;
}

double PathWinding::beyond_z(double z) const { return beyond(z_, z) / build_; }

double PathWinding::depth_at(const Vector3& p) const {
  if (!box_.contains(p)) return 2;
  const PlanPath::Place place = path_.place_of(p.in_plane());
  if (!is_saddle()) return -place.left / build_;
  if (std::abs(place.left) > width_ / 2) return 2;
  const double depth = std::hypot(beyond_along(place.along), beyond_z(p.z));
  return depth == 0 ? -1 : depth;
}

Vector3 PathWinding::flux_direction_at(const Vector3& p) const {
  return is_saddle() ? Vector3::above(path_.place_of(p.in_plane()).by_left, 0) : Vector3::along(2);
}

Vector3 PathWinding::current_at(const Vector3& p) const {
  const PlanPath::Place place = path_.place_of(p.in_plane());
  if (!is_saddle()) return Vector3::above(-left_of(place.by_left), 0);
  const Point outward = unit({beyond_along(place.along), beyond_z(p.z)});
  return cross(Vector3::above(place.by_left, 0), Vector3::above(outward.x * place.by_along, outward.y));
}

std::vector<std::array<Vector3, 4>> PathWinding::sections() const {
  if (is_saddle()) return sections_of_saddle();
  std::vector<std::array<Vector3, 4>> all;
  for (const PlanPath::Strip& strip : right_) {
    for (int k = 0, count = chords_of(strip.edge); k < count; ++k) {
      const Point inner = strip.base.at(static_cast<double>(k) / count);
      const Point outer = strip.edge.at(static_cast<double>(k) / count);
      all.push_back({Vector3::above(inner, z_.low), Vector3::above(outer, z_.low), Vector3::above(outer, z_.high),
                     Vector3::above(inner, z_.high)});
    }
  }
  return all;
}

std::vector<std::array<Vector3, 4>> PathWinding::sections_of_saddle() const {
  constexpr int steps_per_corner = 8;
  std::vector<std::array<Vector3, 4>> all;
  const auto add = [&](const Curve& inner, const Curve& outer, double rise) {
    all.push_back({Vector3::above(inner.a, z_.high), Vector3::above(outer.a, z_.high + rise),
                   Vector3::above(outer.b, z_.high + rise), Vector3::above(inner.b, z_.high)});
  };
  const auto across = [&](double along) {
    return Curve{path_.point_at(along, -width_ / 2), path_.point_at(along, width_ / 2)};
  };
  const auto add_corner = [&](double along, double first_angle) {
    for (int k = 0; k <= steps_per_corner; ++k) {
      const Point outward = build_ * direction(first_angle - pi / 2 * k / steps_per_corner);
      add(across(along), across(along + outward.x), outward.y);
    }
  };
  add_corner(build_, pi);
  for (size_t piece = 0; piece < left_.size(); ++piece) {
    for (int k = 0, count = chords_of(left_[piece].base); k < count; ++k) {
      const double t = static_cast<double>(k) / count;
      const Curve line{right_[piece].edge.at(t), left_[piece].edge.at(t)};
      if (beyond_along(path_.start_of(piece) + t * left_[piece].base.length()) == 0) add(line, line, build_);
    }
  }
  add_corner(path_.length() - build_, pi / 2);
  // The lower half mirrors the upper.
  for (size_t k = all.size(); k-- > 0;) {
    std::array<Vector3, 4> image = all[k];
    for (Vector3& corner : image) corner.z = z_.low + z_.high - corner.z;
    all.push_back(image);
  }
  return all;
}

// The shares are irregular, so that no point lands on a face or a mitre.
std::vector<Vector3> PathWinding::telling_points(double aside) const {
  std::vector<double> alongs{0.43 * build_, path_.length() - 0.41 * build_};
  for (size_t k = 0; k < path_.pieces().size(); ++k) {
    for (const double share : {0.0137, 0.4871, 0.9859})
      alongs.push_back(path_.start_of(k) + share * path_.pieces()[k].length());
  }
  const std::array lefts = is_saddle() ? std::array{-width_ / 2 - aside, 0.07 * width_, width_ / 2 + aside}
                                       : std::array{-0.03 * build_, -0.43 * build_, -1.02 * build_};
  const double reach = is_saddle() ? 0.57 * build_ : aside;
  std::vector<Vector3> points;
  for (const double along : alongs) {
    for (const double left : lefts) {
      for (const double z : {z_.low - reach, z_.low + 0.4871 * z_.width(), z_.high + 1.01 * reach})
        points.push_back(Vector3::above(path_.point_at(along, left), z));
    }
  }
  return points;
}

}  // namespace emnet
