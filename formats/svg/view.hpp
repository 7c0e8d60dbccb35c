#pragma once

#include <span>
#include <string>
#include <string_view>

#include "formats/svg/svg.hpp"
#include "geometry/drawing/curve.hpp"

namespace emnet {

/// The part of the model's plane that a plot shows, and the map from metres to its pixels.
class View {
 public:
  explicit View(const Box& shown, Point largest_plot = {1200, 760});

  Point operator()(Point p) const { return scale_ * Point{p.x - box_.x.low, box_.y.high - p.y}; }
  const Box& box() const { return box_; }
  double scale() const { return scale_; }  // pixels for each metre
  Point size() const { return scale_ * Point{box_.x.width(), box_.y.width()}; }

  /// Curves that follow on from each other are joined.
  svg::Path path(std::span<const Curve> curves) const;
  svg::Path shape(const Outline& outline) const;

  /// A frame with ticks in the model's unit.
  std::string axes(std::string_view x_title, std::string_view y_title, double metres_per_unit) const;

 private:
  Box box_;
  double scale_;
};

}  // namespace emnet
