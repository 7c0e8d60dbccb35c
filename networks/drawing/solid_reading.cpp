// The parts of a DrawingReader that only a solid needs.

#include <fmt/core.h>

#include "base/core/limits.hpp"
#include "networks/drawing/drawing_reader.hpp"
#include "networks/drawing/shape_reader.hpp"

namespace emnet {

std::vector<SolidPlace> place_bodies_in_space(const Model& model, std::span<const Dual> parameters) {
  const std::vector<BodyPlace> in_plane = place_bodies(model, parameters);
  std::vector<SolidPlace> places;
  places.reserve(in_plane.size());
  for (size_t index = 0; index < in_plane.size(); ++index) {
    const Body& body = model.bodies()[index];
    const auto metres = [&](const Formula& formula) {
      return formula.evaluate(parameters).value * model.to_si(Quantity::length);
    };
    const auto tilt = [&](size_t axis) {
      const double degrees = std::remainder(body.coordinates[4 + axis].evaluate(parameters).value, 360);
      return Matrix3::rotation(degrees * degree * Vector3::along(axis));
    };
    const double lift = metres(body.coordinates[3]);
    const Vector3 pivot = Vector3::above(in_plane[index].moved_pivot(), metres(body.pivot[2]) + lift);
    if (!(std::abs(lift) + std::abs(pivot.z) < 1e6)) body.key->fail("this body is over 1,000 km away");
    const Isometry upright = Isometry::of(in_plane[index].pose(), lift);
    places.push_back({Isometry::about(pivot, tilt(1).after(tilt(0))).after(upright), upright, pivot});
  }
  return places;
}

Solid DrawingReader::solid() const {
  Solid whole = solid_;
  whole.plan = drawing_;
  whole.plan.box = whole.box().in_plane();
  return whole;
}

void DrawingReader::extrude(const YamlNode& entry, const Region& region) {
  if (!frame_.z)
    entry.fail(fmt::format("{} of a solid needs a 'z: [from, to]', of its own or from its group", region.described()));
  const double lift = frame_.lift + (region.body == no_body ? 0 : solid_.places[region.body].upright.shift.z);
  solid_.extrusions.push_back({{frame_.z->low + lift, frame_.z->high + lift}});
}

void DrawingReader::add_winding(const YamlNode& entry, const YamlNode::Member& shape) {
  if (solid_.windings.size() == limits::regions)
    entry.fail("with its repeats written out, the solid has over 20,000 windings");
  if (const YamlNode* z = entry.find("z")) z->fail("a winding's 'z' belongs among its other sizes, within 'winding'");
  if (walk_.peek("coil") == nullptr || walk_.peek("turns") == nullptr)
    entry.fail("a winding needs a 'coil' and its 'turns'");
  SolidWinding winding{frame_.name, entry.where, model_.coil_index(*walk_.take("coil"))};
  winding.turns = walk_.fixed_value(*walk_.take("turns"), "turns", Quantity::number);
  winding.frame = Isometry::of(frame_.pose, frame_.lift);
  if (const YamlNode* body = walk_.take("body")) {
    winding.body = model_.body_index(*body);
    winding.frame = solid_.places[winding.body].upright.after(winding.frame);
    if (model_.bodies()[winding.body].skew)
      entry.fail(fmt::format("{} cannot be cut into the slices of its body's 'skew'; skew the other part",
                             winding.described()));
  }
  try {
    ShapeReader(walk_, model_.to_si(Quantity::length)).read_winding(*shape.value, winding);
  } catch (const ValueError& error) {
    shape.key->fail(fmt::format("{} {}", winding.described(), error.what()));
  }
  drawing_.box.include(winding.box().in_plane());
  solid_.windings.push_back(std::move(winding));
}

void DrawingReader::check_whole_solid(const YamlNode& geometry) {
  if (const YamlNode* given = geometry.find("applied_field")) {
    Vector3& b = solid_.applied_field.emplace();
    size_t axis = 0;
    for (const YamlNode* item : coordinates_of(*given, "applied_field", true))
      b[axis++] = walk_.fixed_value(*item, "applied_field", Quantity::flux_density);
    if (length(b) > 1e3) given->fail("this field is over 1,000 T; it is given as B, in tesla");
  }
  const Solid whole = solid();
  const Box3 box = whole.box();
  if (box.is_empty()) geometry.at("regions").fail("no region has any volume");
  if (box.half_diagonal() < 1e-9 || length(box.centre()) > 1e4 * box.half_diagonal())
    geometry.at("regions").fail("the solid is too small for its distance from the origin; check 'units'");
  for (size_t index = 0; index < drawing_.regions.size(); ++index) {
    const Region& region = drawing_.regions[index];
    const double height = whole.extrusions[index].z.width();
    if (region.magnetic && height > 0 && height < 0.01 * whole.tolerance())
      throw InputError(region.where,
                       fmt::format("{} is too thin along z for a solid of this size", region.described()));
  }
  for (int body = 0; body < std::ssize(drawing_.bodies); ++body) {
    if (!whole.box_of(body).is_empty()) continue;
    throw InputError(
        drawing_.bodies[body].where,
        fmt::format("no region of iron or magnet, and no winding, has 'body: {}'", drawing_.bodies[body].name));
  }
}

}  // namespace emnet
