#pragma once

#include <vector>

#include "geometry/drawing/painting.hpp"

namespace emnet {

/// How a drawing's solids lie on and against each other, which is where a slip in a size shows. Slivers are left out.
struct Layout {
  /// A solid on top of another, where at least one is a coil or a magnet.
  struct Overlap {
    int upper, lower;  // regions
    bool is_direct;    // no region of air lies between them
    bool is_nested;    // one is wholly painted onto the other

    bool operator==(const Overlap&) const = default;
  };

  /// A coil or a magnet, by where it lies: within the outlines of the iron that is painted before it, or outside them.
  struct Source {
    int region;
    bool in_iron, outside_iron;

    bool operator==(const Source&) const = default;
  };

  /// A region of iron, by the connected pieces of iron that hold some of it.
  struct Iron {
    int region;
    std::vector<int> pieces;   // rising
    bool has_main_piece;       // one piece is far larger than any other
    std::vector<int> cutters;  // if there are several pieces: the later regions that border the smallest

    bool operator==(const Iron&) const = default;
  };

  bool operator==(const Layout&) const = default;

  std::vector<Overlap> overlaps;
  std::vector<Source> sources;
  std::vector<Iron> irons;
};

Layout layout_of(const Drawing& drawing, const Painting& painting);

}  // namespace emnet
