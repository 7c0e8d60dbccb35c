#include "formats/vtk/vtk.hpp"

#include <fmt/core.h>

#include <iterator>
#include <map>
#include <tuple>

#include "elements/fem2d/cell_images.hpp"

namespace emnet {
namespace {

constexpr int quadratic_triangle = 22;  // VTK's type: three corners, and then the middles of the sides
constexpr size_t points_per_cell = 6;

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

/// The cells of one region share their points, where B is the mean of theirs. It jumps between regions.
class Grid {
 public:
  explicit Grid(const GeneratedNetwork& generated) : drawing_(generated.mesh.domain.drawing) {
    for_each_image(generated, [&](const CellImage& image) {
      const auto is_near = [&](const Barycentric& corner) {
        return drawing_.box.contains(image.at(corner), drawing_.radius());
      };
      if (std::ranges::any_of(reference_corners, is_near)) add(image);
    });
    for (size_t k = 0; k < b_.values.size(); ++k) b_.values[k] /= counts_[k / 3];
  }

  std::string xml() const {
    const auto element = [](const Array& array) {
      return fmt::format(
          "<DataArray type=\"{}\" Name=\"{}\" NumberOfComponents=\"{}\" format=\"ascii\">\n{}</DataArray>\n",
          array.is_whole ? "Int32" : "Float64", array.name, array.components, array.text());
    };
    Array offsets{"offsets", 1, true};
    for (size_t cell = 1; cell <= cell_count(); ++cell)
      offsets.values.push_back(static_cast<double>(cell * points_per_cell));
    return fmt::format(
        "<?xml version=\"1.0\"?>\n<VTKFile type=\"UnstructuredGrid\" version=\"0.1\" byte_order=\"LittleEndian\">\n"
        "<UnstructuredGrid>\n<Piece NumberOfPoints=\"{}\" "
        "NumberOfCells=\"{}\">\n<Points>\n{}</Points>\n<Cells>\n{}</Cells>\n"
        "<PointData "
        "Vectors=\"B\">\n{}</PointData>\n<CellData>\n{}</CellData>\n</Piece>\n</UnstructuredGrid>\n</VTKFile>\n",
        counts_.size(), cell_count(), element(points_), element(connectivity_) + element(offsets) + element(types()),
        element(b_) + element(flux_), element(regions_) + element(permeability_));
  }

  std::string legacy() const {
    Array cells{"", 1 + points_per_cell, true};
    for (size_t k = 0; k < connectivity_.values.size(); ++k) {
      if (k % points_per_cell == 0) cells.values.push_back(points_per_cell);
      cells.values.push_back(connectivity_.values[k]);
    }
    const auto scalars = [](const Array& array) {
      return fmt::format("SCALARS {} {} 1\nLOOKUP_TABLE default\n{}", array.name, array.is_whole ? "int" : "double",
                         array.text());
    };
    return fmt::format(
        "# vtk DataFile Version 3.0\nemnet: lengths in m, B in T, flux in Wb\nASCII\nDATASET UNSTRUCTURED_GRID\n"
        "POINTS {0} double\n{2}CELLS {1} {3}\n{4}CELL_TYPES {1}\n{5}POINT_DATA {0}\nVECTORS B double\n{6}CELL_DATA "
        "{1}\n{7}",
        counts_.size(), cell_count(), points_.text(), cells.values.size(), cells.text(), types().text(),
        b_.text() + scalars(flux_), scalars(regions_) + scalars(permeability_));
  }

 private:
  size_t cell_count() const { return regions_.values.size(); }
  Array types() const { return {"types", 1, true, std::vector<double>(cell_count(), quadratic_triangle)}; }

  void add(const CellImage& image) {
    std::array<Barycentric, 3> corners = reference_corners;
    const Point origin = image.at(corners[0]);
    if (cross(image.at(corners[1]) - origin, image.at(corners[2]) - origin) < 0) std::swap(corners[1], corners[2]);
    for (const Barycentric& corner : corners) add_point(image, corner);
    for (size_t k = 0; k < 3; ++k) add_point(image, halfway(corners[k], corners[(k + 1) % 3]));
    const Material& material = drawing_.materials[drawing_.region(image.cell().region).material];
    regions_.values.push_back(image.region() + 1);
    permeability_.values.push_back(material.mu_r_at(length(image.flux_density({1.0 / 3, 1.0 / 3, 1.0 / 3}))));
  }

  void add_point(const CellImage& image, const Barycentric& barycentric) {
    const Point p = image.at(barycentric);
    const Point steps = p / (1e-3 * drawing_.tolerance());
    const auto [place, is_new] =
        numbers_.try_emplace({std::lround(steps.x), std::lround(steps.y), image.region()}, counts_.size());
    const size_t number = place->second;
    if (is_new) {
      points_.values.insert(points_.values.end(), {p.x, p.y, 0});
      flux_.values.push_back(image.flux(barycentric));
      b_.values.resize(points_.values.size());
      counts_.push_back(0);
    }
    const Point b = image.flux_density(barycentric);
    b_.values[3 * number] += b.x;
    b_.values[3 * number + 1] += b.y;
    ++counts_[number];
    connectivity_.values.push_back(static_cast<double>(number));
  }

  const Drawing& drawing_;
  std::map<std::tuple<long, long, int>, size_t> numbers_;
  std::vector<int> counts_;
  Array points_{"points", 3}, connectivity_{"connectivity", 1, true};
  Array b_{"B", 3}, flux_{"flux"}, regions_{"region", 1, true}, permeability_{"mu_r"};
};

}  // namespace

std::string field_as_vtk(const GeneratedNetwork& generated, bool as_xml) {
  const Grid grid(generated);
  return as_xml ? grid.xml() : grid.legacy();
}

}  // namespace emnet
