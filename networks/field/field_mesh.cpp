#include "networks/field/field_mesh.hpp"

#include <algorithm>
#include <map>
#include <tuple>

namespace emnet {

FieldMesh::FieldMesh(const FieldView& field) {
  const Drawing& drawing = field.drawing();
  std::map<std::tuple<long, long, int>, size_t> numbers;
  std::vector<int> counts;
  const auto add_node = [&](const FieldCell& cell, const FieldCell::Place& place) {
    const Point position = cell.position(place);
    const Point steps = position / (1e-3 * drawing.tolerance());
    const auto [found, is_new] =
        numbers.try_emplace({std::lround(steps.x), std::lround(steps.y), cell.region}, nodes.size());
    if (is_new) {
      nodes.push_back({position, {}, cell.flux(place)});
      counts.push_back(0);
    }
    const FieldValue value = cell.field(place);
    nodes[found->second].field.b += value.b;
    nodes[found->second].field.h += value.h;
    ++counts[found->second];
    return found->second;
  };
  field.for_each_cell([&](const FieldCell& cell) {
    std::array<FieldCell::Place, 3> corners = FieldCell::corners;
    const auto is_near = [&](const FieldCell::Place& corner) {
      return drawing.box.contains(cell.position(corner), drawing.radius());
    };
    if (std::ranges::none_of(corners, is_near)) return;
    const Point origin = cell.position(corners[0]);
    if (cross(cell.position(corners[1]) - origin, cell.position(corners[2]) - origin) < 0)
      std::swap(corners[1], corners[2]);
    const Material& material = drawing.materials[drawing.region(cell.solved_region).material];
    Triangle triangle{{}, cell.region, material.mu_r_at(length(cell.field(FieldCell::centre).b))};
    for (size_t k = 0; k < 3; ++k) triangle.nodes[k] = add_node(cell, corners[k]);
    for (size_t k = 0; k < 3; ++k)
      triangle.nodes[3 + k] = add_node(cell, FieldCell::halfway(corners[k], corners[(k + 1) % 3]));
    triangles.push_back(triangle);
  });
  for (size_t k = 0; k < nodes.size(); ++k)
    nodes[k].field = {nodes[k].field.b / counts[k], nodes[k].field.h / counts[k]};
}

}  // namespace emnet
