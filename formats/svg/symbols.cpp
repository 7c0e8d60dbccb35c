#include "formats/svg/symbols.hpp"

#include <array>

#include "formats/svg/svg.hpp"

namespace emnet {

std::string current_symbol(Point at, double radius, bool towards_viewer, std::string_view colour) {
  const std::string pen = svg::stroked(svg::ink, std::min(1.1, radius / 5));
  svg::Path path;
  path.circle(at, radius);
  if (towards_viewer)
    return path.element(svg::filled(colour) + pen) +
           svg::Path().circle(at, 0.3 * radius).element(svg::filled(svg::ink));
  for (const Point arm : {Point{0.5, 0.5}, Point{0.5, -0.5}}) path.move(at - radius * arm).line(at + radius * arm);
  return path.element(svg::filled(colour) + pen);
}

std::string arrow_symbol(Point tail, Point tip, std::string_view colour) {
  const double head = std::min(10.0, 0.5 * length(tip - tail));
  const Point neck = tip - head * unit(tip - tail);
  const Point wing = 0.5 * head * left_of(unit(tip - tail));
  const Point shaft = 0.25 * wing;
  const std::array corners{tail + shaft, neck + shaft, neck + wing, tip, neck - wing, neck - shaft, tail - shaft};
  return svg::Path().polyline(corners).close().element(svg::filled(colour) + svg::stroked(svg::ink, 0.5));
}

std::string swatch_symbol(std::string_view colour) {
  return svg::Path().rectangle({-11, -7}, {22, 14}).element(svg::filled(colour) + svg::stroked(svg::ink, 0.7));
}

std::string line_symbol(std::string_view attributes) {
  return svg::Path().move({-12, 0}).line({12, 0}).element(attributes);
}

}  // namespace emnet
