#pragma once

#include <string>
#include <vector>

#include "studies/sweep/points.hpp"

namespace emnet {

struct GridAxis {
  std::string parameter;
  std::vector<double> values;
};

/// Every combination of a few parameters' values. Its nodes are numbered as MATLAB stores an array: the first axis
/// changes fastest.
struct Grid {
  std::vector<GridAxis> axes;

  /// Of the points' axes, each sorted to increase. Throws an InputError unless they can be a table's breakpoints.
  static Grid of(const Points& points);

  size_t count(size_t axis) const { return axes[axis].values.size(); }
  size_t stride(size_t axis) const { return axis == 0 ? 1 : stride(axis - 1) * count(axis - 1); }
  size_t size() const { return stride(axes.size()); }
  size_t index(size_t node, size_t axis) const { return node / stride(axis) % count(axis); }
  double value(size_t node, size_t axis) const { return axes[axis].values[index(node, axis)]; }

  /// The nodes at which the lines along an axis start.
  std::vector<size_t> line_starts(size_t axis) const;
};

}  // namespace emnet
