#include "formats/vtk/vtk.hpp"

#include <fmt/core.h>

#include <iterator>

#include "base/core/profile.hpp"
#include "networks/field/field_mesh.hpp"

namespace emnet {
namespace {

constexpr int quadratic_triangle = 22;  // VTK's type: three corners, and then the middles of the sides
constexpr int quadratic_hexahedron = 25;

/// In VTK's order and in halves: the corners, and then the middles of the bottom's, the top's and the upright edges.
constexpr std::array<Vector3, 20> hexahedron_nodes{
    {{0, 0, 0}, {2, 0, 0}, {2, 2, 0}, {0, 2, 0}, {0, 0, 2}, {2, 0, 2}, {2, 2, 2}, {0, 2, 2}, {1, 0, 0}, {2, 1, 0},
     {1, 2, 0}, {0, 1, 0}, {1, 0, 2}, {2, 1, 2}, {1, 2, 2}, {0, 1, 2}, {0, 0, 1}, {2, 0, 1}, {2, 2, 1}, {0, 2, 1}}};

struct Array {
  std::string_view name;
  int components = 1;
  bool is_whole = false;
  std::vector<double> values;

  std::string text() const {
    std::string lines;
    for (size_t k = 0; k < values.size(); ++k) {
      fmt::format_to(std::back_inserter(lines), "{:.9g}{}", values[k] + 0.0, (k + 1) % components == 0 ? '\n' : ' ');
    }
    return lines;
  }
};

class VtkGrid {
 public:
  explicit VtkGrid(const FieldMesh& mesh) {
    for (const auto& [position, field, flux] : mesh.nodes) {
      points_.values.insert(points_.values.end(), {position.x, position.y, 0});
      b_.values.insert(b_.values.end(), {field.b.x, field.b.y, 0});
      flux_.values.push_back(flux);
    }
    for (const FieldMesh::Triangle& triangle : mesh.triangles) {
      connectivity_.values.insert(connectivity_.values.end(), triangle.nodes.begin(), triangle.nodes.end());
      regions_.values.push_back(triangle.region + 1);
      permeability_.values.push_back(triangle.mu_r);
    }
  }

  explicit VtkGrid(const SolidView& view)
      : cell_type_(quadratic_hexahedron), points_per_cell_(hexahedron_nodes.size()) {
    Box3 box = view.box();
    const double margin = box.half_diagonal() / 4;
    for (Interval& range : box.along) range = {range.low - margin, range.high + margin};
    view.for_each_cell(box, [&](const SolidView::Cell& cell) {
      for (const Vector3& node : hexahedron_nodes) {
        const Vector3 p = cell.position(node / 2);
        const Vector3 b = cell.flux_density(node / 2);
        connectivity_.values.push_back(static_cast<double>(point_count()));
        points_.values.insert(points_.values.end(), {p.x, p.y, p.z});
        b_.values.insert(b_.values.end(), {b.x, b.y, b.z});
      }
      regions_.values.push_back(cell.region + 1);
    });
  }

  std::string xml() const {
    const auto element = [](const Array& array) {
      if (array.values.empty()) return std::string();
      return fmt::format(
          "<DataArray type=\"{}\" Name=\"{}\" NumberOfComponents=\"{}\" format=\"ascii\">\n{}</DataArray>\n",
          array.is_whole ? "Int32" : "Float64", array.name, array.components, array.text());
    };
    Array offsets{"offsets", 1, true};
    for (size_t cell = 1; cell <= cell_count(); ++cell)
      offsets.values.push_back(static_cast<double>(cell * points_per_cell_));
    return fmt::format(
        "<?xml version=\"1.0\"?>\n<VTKFile type=\"UnstructuredGrid\" version=\"0.1\" byte_order=\"LittleEndian\">\n"
        "<UnstructuredGrid>\n<Piece NumberOfPoints=\"{}\" "
        "NumberOfCells=\"{}\">\n<Points>\n{}</Points>\n<Cells>\n{}</Cells>\n"
        "<PointData "
        "Vectors=\"B\">\n{}</PointData>\n<CellData>\n{}</CellData>\n</Piece>\n</UnstructuredGrid>\n</VTKFile>\n",
        point_count(), cell_count(), element(points_), element(connectivity_) + element(offsets) + element(types()),
        element(b_) + element(flux_), element(regions_) + element(permeability_));
  }

  std::string legacy() const {
    Array cells{"", 1 + static_cast<int>(points_per_cell_), true};
    for (size_t k = 0; k < connectivity_.values.size(); ++k) {
      if (k % points_per_cell_ == 0) cells.values.push_back(static_cast<double>(points_per_cell_));
      cells.values.push_back(connectivity_.values[k]);
    }
    const auto scalars = [](const Array& array) {
      if (array.values.empty()) return std::string();
      return fmt::format("SCALARS {} {} 1\nLOOKUP_TABLE default\n{}", array.name, array.is_whole ? "int" : "double",
                         array.text());
    };
    return fmt::format(
        "# vtk DataFile Version 3.0\nemnet: lengths in m, B in T, flux in Wb\nASCII\nDATASET UNSTRUCTURED_GRID\n"
        "POINTS {0} double\n{2}CELLS {1} {3}\n{4}CELL_TYPES {1}\n{5}POINT_DATA {0}\nVECTORS B double\n{6}CELL_DATA "
        "{1}\n{7}",
        point_count(), cell_count(), points_.text(), cells.values.size(), cells.text(), types().text(),
        b_.text() + scalars(flux_), scalars(regions_) + scalars(permeability_));
  }

 private:
  size_t point_count() const { return points_.values.size() / 3; }
  size_t cell_count() const { return regions_.values.size(); }
  Array types() const { return {"types", 1, true, std::vector<double>(cell_count(), cell_type_)}; }

  int cell_type_ = quadratic_triangle;
  size_t points_per_cell_ = 6;
  Array points_{"points", 3}, connectivity_{"connectivity", 1, true};
  Array b_{"B", 3}, flux_{"flux"}, regions_{"region", 1, true}, permeability_{"mu_r"};
};

}  // namespace

std::string field_as_vtk(const SolidView& view, bool as_xml) {
  const PhaseTimer timer(Phase::output);
  const VtkGrid grid(view);
  return as_xml ? grid.xml() : grid.legacy();
}

std::string field_as_vtk(const FieldView& field, bool as_xml) {
  const PhaseTimer timer(Phase::output);
  const VtkGrid grid{FieldMesh(field)};
  return as_xml ? grid.xml() : grid.legacy();
}

}  // namespace emnet
