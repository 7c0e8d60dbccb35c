#include "formats/getdp/gmsh.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <map>

#include "formats/getdp/faces.hpp"
#include "formats/getdp/mesh_sizes.hpp"

namespace emnet {
namespace {

/// In radii of the drawing. It is where the model format has currents return that do not sum to zero.
constexpr double far_distance = 64;

Point far_centre(const Drawing& drawing) {
  return {drawing.axisymmetric ? 0 : drawing.box.centre().x, drawing.box.centre().y};
}

double far_radius(const Drawing& drawing) {
  return far_distance * (drawing.radius() + length(drawing.box.centre() - far_centre(drawing)));
}

std::vector<Curve> far_boundary(const Drawing& drawing) {
  const Point centre = far_centre(drawing);
  const double radius = far_radius(drawing);
  const Point south = centre - Point{0, radius};
  const Point east = centre + Point{radius, 0};
  const Point north = centre + Point{0, radius};
  const Point west = centre - Point{radius, 0};
  std::vector<Curve> curves{{south, east, centre, pi / 2}, {east, north, centre, pi / 2}};
  if (drawing.axisymmetric) {
    curves.push_back({north, south});
  } else {
    curves.insert(curves.end(), {{north, west, centre, pi / 2}, {west, south, centre, pi / 2}});
  }
  return curves;
}

class Script {
 public:
  Script(const Drawing& drawing, double mesh_size) : painting_(paint(drawing, {far_boundary(drawing)})) {
    const std::vector<std::vector<SizeMark>> marks = mesh_sizes(drawing, painting_, mesh_size);
    add_vertices(marks);
    std::map<int, std::vector<int>> boundaries;
    for (size_t k = 0; k < marks.size(); ++k) {
      const Painting::Edge& edge = painting_.edges[k];
      add_edge(edge, marks[k]);
      if (edge.guide == Painting::no_guide) continue;
      std::ranges::copy(pieces_[k],
                        std::back_inserter(boundaries[edge.curve.is_arc() ? far_boundary_group : axis_group]));
    }
    std::map<int, std::vector<int>> surfaces;
    for (const Face& face : faces_of(painting_)) {
      surfaces[drawing.region(face.region).is_solid() ? group_of_region(face.region) : air_group].push_back(
          add_face(face));
    }
    for (const auto& [group, members] : boundaries) define("Physical Curve", group, members);
    for (const auto& [group, members] : surfaces) define("Physical Surface", group, members);
    add_size_field(size_bounds(drawing, painting_, marks, mesh_size), size_growth(mesh_size), 2 * far_radius(drawing));
  }

  const std::string& text() const { return text_; }

 private:
  void define(std::string_view kind, int number, const std::vector<int>& members) {
    text_ += fmt::format("{}({}) = {{{}}};\n", kind, number, fmt::join(members, ", "));
  }

  int add_point(Point p, double size) {
    text_ += fmt::format("Point({}) = {{{:.15e}, {:.15e}, 0, {:.3e}}};\n", ++points_, p.x, p.y, size);
    return points_;
  }

  void add_vertices(const std::vector<std::vector<SizeMark>>& marks) {
    std::map<int, Interval> sizes;
    for (size_t k = 0; k < marks.size(); ++k) {
      sizes[painting_.edges[k].from].include(marks[k].front().size);
      sizes[painting_.edges[k].to].include(marks[k].back().size);
    }
    for (const auto& [vertex, size] : sizes) point_of_vertex_[vertex] = add_point(painting_.vertices[vertex], size.low);
  }

  void add_edge(const Painting::Edge& edge, const std::vector<SizeMark>& marks) {
    std::vector<int>& pieces = pieces_.emplace_back();
    const int centre = edge.curve.is_arc() ? add_point(edge.curve.centre, edge.curve.radius()) : 0;
    int from = point_of_vertex_.at(edge.from);
    for (size_t k = 1; k < marks.size(); ++k) {
      const int to =
          k + 1 == marks.size() ? point_of_vertex_.at(edge.to) : add_point(edge.curve.at(marks[k].t), marks[k].size);
      pieces.push_back(++curves_);
      if (edge.curve.is_arc()) {
        define("Circle", curves_, {from, centre, to});
      } else {
        define("Line", curves_, {from, to});
      }
      from = to;
    }
  }

  int add_face(const Face& face) {
    std::vector<int> loops;
    for (const Face::Loop& loop : face.loops) {
      std::vector<int> curves;
      for (const Face::Step step : loop) {
        const std::vector<int>& pieces = pieces_[step.edge];
        for (size_t k = 0; k < pieces.size(); ++k)
          curves.push_back(step.reversed ? -pieces[pieces.size() - 1 - k] : pieces[k]);
      }
      loops.push_back(++loops_);
      define("Curve Loop", loops_, curves);
    }
    define("Plane Surface", ++surfaces_, loops);
    return surfaces_;
  }

  /// Gmsh would otherwise interpolate between a face's edges, and fill the whole of a finely bordered face finely.
  void add_size_field(const std::vector<SizeBound>& bounds, double growth, double longest_distance) {
    text_ += "\n// Elements grow with the distance from these points, which are no nodes of the mesh.\n";
    std::vector<int> ramps;
    int field = 0;
    for (const SizeBound& bound : bounds) {
      const int first_point = points_ + 1;
      for (const Point place : bound.places) add_point(place, bound.size);
      const int distance = ++field;
      ramps.push_back(++field);
      text_ += fmt::format(
          "Field[{0}] = Distance; Field[{0}].PointsList = {{{2}:{3}}};\n"
          "Field[{1}] = Threshold; Field[{1}].InField = {0};\n"
          "Field[{1}].DistMin = {4:.3e}; Field[{1}].SizeMin = {5:.3e};\n"
          "Field[{1}].DistMax = {6:.3e}; Field[{1}].SizeMax = {7:.3e};\n",
          distance, field, first_point, points_, bound.reach, bound.size, bound.reach + longest_distance,
          bound.size + growth * longest_distance);
    }
    text_ += fmt::format("Field[{0}] = Min; Field[{0}].FieldsList = {{{1}}};\nBackground Field = {0};\n", field + 1,
                         fmt::join(ramps, ", "));
  }

  Painting painting_;
  std::map<int, int> point_of_vertex_;
  std::vector<std::vector<int>> pieces_;  // the script's curves along each edge
  int points_ = 0, curves_ = 0, loops_ = 0, surfaces_ = 0;
  std::string text_ =
      "// Written by emnet, in metres. A point's fourth number is the size of the elements there.\n"
      "Geometry.AutoCoherence = 0;\n"
      "Mesh.ElementOrder = 2;\n"
      "Mesh.MeshSizeExtendFromBoundary = 0;\n"
      "Mesh.LcIntegrationPrecision = 1e-3; // the default is slow with a size field\n"
      "Mesh.MinimumCirclePoints = 3;\n"
      "Mesh.RandomFactor = 1e-11; // of the far boundary's size; the default can leave flat triangles\n"
      "Mesh.MshFileVersion = 2.2; // every build of GetDP reads this\n\n";
};

}  // namespace

std::string gmsh_script(Drawing drawing, double mesh_size) {
  for (Region& region : drawing.regions) region.name.clear();  // or a mere change of name would be a border
  return Script(drawing, mesh_size).text();
}

}  // namespace emnet
