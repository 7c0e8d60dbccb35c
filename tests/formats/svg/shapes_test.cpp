#include "geometry/drawing/shapes.hpp"
#include "base/core/constants.hpp"
#include "formats/svg/contours.hpp"
#include "formats/svg/graph_layout.hpp"
#include "formats/svg/visible_part.hpp"
#include "support/checks.hpp"

namespace emnet::test::shapes_test {
namespace {

double area_of(const Polyline& loop) {
  double area = 0;
  for (size_t k = 0; k + 1 < loop.size(); ++k) area += cross(loop[k], loop[k + 1]) / 2;
  return area;
}

}  // namespace

TEST_CASE("the contours of the distance from a square's centre are circles, and its loops close along the rim") {
  constexpr int side = 21;
  Facets facets;
  std::vector<double> values;
  for (int k = 0; k < side * side; ++k) {
    const auto [row, column] = std::div(k, side);
    facets.points.push_back({column - 10.0, row - 10.0});
    values.push_back(length(facets.points.back()));
    if (row == 0 || column == 0) continue;
    facets.triangles.push_back({k - side - 1, k - side, k});
    facets.triangles.push_back({k - side - 1, k, k - 1});
  }
  const Contours contours(facets, values);
  const std::vector<Polyline> circle = contours.lines_at(8);
  REQUIRE(circle.size() == 1);
  for (const Point p : circle[0]) CHECK(length(p) == Near{8, 0.005});
  CHECK(contours.lines_at(12).size() == 4);

  double area = 0;
  for (const Polyline& loop : contours.loops_above(8)) area += area_of(loop);
  CHECK(area == Near{400 - 64 * pi, 0.01});
  const std::vector<Polyline> whole = contours.loops_above(-1);
  REQUIRE(whole.size() == 1);
  CHECK(simplified(whole[0], 0.01).size() == 5);
  CHECK(area_of(simplified(whole[0], 0.01)) == Near{400});
}

TEST_CASE("a mark stands in what later regions leave") {
  Drawing drawing;
  drawing.regions.resize(2);
  drawing.regions[0].outline = Outline(rectangle_shape({0, 0}, {4, 2}));
  drawing.regions[1].outline = Outline(rectangle_shape({1, -1}, {5, 3}));
  const std::optional<Point> spot = VisiblePart(drawing, 0).roomiest_point();
  REQUIRE(spot.has_value());
  CHECK(length(*spot - Point{0.5, 1}) < 0.05);
  drawing.regions[1].outline = Outline(rectangle_shape({-1, -1}, {5, 3}));
  CHECK(!VisiblePart(drawing, 0).roomiest_point().has_value());
}

TEST_CASE("a ring is laid out as a regular polygon, and a chain as a line") {
  std::vector<std::pair<int, int>> edges{{0, 1}, {1, 2}, {2, 3}, {3, 4}, {4, 5}};
  const std::vector<Point> chain = lay_out_graph(6, edges);
  CHECK(length(chain[5] - chain[0]) == Near{5, 0.01});
  edges.emplace_back(5, 0);
  const std::vector<Point> ring = lay_out_graph(6, edges);
  for (int k = 0; k < 6; ++k) CHECK(length(ring[k] - ring[(k + 3) % 6]) == Near{2 * length(ring[1] - ring[0]), 0.01});
}

TEST_CASE("twins, loops and separate parts get places of their own") {
  const std::vector<std::pair<int, int>> edges{{0, 1}, {0, 2}, {0, 3}, {0, 4}, {5, 5}, {6, 7}, {6, 7}};
  const std::vector<Point> points = lay_out_graph(8, edges);
  for (size_t i = 0; i < points.size(); ++i) {
    for (size_t j = 0; j < i; ++j) CHECK(length(points[i] - points[j]) > 0.5);
  }
}

}  // namespace emnet::test::shapes_test
