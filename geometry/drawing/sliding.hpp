#pragma once

#include <optional>
#include <span>
#include <vector>

#include "geometry/drawing/painting.hpp"

namespace emnet {

/// Sliding interfaces: concentric circles or parallel lines through the air, which divide space into subdomains. Each
/// subdomain moves rigidly with one body, or is fixed, and so keeps its cells. Without interfaces there is one fixed
/// subdomain.
struct Sliding {
  struct Interface {
    double at;   // a radius, or a distance across
    double gap;  // the width of the air that it halves
  };

  bool turns = false;
  Point centre;                       // of the circles
  Point heading{1, 0};                // of the lines
  std::vector<Interface> interfaces;  // rising
  std::vector<int> bodies{no_body};   // for each subdomain

  Point across_axis() const { return {heading.y, heading.x}; }
  double across(Point p) const { return turns ? length(p - centre) : dot(p, across_axis()); }
  double along(Point p) const { return turns ? angle_of(p - centre) : dot(p, heading); }
  Point normal(Point p) const { return turns ? unit(p - centre) : across_axis(); }
  int subdomain_at(Point p) const;

  /// The move of a subdomain that has slid by `offset`, in radians or metres.
  Pose pose(double offset) const { return turns ? Pose::about(centre, offset) : Pose{{1, 0}, offset * heading}; }

  /// How far each subdomain has slid from `drawn` to `now`; nothing if the bodies have moved in any other way.
  std::optional<std::vector<double>> offsets(std::span<const BodyPlace> drawn, std::span<const BodyPlace> now) const;
};

/// Looks for a free turn of some body, and then for a free travel along x or y.
Sliding find_sliding(const Drawing& drawing, const Painting& painting);

}  // namespace emnet
