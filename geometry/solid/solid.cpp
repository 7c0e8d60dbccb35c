#include "geometry/solid/solid.hpp"

namespace emnet {
namespace {

Box3 prism_box(const Solid& solid, size_t region) {
  const Box& box = solid.plan.regions[region].outline.box();
  return box.x.width() > 0 && solid.extrusions[region].z.width() > 0 ? Box3{{box.x, box.y, solid.extrusions[region].z}}
                                                                     : Box3{};
}

}  // namespace

Box3 Solid::box() const {
  Box3 all;
  for (size_t region = 0; region < extrusions.size(); ++region) all.include(prism_box(*this, region));
  for (const SolidWinding& winding : windings) all.include(winding.box());
  return all;
}

Box3 Solid::box_of(int body) const {
  Box3 all;
  for (size_t region = 0; region < extrusions.size(); ++region) {
    if (plan.regions[region].body == body && plan.regions[region].magnetic) all.include(prism_box(*this, region));
  }
  for (const SolidWinding& winding : windings) {
    if (winding.body == body) all.include(winding.box());
  }
  return all;
}

int Solid::region_at(const Vector3& p) const {
  auto index = static_cast<int>(extrusions.size()) - 1;
  while (index >= 0 && !(extrusions[index].z.contains(p.z) && plan.regions[index].outline.contains(p.in_plane())))
    --index;
  return index;
}

Vector3 Solid::magnetization_at(int region, const Vector3& p) const {
  return Vector3::above(plan.regions[region].magnetization.at(p.in_plane()), extrusions[region].axial_magnetization);
}

std::vector<double> Solid::levels() const {
  std::vector<double> heights;
  for (size_t region = 0; region < extrusions.size(); ++region) {
    if (prism_box(*this, region).is_empty()) continue;
    heights.insert(heights.end(), {extrusions[region].z.low, extrusions[region].z.high});
  }
  for (const SolidWinding& winding : windings) std::ranges::copy(winding.levels(), std::back_inserter(heights));
  std::ranges::sort(heights);
  const double least = 1e-3 * tolerance();
  heights.erase(std::unique(heights.begin(), heights.end(), [&](double a, double b) { return b - a <= least; }),
                heights.end());
  return heights;
}

Drawing Solid::section_at(double z) const {
  Drawing section = plan;
  for (size_t region = 0; region < extrusions.size(); ++region) {
    if (!extrusions[region].z.contains(z)) section.regions[region].outline = {};
  }
  return section;
}

void Solid::centre_tilted_bodies() {
  for (int body = 0; body < std::ssize(places); ++body) {
    SolidPlace& place = places[body];
    const Box3 extent = box_of(body);
    if (extent.is_empty() || place.pose.turn.columns[2] == Vector3::along(2)) continue;
    const Vector3 shift = place.pose(place.upright.undone(extent.centre())) - extent.centre();
    place.upright.shift += shift;
    for (SolidWinding& winding : windings) {
      if (winding.body == body) winding.frame.shift += shift;
    }
    for (size_t index = 0; index < extrusions.size(); ++index) {
      Region& region = plan.regions[index];
      if (region.body != body) continue;
      std::vector<Curve> curves = region.outline.curves();
      for (Curve& curve : curves) curve = curve.moved({{1, 0}, shift.in_plane()});
      region.outline = Outline(curves);
      region.magnetization.origin += shift.in_plane();
      Interval& z = extrusions[index].z;
      z = {z.low + shift.z, z.high + shift.z};
    }
  }
  plan.box = box().in_plane();
}

std::vector<Isometry> Solid::moves_to(std::span<const SolidPlace> wanted) const {
  std::vector<Isometry> moves;
  moves.reserve(places.size());
  for (size_t body = 0; body < places.size(); ++body) {
    const Isometry& pose = wanted[body].pose;
    moves.push_back(pose == places[body].upright ? Isometry{} : pose.after(places[body].upright.inverse()));
  }
  return moves;
}

}  // namespace emnet
