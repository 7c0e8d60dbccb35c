#include "formats/html/solid_surface.hpp"

#include "formats/svg/colours.hpp"
#include "formats/svg/solid_faces.hpp"

namespace emnet {

SolidSurface surface_of(const Model& model, const UsedMaterials& materials, SolidView& view) {
  constexpr double points_per_diagonal = 70;
  const std::vector<std::string_view> palette = material_colours(materials);
  const auto part_of = [&](const SolidView::Face& face) -> SolidSurface::Part {
    if (face.coil != no_coil) return {"coil " + model.coils()[face.coil].name(), coil_colour(face.coil)};
    const Region& region = view.solid().plan.region(face.region);
    return {region.name.empty() ? materials[region.material].name() : region.name, palette[region.material]};
  };

  SolidSurface surface;
  std::vector<Vector3> positions;
  std::vector<double> fields;
  Box3 box;
  for_each_face_grid(view, 2 * view.box().half_diagonal() / points_per_diagonal, [&](const FaceGrid& grid) {
    const SolidSurface::Part part = part_of(grid.face);
    const auto index = static_cast<int>(std::ranges::find(surface.parts, part) - surface.parts.begin());
    if (index == std::ssize(surface.parts)) surface.parts.push_back(part);
    surface.faces.insert(surface.faces.end(), {index, grid.columns + 1, grid.rows + 1});
    for (int row = 0; row <= grid.rows; ++row) {
      for (int column = 0; column <= grid.columns; ++column) {
        box.include(positions.emplace_back(grid.corner(column, row)));
        const Vector3 inside = grid.face.inside(grid.coordinates(column, row));
        fields.push_back(length(view.flux_density_at(inside).value_or(Vector3{})));
      }
    }
  });
  if (positions.empty()) return surface;

  const double step =
      std::max({box.along[0].width(), box.along[1].width(), box.along[2].width()}) / SolidSurface::most_steps;
  surface.corner = box.corner(0) / model.to_si(Quantity::length);
  surface.step = step / model.to_si(Quantity::length);
  surface.top = std::ranges::max(fields);
  const auto whole = [](double value) { return static_cast<std::uint16_t>(std::lround(value)); };
  for (size_t k = 0; k < positions.size(); ++k) {
    for (size_t axis = 0; axis < 3; ++axis)
      surface.points[axis].push_back(whole((positions[k][axis] - box.along[axis].low) / step));
    surface.points[3].push_back(fields[k] > 0 ? whole(SolidSurface::most_levels * std::sqrt(fields[k] / surface.top))
                                              : 0);
  }
  return surface;
}

}  // namespace emnet
