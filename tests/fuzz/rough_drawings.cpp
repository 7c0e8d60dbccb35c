#include "fuzz/rough_drawings.hpp"

#include <fmt/core.h>

#include <map>

#include "base/core/constants.hpp"
#include "geometry/mesh/mesh.hpp"
#include "networks/fem2d/drawn_shape.hpp"

namespace emnet::test {
namespace {

class RoughDrawer {
 public:
  explicit RoughDrawer(std::string_view bytes) : bytes_(bytes) {}

  RoughDrawing draw() {
    const int layout = choice(4);
    const bool is_axisymmetric = layout == 1 && choice(2) == 0;
    const int copies = layout == 0 ? 1 : (layout == 1 ? 2 : 2 + choice(7));
    decimals_ = 2 + choice(7);
    std::string text =
        fmt::format("emnet: 1\nunits: {{length: mm}}\nmaterials: {{iron: {{mu_r: 2000}}}}\ngeometry:\n  {}\n",
                    is_axisymmetric ? "kind: axisymmetric" : "kind: planar\n  depth: 10");
    if (choice(8) == 0) text += fmt::format("  tolerance: {}\n", choice(2) * 0.02);
    text += "  regions:\n";
    // Each sector has its own space, or the order of painting would tell the last from the first.
    const double distance = layout < 2 ? 0 : 14 / std::sin(pi / copies);
    if (layout == 3) text += yoke(copies, distance + choice(8));
    for (int count = 2 + choice(4); count > 0; --count) {
      const Shape shape = any_shape(layout == 1, is_axisymmetric ? 14 : distance);
      const std::string filling = std::array{"iron", "air", "M470-50A", "iron"}[choice(4)];
      const std::string common = fmt::format("name: r{}, material: {}", count, filling);
      text += fmt::format("    - {{{}, {}{}}}\n", written(shape, 1), common, layout < 2 ? "" : repeated(copies));
      if (layout == 1) text += fmt::format("    - {{{}, {}}}\n", written(shape, -1), common);
    }
    text +=
        fmt::format("    - {{name: source, circle: {{r: 1, center: [{}, 0]}}, material: NdFeB, magnetization: 0{}}}\n",
                    distance + 13, layout < 2 ? "" : repeated(copies));
    return {text, copies};
  }

 private:
  /// A polygon, or a circle about its one corner.
  struct Shape {
    std::vector<Point> corners;
    std::vector<double> arcs;  // degrees, after each corner
    double radius = 0;
    Point shift;
  };

  int choice(int count) {
    if (bytes_.empty()) return 0;
    const auto byte = static_cast<unsigned char>(bytes_[0]);
    bytes_.remove_prefix(1);
    return byte % count;
  }

  /// 0, or of either sign from 0.03 mm down to the round-off.
  double hair() {
    const int size = choice(48);
    return size >= 24 ? 0 : (choice(2) == 0 ? 0.03 : -0.03) * std::pow(10, -size / 2.0);
  }

  static std::string repeated(int copies) {
    return fmt::format(", repeat: {{index: k, count: {0}}}, rotate: 360*k/{0}", copies);
  }

  static Shape sector(double inner, double outer, double from, double span) {
    const Point start = direction(from * degree);
    const Point end = direction((from + span) * degree);
    return {{inner * start, outer * start, outer * end, inner * end}, {0, span, 0, -span}};
  }

  std::string yoke(int copies, double inner) {
    const int segments = copies * (2 + choice(3));
    const double outer = inner + 1 + choice(8);
    const double from = choice(3) * -180.0 / segments;
    return fmt::format("    - {{{}, name: yoke, material: iron{}}}\n",
                       written(sector(inner, outer, from, 360.0 / segments), 1), repeated(segments));
  }

