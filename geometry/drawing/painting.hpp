#pragma once

#include <set>
#include <utility>
#include <vector>

#include "geometry/drawing/drawing.hpp"

namespace emnet {

/// What is seen of a drawing: the borders between the regions that lie on top.
struct Painting {
  static constexpr int no_guide = -1;

  struct Edge {
    int from, to;
    Curve curve;
    int left, right;  // regions
    int guide;        // the group of guide curves that it lies on
  };

  /// What lies on one side of an edge, where a coil or a magnet is the top solid or the next.
  struct Layers {
    int top = no_region;
    int below = no_region;   // the next solid
    bool is_direct = false;  // no region of air lies between the two
    bool on_iron = false;    // at any depth

    bool operator==(const Layers&) const = default;
  };

  /// A part of the border round a patch of the same layers, whether it is visible or not.
  struct LayerBorder {
    Layers layers;
    double swept_area, length;
  };

  std::vector<Point> vertices;
  std::vector<Edge> edges;
  std::vector<double> visible_areas;  // for each region, m^2
  std::vector<LayerBorder> layer_borders;

  /// Air regions, each with a solid of another body that it cuts, and whose shape so depends on where the bodies stand.
  std::set<std::pair<int, int>> foreign_cuts;
};

/// Whether neither the field nor any result can tell the two regions apart.
bool are_alike(const Drawing& drawing, int first, int second);

/// `guides` are groups of further curves to cut along. Throws an InputError where solids of two bodies overlap.
Painting paint(const Drawing& drawing, const std::vector<std::vector<Curve>>& guides = {});

/// Throws an InputError for a hidden coil region, or a body of nothing.
void check_painting(const Drawing& drawing, const Painting& painting);

/// A body's region of iron or magnet, and one of another part that it touches; nothing if air parts all bodies.
std::optional<std::array<int, 2>> first_contact(const Drawing& drawing, const Painting& painting);

/// Whether the region is a whole ring or disc about `centre`, which no turn about it changes.
bool is_ring_about(const Region& region, Point centre, double tolerance);

}  // namespace emnet
