#pragma once

#include <array>
#include <string_view>
#include <vector>

#include "geometry/drawing/near_misses.hpp"
#include "geometry/solid/winding.hpp"
#include "networks/format/entry_walk.hpp"

namespace emnet {

inline constexpr std::array<std::string_view, 5> shape_keys{"rectangle", "polygon", "sector", "tooth", "circle"};

/// Reads sizes and shapes where the walk now stands, in metres and radians.
class ShapeReader {
 public:
  ShapeReader(EntryWalk& walk, double metres_per_unit) : walk_(walk), metres_per_unit_(metres_per_unit) {}

  double length(const YamlNode& node, std::string_view key, Sign sign = Sign::any);
  double angle(const YamlNode& node, std::string_view key);
  Point point(const YamlNode& node, std::string_view key);

  /// Two or three values.
  Vector3 point_in_space(const YamlNode& node, std::string_view key);
  /// Either way round.
  Interval range(const YamlNode& node, std::string_view key);

  /// Sets the winding's sizes. Throws a ValueError for impossible ones.
  void read_winding(const YamlNode& sizes, SolidWinding& winding);

  /// `key` is one of `shape_keys`. Throws a ValueError for an impossible shape.
  Sketch sketch(std::string_view key, const YamlNode& sizes);

  /// For a sector such as [310, 50], which is likely meant to cross 0. Empty for any other shape.
  std::string warning_for(std::string_view key, const YamlNode& sizes);

 private:
  std::vector<Curve> shape(std::string_view key, const YamlNode& sizes);
  Interval radii(const YamlNode& sizes);
  Sketch polygon(const YamlNode& list);
  /// Of a polygon or a path, with how far they were rounded.
  std::pair<std::vector<PolygonCorner>, double> corners(const YamlNode& list, std::string_view what);
  void read_path_winding(const YamlNode& sizes, SolidWinding& winding);

  EntryWalk& walk_;
  double metres_per_unit_;
};

}  // namespace emnet