  /// On a grid, so that outlines would coincide, touch and run tangent but for the rounding and the hairs. A shape that
  /// is to be mirrored stays above y = 0.
  Shape any_shape(bool is_mirrored, double distance) {
    const double a = 1 + choice(3);
    const double b = 1 + choice(3);
    Shape shape;
    switch (choice(5)) {
      case 0:
        shape = {{{0, 0}, {a, 0}, {a, b}, {0, b}}, {0, 0, 0, 0}};
        break;
      case 1:
        shape = {{{0, 0}}, {}, a + hair()};
        break;
      case 2:
        shape = sector(a, a + b, 0, 30 * (1 + choice(6)));
        break;
      case 3:
        shape = {{{0, 0}, {a + b, 0}, {b, a}}, {0, 0, 0}};
        break;
      default:
        shape = {{{0, 0}, {a, 0}, {a, b}, {0, b}}, {0, 90.0 * choice(3), 0, 0}};
    }
    const Point turn = direction(std::array{0, 0, 30, 90, 120, 180}[choice(6)] * degree);
    Point offset{distance + choice(3), 1.0 * choice(3)};
    Box box;
    for (Point& corner : shape.corners) box.include(corner = turned(corner, turn));
    if (is_mirrored) {
      Interval heights{-shape.radius, 0};
      for (size_t k = 0; k < shape.arcs.size(); ++k) {
        const Point next = shape.corners[(k + 1) % shape.corners.size()];
        heights.include(Curve::arc_between(shape.corners[k], next, shape.arcs[k] * degree).box().y);
      }
      offset.y -= heights.low;
    }
    for (Point& corner : shape.corners) corner += offset;
    shape.shift = {hair(), hair()};
    if (is_mirrored) shape.shift.y = std::abs(shape.shift.y);
    return shape;
  }

  /// `side` is -1 for the image in y = 0.
  std::string written(const Shape& shape, int side) const {
    const auto point = [&](Point p) { return fmt::format("[{0:.{2}f}, {1:.{2}f}]", p.x, side * p.y, decimals_); };
    const std::string shift = fmt::format("translate: [{}, {}]", shape.shift.x, side * shape.shift.y);
    if (shape.arcs.empty())
      return fmt::format("regions: [{{circle: {{r: {}, center: {}}}, {}}}]", shape.radius, point(shape.corners[0]),
                         shift);
    std::string list;
    for (size_t k = 0; k < shape.corners.size(); ++k) {
      list += (k == 0 ? "" : ", ") + point(shape.corners[k]);
      if (shape.arcs[k] != 0) list += fmt::format(", {{arc: {}}}", side * shape.arcs[k]);
    }
    return fmt::format("regions: [{{polygon: [{}], {}}}]", list, shift);
  }

  std::string_view bytes_;
  int decimals_ = 0;
};

void check_cells(const Mesher& mesher) {
  const Drawing& drawing = mesher.domain().drawing;
  struct Total {
    double cells = 0, painted = 0, perimeter = 0;
  };
  std::map<std::string, Total> by_name;
  for (const Cell& cell : Mesh(mesher).cells) {
    // The area element is quadratic, so the middles of the sides integrate it exactly.
    for (const Barycentric& barycentric :
         {Barycentric{0.5, 0.5, 0}, Barycentric{0, 0.5, 0.5}, Barycentric{0.5, 0, 0.5}}) {
      const auto [u, v] = cell.tangents(barycentric);
      if (!(cross(u, v) > 0)) throw std::logic_error("a cell is folded");
      if (cell.region != no_region) by_name[drawing.regions[cell.region].name].cells += cross(u, v) / 6;
    }
  }
  const std::vector<double> painted = paint(drawing).visible_areas;
  for (size_t k = 0; k < painted.size(); ++k) {
    Total& total = by_name[drawing.regions[k].name];
    total.painted += painted[k];
    for (const Curve& curve : drawing.regions[k].outline.curves()) total.perimeter += curve.length();
  }
  for (const auto& [name, total] : by_name) {
    // A parabola leaves its arc by 3e-5 of the radius, and so does a side in a cusp that is left straight.
    const double error = 1e-4 * total.perimeter * total.perimeter / (2 * pi);
    if (std::abs(total.cells * drawing.symmetry.copies() - total.painted) > error)
      throw std::logic_error(fmt::format("the cells of '{}' do not have its area", name));
  }
}

}  // namespace

RoughDrawing rough_drawing(std::string_view bytes) { return RoughDrawer(bytes).draw(); }

MeshTrial try_mesher(const std::string& text) {
  constexpr size_t most_vertices = 50'000;
  const Model model(SourceFile{"model.yaml", text}, "");
  const DrawnShape shape(model, {}, {.seeks_symmetry = true});
  Mesher mesher(shape.domain, most_vertices);
  const MeshTrial trial{shape.domain.drawing.symmetry.copies(), mesher.triangulation().points().size()};
  std::vector<RefinementMark> marks;
  for (int triangle = 0; triangle < std::ssize(mesher.triangulation().triangles()); triangle += 13)
    marks.push_back({triangle, 0.5});
  check_cells(mesher);
  mesher.refine(marks, 2 * most_vertices);
  check_cells(mesher);
  return trial;
}

}  // namespace emnet::test
