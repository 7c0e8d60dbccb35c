#include "formats/ngsolve/solid_data.hpp"

#include <nlohmann/json.hpp>

#include "geometry/solid/solid_symmetry.hpp"
#include "networks/drawing/drawing_reader.hpp"

namespace emnet {
namespace {

using Json = nlohmann::ordered_json;

Json json_of(Point p) { return {p.x, p.y}; }
Json json_of(const Vector3& p) { return {p.x, p.y, p.z}; }
Json json_of(const Interval& range) { return {range.low, range.high}; }
Json json_of(const Box3& box) { return {json_of(box.along[0]), json_of(box.along[1]), json_of(box.along[2])}; }
Json body_or_null(int body) { return body == no_body ? Json() : Json(body); }

Json json_of(const Isometry& pose) {
  const auto& [x, y, z] = pose.turn.columns;
  return {{"axes", {json_of(x), json_of(y), json_of(z)}}, {"origin", json_of(pose.shift)}};
}

/// The program interpolates linearly, so each piece of the table is divided. It continues the last slope.
Json table_of(const BhCurve& curve) {
  constexpr int divisions = 16;
  const std::vector<BhPoint>& points = curve.points();
  Json rows = Json::array();
  const auto add = [&](double b) { rows.push_back({curve.at_size(b).h, b}); };
  for (size_t k = 0; k + 1 < points.size(); ++k) {
    for (int step = 0; step < divisions; ++step) add(std::lerp(points[k].b, points[k + 1].b, 1.0 * step / divisions));
  }
  add(points.back().b);
  add(2 * points.back().b);
  return rows;
}

/// The law of a laminated material is that of its sheets alone.
Json json_of(const Material& material) {
  if (material.curve) {
    return {{"stacking_factor", material.stacking},
            {"coercivity", material.coercivity},
            {"bh", table_of(material.sheet_curve ? *material.sheet_curve : *material.curve)}};
  }
  const auto of_sheet = [&](const std::optional<Dual>& mu_r) {
    return 1 + (mu_r.value_or(material.mu_r).value - 1) / material.stacking;
  };
  return {{"stacking_factor", material.stacking},
          {"remanence", material.remanence.value},
          {"mu_r", {of_sheet(material.mu_r), of_sheet(material.mu_r_y), of_sheet(material.mu_r_z)}}};
}

Json json_of(const Outline& outline) {
  Json curves = Json::array();
  for (const Curve& curve : outline.curves()) {
    curves.push_back({{"from", json_of(curve.a)}, {"to", json_of(curve.b)}});
    if (curve.is_arc()) curves.back().update({{"centre", json_of(curve.centre)}, {"sweep", curve.sweep}});
  }
  return curves;
}

Json prism_of(const Region& region, const Extrusion& extrusion, const Isometry& tilt) {
  Json prism{{"name", region.name},
             {"material", region.magnetic ? Json(region.material) : Json()},
             {"body", body_or_null(region.body)},
             {"outline", json_of(region.outline)},
             {"z", json_of(extrusion.z)},
             {"pose", json_of(tilt)},
             {"material_x", json_of(region.own_x)}};
  if (region.magnet) {
    const Magnetization& in_plane = region.magnetization;
    prism["magnetization"] = {{"parallel", json_of(Vector3::above(in_plane.parallel, extrusion.axial_magnetization))},
                              {"radial", in_plane.radial},
                              {"centre", json_of(in_plane.origin)}};
  }
  return prism;
}

Json winding_of(const SolidWinding& winding, const Isometry& tilt) {
  if (winding.path) throw InputError(winding.where, "NGSolve's program takes no winding along a 'path'");
  return {{"name", winding.name},     {"coil", winding.coil},   {"body", body_or_null(winding.body)},
          {"turns", winding.turns},   {"axis", winding.axis},   {"opening", json_of(winding.opening)},
          {"radius", winding.radius}, {"build", winding.build}, {"pose", json_of(tilt.after(winding.frame))}};
}

Json json_of(const SolidSymmetry& symmetry) {
  constexpr std::array sides{"none", "mirrors", "periodic"};
  return {{"centre", json_of(symmetry.centre)},
          {"sides", sides.at(static_cast<size_t>(symmetry.sides))},
          {"start", symmetry.start},
          {"angle", symmetry.angle},
          {"signs", symmetry.signs},
          {"level_sign", symmetry.level_sign}};
}

Json probes_of(std::span<const SolidProbe> probes) {
  Json entries = Json::array();
  for (const SolidProbe& probe : probes) {
    if (probe.kind == SolidProbe::Kind::section)
      entries.push_back({{"name", probe.name}, {"section", json_of(probe.rectangle)}, {"normal", probe.normal_axis}});
    for (size_t sample = 0; sample < probe.samples.size(); ++sample)
      entries.push_back({{"name", sample_name(probe, sample)}, {"at", json_of(probe.samples[sample].at)}});
  }
  return entries;
}

/// With a line for each key, and one for each entry of a list of maps.
std::string text_of(const Json& data) {
  const auto line = [](const Json& value) { return value.dump(-1, ' ', false, Json::error_handler_t::replace); };
  std::string text;
  for (const auto& [key, value] : data.items()) {
    text += (text.empty() ? "{\n  " : ",\n  ") + line(key) + ": ";
    if (!value.is_array() || value.empty() || !value[0].is_object()) {
      text += line(value);
      continue;
    }
    for (size_t k = 0; k < value.size(); ++k) text += (k == 0 ? "[\n    " : ",\n    ") + line(value[k]);
    text += "\n  ]";
  }
  return text + "\n}\n";
}

}  // namespace

std::string sample_name(const SolidProbe& probe, size_t sample) {
  return probe.kind == SolidProbe::Kind::point ? probe.name : probe.name + '.' + std::to_string(sample);
}

std::string solid_as_json(const Model& model, std::span<const Dual> parameters, std::span<const SolidProbe> probes,
                          double mesh_size) {
  Solid solid = DrawingReader(model, parameters).solid();
  solid.centre_tilted_bodies();
  const std::vector<Isometry> tilts = solid.moves_to(solid.places);
  const auto tilt_of = [&](int body) { return body == no_body ? Isometry{} : tilts[body]; };

  Json data{{"mesh_size", mesh_size},
            {"radius", solid.box().half_diagonal()},
            {"symmetry", json_of(find_symmetry(solid, std::span(&tilts, 1)))},
            {"applied_field", json_of(solid.applied_field.value_or(Vector3{}))}};
  for (const char* list : {"coils", "bodies", "materials", "prisms", "windings"}) data[list] = Json::array();
  for (const Coil& coil : model.coils())
    data["coils"].push_back({{"name", coil.name()}, {"current", coil.current.evaluate(parameters).value}});
  for (size_t body = 0; body < solid.places.size(); ++body) {
    const SolidPlace& place = solid.places[body];
    data["bodies"].push_back(
        {{"name", model.bodies()[body].name()}, {"pivot", json_of(place.pivot)}, {"pose", json_of(place.pose)}});
  }
  for (const Material& material : solid.plan.materials) data["materials"].push_back(json_of(material));
  for (size_t k = 0; k < solid.extrusions.size(); ++k) {
    const Region& region = solid.plan.regions[k];
    if (region.outline.box().x.width() > 0 && solid.extrusions[k].z.width() > 0)
      data["prisms"].push_back(prism_of(region, solid.extrusions[k], tilt_of(region.body)));
  }
  for (const SolidWinding& winding : solid.windings)
    data["windings"].push_back(winding_of(winding, tilt_of(winding.body)));
  data["probes"] = probes_of(probes);
  return text_of(data);
}

}  // namespace emnet
