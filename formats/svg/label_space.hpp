#pragma once

#include <set>
#include <utility>

#include "geometry/drawing/point.hpp"

namespace emnet {

/// Which parts of a plot are taken, so that a label stands only where it hides nothing.
class LabelSpace {
 public:
  explicit LabelSpace(Point plot_size) : plot_{{0, plot_size.x}, {0, plot_size.y}} {}

  void take(Point centre, Point half_size) {
    for_each_square(centre, half_size, [&](Square square) { taken_.insert(square); });
  }

  bool take_if_free(Point centre, Point half_size) {
    bool is_free = plot_.contains(centre - half_size) && plot_.contains(centre + half_size);
    for_each_square(centre, half_size, [&](Square square) { is_free = is_free && !taken_.contains(square); });
    if (is_free) take(centre, half_size);
    return is_free;
  }

 private:
  using Square = std::pair<long, long>;

  template <class Visit>
  static void for_each_square(Point centre, Point half_size, Visit visit) {
    constexpr double side = 3;  // pixels
    const Point low = (centre - half_size) / side;
    const Point high = (centre + half_size) / side;
    for (long x = std::lround(low.x); x <= std::lround(high.x); ++x) {
      for (long y = std::lround(low.y); y <= std::lround(high.y); ++y) visit({x, y});
    }
  }

  Box plot_;
  std::set<Square> taken_;
};

}  // namespace emnet
