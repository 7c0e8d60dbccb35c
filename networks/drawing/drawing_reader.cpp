#include "networks/drawing/drawing_reader.hpp"

#include <fmt/core.h>

#include "base/core/limits.hpp"
#include "base/core/warnings.hpp"
#include "networks/description/geometry.hpp"
#include "networks/drawing/shape_reader.hpp"
#include "networks/drawing/surroundings.hpp"

namespace emnet {

std::vector<BodyPlace> place_bodies(const Model& model, std::span<const Dual> parameters) {
  std::vector<BodyPlace> places;
  for (const Body& body : model.bodies()) {
    const auto value = [&](const Formula& formula, Quantity quantity) {
      return formula.evaluate(parameters).value * model.to_si(quantity);
    };
    BodyPlace& place = places.emplace_back(BodyPlace{body.name(), body.key->where});
    place.angle = std::remainder(body.coordinates[2].evaluate(parameters).value, 360) * degree;
    place.shift = {value(body.coordinates[0], Quantity::length), value(body.coordinates[1], Quantity::length)};
    place.pivot = {value(body.pivot[0], Quantity::length), value(body.pivot[1], Quantity::length)};
    if (!(length(place.shift) + length(place.pivot) < 1e6)) body.key->fail("this body is over 1,000 km away");
    for (size_t axis = 0; axis < 3; ++axis) place.free[axis] = !body.coordinates[axis].parameters().empty();
  }
  if (const std::optional<double> share = model.slice()) {
    const Skews skews(model, parameters);
    for (size_t body = 0; body < places.size(); ++body)
      places[body] = place_of_slice(std::move(places[body]), skews.offsets[body], *share);
  }
  return places;
}

DrawingReader::DrawingReader(const Model& model, std::span<const Dual> parameters, Faults faults)
    : model_(model),
      parameters_(parameters.begin(), parameters.end()),
      walk_(model.parameters(), parameters, {"regions", {"material", "body", "coil", "turns", "magnetization"}}),
      materials_(model),
      is_solid_(model.is_solid()) {
  const YamlNode& geometry = model.root().at("geometry");
  drawing_.materials.emplace_back();
  drawing_.bodies = place_bodies(model, parameters);
  if (is_solid_) solid_.places = place_bodies_in_space(model, parameters);
  faults == Faults::refuse ? read_all(geometry) : read_what_can_be(geometry);
}

void DrawingReader::read_all(const YamlNode& geometry) {
  description::allow_keys_of<description::Geometry>(geometry);
  enum Kind { planar, rotary, axisymmetric, solid };
  const int kind = geometry.at("kind").one_of("kind", {"planar", "rotary", "axisymmetric", "solid"});
  drawing_.where = geometry.where;
  drawing_.axisymmetric = kind == axisymmetric;
  drawing_.coil_count = static_cast<int>(model_.coils().size());
  if (kind == solid) {
    for (const char* key : {"depth", "symmetry", "walls"}) {
      if (const YamlNode* given = geometry.find(key))
        given->fail(fmt::format("a solid takes no '{}': each region has its own 'z', and symmetry is found", key));
    }
  } else if (kind != axisymmetric) {
    drawing_.depth =
        ShapeReader(walk_, model_.to_si(Quantity::length)).length(geometry.at("depth"), "depth", Sign::positive);
  } else if (const YamlNode* depth = geometry.find("depth")) {
    depth->fail("'depth' has no effect in an axisymmetric model");
  }
  if (const YamlNode* symmetry = geometry.find("symmetry"); symmetry != nullptr && kind == rotary)
    read_symmetry(*symmetry);
  walk_.walk(geometry.at("regions"),
             [this](const YamlNode& entry, const std::function<void()>& descend) { read_entry(entry, descend); });
  is_solid_ ? check_whole_solid(geometry) : check_whole(geometry);
  warn_of_undrawn_coils();
  join(geometry);
  if (is_solid_ && model_.is_skewed())
    cut_into_slices(skews_.emplace(model_, parameters_), drawing_, solid_.extrusions);
}

void DrawingReader::read_what_can_be(const YamlNode& geometry) {
  const YamlNode* kind = geometry.find("kind");
  drawing_.axisymmetric = kind != nullptr && kind->text == "axisymmetric";
  int faults_left = 1000;
  const auto visit = [&](const YamlNode& entry, const std::function<void()>& descend) {
    const Frame outer = frame_;
    const size_t regions = drawing_.regions.size();
    try {
      read_entry(entry, descend);
    } catch (const InputError&) {
      if (drawing_.regions.size() > regions && entry.find("regions") == nullptr) set_last_region_aside(entry);
      // The walk cannot go on from the middle of a group.
      if (entry.find("regions") != nullptr || --faults_left == 0) throw;
      frame_ = outer;
    }
  };
  try {
    walk_.walk(geometry.at("regions"), visit);
  } catch (const InputError&) {
    // What was read before the fault stands.
  }
}

void DrawingReader::set_last_region_aside(const YamlNode& entry) {
  const Region region = std::move(drawing_.regions.back());
  drawing_.regions.pop_back();
  if (solid_.extrusions.size() > drawing_.regions.size()) solid_.extrusions.pop_back();
  drawing_.materials.resize(materials_.size());
  std::vector<Curve>& curves = faulty_shapes_.emplace_back(region.outline.curves());
  const YamlNode* polygon = entry.find("polygon");
  if (!curves.empty() || polygon == nullptr) return;

  const Pose pose = region.body == no_body ? frame_.pose : drawing_.bodies[region.body].pose().after(frame_.pose);
  std::vector<Point> corners;
  for (const YamlNode* item : polygon->items) {
    try {
      if (item->is_map()) continue;
      corners.push_back(pose(ShapeReader(walk_, model_.to_si(Quantity::length)).point(*item, "[x, y]")));
      drawing_.box.include(corners.back());
    } catch (const InputError&) {
      break;
    }
  }
  for (size_t k = 0; k < corners.size(); ++k) curves.push_back({corners[k], corners[(k + 1) % corners.size()]});
}

void DrawingReader::read_symmetry(const YamlNode& symmetry) {
  description::allow_keys_of<description::Symmetry>(symmetry, {"x", "y"});
  if (symmetry.members.size() != 1) symmetry.fail("'symmetry' takes exactly one of 'periodic' and 'antiperiodic'");
  const auto [key, count] = symmetry.members[0];
  const double sectors = walk_.fixed_value(*count, key->text, Quantity::number, Sign::positive);
  const bool alternates = key->text == "antiperiodic";
  if (sectors != std::round(sectors) || sectors > 1000)
    count->fail("this is the number of equal sectors, a whole number up to 1,000");
  if (alternates && std::fmod(sectors, 2) != 0) count->fail("an antiperiodic field needs an even number of sectors");
  drawing_.symmetry = {static_cast<int>(sectors), alternates ? -1.0 : 1.0, symmetry.where};
}

void DrawingReader::read_entry(const YamlNode& entry, const std::function<void()>& descend) {
  description::allow_keys_of<description::Region>(entry);
  const YamlNode::Member* content = nullptr;
  for (const YamlNode::Member& member : entry.members) {
    const std::string& key = member.key->text;
    if ((key == "z" || key == "winding") && !is_solid_)
      member.key->fail(fmt::format("'{}' is for a geometry of 'kind: solid'", key));
    if (key != "regions" && key != "winding" && std::ranges::count(shape_keys, key) == 0) continue;
    if (content != nullptr)
      member.key->fail(fmt::format("an entry cannot have both '{}' and '{}'", content->key->text, member.key->text));
    content = &member;
  }
  if (content == nullptr)
    entry.fail(
        "a region needs one of 'rectangle', 'polygon', 'sector', 'tooth' and 'circle', and a group its 'regions'");

  const Frame outer = frame_;
  ShapeReader sizes(walk_, model_.to_si(Quantity::length));
  Pose own;
  if (const YamlNode* rotate = entry.find("rotate")) own.turn = direction(sizes.angle(*rotate, "rotate"));
  if (const YamlNode* translate = entry.find("translate")) {
    const Vector3 shift = is_solid_ ? sizes.point_in_space(*translate, "translate")
                                    : Vector3::above(sizes.point(*translate, "translate"), 0);
    own.shift = shift.in_plane();
    frame_.lift += shift.z;
  }
  if (const YamlNode* z = entry.find("z")) frame_.z = sizes.range(*z, "z");
  frame_.pose = outer.pose.after(own);
  if (const YamlNode* name = entry.find("name")) frame_.name = walk_.label(*name);
  if (const YamlNode* allow = entry.find("allow")) read_allowed_slips(*allow);
  if (content->key->text == "regions") {
    descend();
  } else {
    content->key->text == "winding" ? add_winding(entry, *content) : add_region(entry, *content);
  }
  frame_ = outer;
}

void DrawingReader::add_region(const YamlNode& entry, const YamlNode::Member& shape) {
  if (drawing_.regions.size() == limits::regions)
    entry.fail("with its repeats written out, the drawing has over 20,000 regions");
  Region& region = drawing_.regions.emplace_back(Region{frame_.name, entry.where});
  region.allows = frame_.allows;
  Pose pose = frame_.pose;
  if (const YamlNode* body = walk_.take("body")) {
    region.body = model_.body_index(*body);
    pose = drawing_.bodies[region.body].pose().after(pose);
  }
  try {
    ShapeReader sizes(walk_, model_.to_si(Quantity::length));
    Sketch sketch = sizes.sketch(shape.key->text, *shape.value);
    if (const std::string warning = sizes.warning_for(shape.key->text, *shape.value); !warning.empty())
      warn_once(warnings_, warning);
    for (Curve& curve : sketch.curves) curve = curve.moved(pose);
    region.outline = Outline(sketch.curves);
    sketches_.push_back(std::move(sketch));
  } catch (const ValueError& error) {
    shape.key->fail(fmt::format("the {} of {} {}", shape.key->text, region.described(), error.what()));
  }
  drawing_.box.include(region.outline.box());
  if (is_solid_) extrude(entry, region);
  read_filling(region, entry, pose);
}

void DrawingReader::read_filling(Region& region, const YamlNode& entry, const Pose& pose) {
  region.material = materials_.index_of(walk_.take("material"));
  const MaterialDefinition& definition = materials_[region.material];
  if (region.material == std::ssize(drawing_.materials))
    drawing_.materials.push_back(definition.evaluate(parameters_, warnings_));
  region.magnet = definition.is_magnet();
  region.magnetic = region.magnet || drawing_.materials[region.material] != Material{};
  if (drawing_.materials[region.material].mu_r_y) region.own_x = pose.turn;

  if (region.magnet) {
    const YamlNode* given = walk_.take("magnetization");
    if (given == nullptr)
      entry.fail(
          fmt::format("{} is of the magnet '{}', and needs a 'magnetization'", region.described(), definition.name()));
    if (given->text == "+z" || given->text == "-z") {
      if (!is_solid_) given->fail("a magnetization along z is for a geometry of 'kind: solid'");
      solid_.extrusions.back().axial_magnetization = given->text == "+z" ? 1 : -1;
    } else if (given->text == "outward" || given->text == "inward") {
      region.magnetization = {{}, pose.shift, given->text == "outward" ? 1.0 : -1.0};
      const bool is_round = std::ranges::any_of(region.outline.curves(), &Curve::is_arc);
      const std::string warning =
          located(given->where, fmt::format("in an axisymmetric model '{}' points along the lines through one point, "
                                            "as on a sphere; for a radial ring write 0 or 180",
                                            given->text));
      if (drawing_.axisymmetric && !is_round) warn_once(warnings_, warning);
    } else if (given->text == "radial" && std::ranges::count(model_.parameters().names(), "radial") == 0) {
      given->fail("a radial 'magnetization' is 'outward' or 'inward'");
    } else {
      region.magnetization.parallel =
          turned(direction(walk_.fixed_value(*given, "magnetization", Quantity::angle) * degree), pose.turn);
    }
  }
  if (is_solid_) {
    if (const YamlNode* coil = entry.find("coil"))
      coil->fail("in a solid, a coil is drawn as a 'winding', with its end turns");
  } else if (walk_.peek("coil") != nullptr && walk_.peek("turns") != nullptr) {
    region.coil = model_.coil_index(*walk_.take("coil"));
    region.turns = walk_.fixed_value(*walk_.take("turns"), "turns", Quantity::number);
  } else if (entry.find("coil") != nullptr || entry.find("turns") != nullptr) {
    entry.fail("'coil' and 'turns' go together, and one of them is missing");
  }
}

void DrawingReader::read_allowed_slips(const YamlNode& allow) {
  for (const YamlNode* word : allow.is_list() ? allow.items : std::vector{&allow})
    frame_.allows[word->one_of("allow", {slip_names.begin(), slip_names.end()})] = true;
}

void DrawingReader::join(const YamlNode& geometry) {
  std::optional<double> tolerance;
  if (const YamlNode* given = geometry.find("tolerance")) {
    tolerance = ShapeReader(walk_, model_.to_si(Quantity::length)).length(*given, "tolerance", Sign::not_negative);
    if (*tolerance > drawing_.radius() / 100)
      given->fail("'tolerance' is the widest gap to close, and must be under a hundredth of the drawing's radius");
  }
  join_outlines(drawing_, std::move(sketches_), tolerance, warnings_);
}

void DrawingReader::check_whole(const YamlNode& geometry) {
  if (!(drawing_.box.x.width() > 0)) geometry.at("regions").fail("no region has any area");
  read_surroundings(geometry, walk_, ShapeReader(walk_, model_.to_si(Quantity::length)), drawing_, warnings_);
  if (drawing_.radius() < 1e-9 || length(drawing_.box.centre()) > 1e7 * drawing_.radius()) {
    geometry.at("regions").fail("the drawing is too small for its distance from the origin; check 'units'");
  }
  for (const BodyPlace& body : drawing_.bodies) {
    if (drawing_.axisymmetric && (body.angle != 0 || body.shift.x != 0)) {
      throw InputError(body.where,
                       fmt::format("in an axisymmetric model the body '{}' can move along y only", body.name));
    }
  }
  for (const Region& region : drawing_.regions) {
    if (drawing_.axisymmetric && region.outline.box().x.low < -drawing_.tolerance()) {
      throw InputError(region.where, fmt::format("{} reaches a negative radius: x is the distance from the axis",
                                                 region.described()));
    }
  }
}

void DrawingReader::warn_of_undrawn_coils() {
  std::vector<bool> drawn(model_.coils().size());
  for (const Region& region : drawing_.regions) {
    if (region.coil != no_coil) drawn[region.coil] = true;
  }
  for (const SolidWinding& winding : solid_.windings) drawn[winding.coil] = true;
  for (size_t c = 0; c < drawn.size(); ++c) {
    const Coil& coil = model_.coils()[c];
    if (!drawn[c])
      warnings_.push_back(located(coil.key->where, fmt::format("the coil '{}' has no region", coil.name())));
  }
}

bool DrawingReader::fits(std::span<const Dual> parameters) const {
  for (size_t m = 0; m < materials_.size(); ++m) {
    if (std::ranges::any_of(materials_[m].parameters(), [&](int p) { return parameters[p] != parameters_[p]; }))
      return false;
  }
  return walk_.fits(parameters) && (!skews_ || *skews_ == Skews(model_, parameters));
}

}  // namespace emnet
