#pragma once

#include <optional>
#include <span>
#include <vector>

#include "geometry/drawing/painting.hpp"

namespace emnet {

/// Concentric circles or parallel lines through the air, which cut space into zones. Each zone moves as a whole with
/// one body, or is fixed, and so keeps its cells. Without cuts there is one fixed zone.
struct Sliding {
  struct Cut {
    double at;   // a radius, or a distance across
    double gap;  // the width of the air that it halves
  };

  bool turns = false;
  Point centre;                      // of the circles
  Point heading{1, 0};               // of the lines
  std::vector<Cut> cuts;             // rising
  std::vector<int> bodies{no_body};  // for each zone

  Point across_axis() const { return {heading.y, heading.x}; }
  double across(Point p) const { return turns ? length(p - centre) : dot(p, across_axis()); }
  double along(Point p) const { return turns ? angle_of(p - centre) : dot(p, heading); }
  Point normal(Point p) const { return turns ? unit(p - centre) : across_axis(); }
  int zone_at(Point p) const;

  /// The move of a zone that has slid by `offset`, in radians or metres.
  Pose pose(double offset) const { return turns ? Pose::about(centre, offset) : Pose{{1, 0}, offset * heading}; }

  /// How far each zone has slid from `drawn` to `now`; nothing if the bodies have moved in any other way.
  std::optional<std::vector<double>> offsets(std::span<const BodyPlace> drawn, std::span<const BodyPlace> now) const;
};

/// Looks for a free turn of some body, and then for a free travel along x or y.
Sliding find_sliding(const Drawing& drawing, const Painting& painting);

}  // namespace emnet
