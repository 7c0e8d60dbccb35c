#include "networks/drawing/shape_reader.hpp"

#include <fmt/core.h>

#include "base/core/constants.hpp"
#include "base/core/limits.hpp"
#include "geometry/drawing/joining.hpp"
#include "geometry/drawing/shapes.hpp"
#include "networks/description/shapes.hpp"

namespace emnet {
namespace {

/// A unit in the last printed place of a number such as "21.6658", "2.5e-3" or "0.853 in", whose value is `metres`.
/// It is infinite for 0, and for an expression.
double last_place_of(std::string_view text, double metres) {
  const auto is_digit = [](char c) { return c >= '0' && c <= '9'; };
  const auto is_letter = [](char c) { return c == ' ' || (c >= 'a' && c <= 'z'); };
  if (text.starts_with('-') || text.starts_with('+')) text.remove_prefix(1);
  double steps = 0;
  for (; !text.empty() && (is_digit(text[0]) || text[0] == '.'); text.remove_prefix(1)) {
    if (text[0] != '.') steps = 10 * steps + (text[0] - '0');
  }
  if (text.size() > 1 && (text[0] == 'e' || text[0] == 'E'))
    text.remove_prefix(std::min(text.find_first_not_of("0123456789", 2), text.size()));
  const bool is_number = steps > 0 && std::ranges::all_of(text, is_letter);
  return is_number ? std::abs(metres) / steps : std::numeric_limits<double>::infinity();
}

}  // namespace

double ShapeReader::length(const YamlNode& node, std::string_view key, Sign sign) {
  const double metres = walk_.fixed_value(node, key, Quantity::length, sign) * metres_per_unit_;
  if (std::abs(metres) > 1e6) node.fail("this length is over 1,000 km");
  return metres;
}

double ShapeReader::angle(const YamlNode& node, std::string_view key) {
  return walk_.fixed_value(node, key, Quantity::angle) * degree;
}

Point ShapeReader::point(const YamlNode& node, std::string_view key) {
  const auto [x, y] = pair_of(node, key);
  return {length(*x, key), length(*y, key)};
}

Vector3 ShapeReader::point_in_space(const YamlNode& node, std::string_view key) {
  Vector3 point;
  size_t axis = 0;
  for (const YamlNode* item : coordinates_of(node, key, true)) point[axis++] = length(*item, key);
  return point;
}

Interval ShapeReader::range(const YamlNode& node, std::string_view key) {
  const Point ends = point(node, key);
  return {std::min(ends.x, ends.y), std::max(ends.x, ends.y)};
}

void ShapeReader::read_winding(const YamlNode& sizes, SolidWinding& winding) {
  description::allow_keys_of<description::Winding>(sizes);
  if (sizes.find("path") != nullptr) return read_path_winding(sizes, winding);
  if (const YamlNode* width = sizes.find("width")) width->fail("'width' is for a winding along a 'path'");
  winding.axis = sizes.at("axis").one_of("axis", {"x", "y", "z"});
  winding.build = length(sizes.at("build"), "build", Sign::positive);
  if (const YamlNode* radius = sizes.find("radius")) winding.radius = length(*radius, "radius", Sign::not_negative);
  for (size_t axis = 0; axis < 3; ++axis) {
    const std::string_view key = std::array{"x", "y", "z"}[axis];
    const double width = (winding.opening.along[axis] = range(sizes.at(key), key)).width();
    if (axis == winding.axis && width == 0) throw ValueError("has no length along its axis");
    if (axis == winding.axis) continue;
    if (2 * winding.radius > width * (1 + 1e-6))
      throw ValueError(fmt::format("has a 'radius' of over half its opening along {}", key));
    winding.radius = std::min(winding.radius, width / 2);
  }
}

void ShapeReader::read_path_winding(const YamlNode& sizes, SolidWinding& winding) {
  for (const char* key : {"axis", "x", "y", "radius"}) {
    if (const YamlNode* given = sizes.find(key))
      given->fail(fmt::format("a winding along a 'path' takes no '{}'", key));
  }
  const double build = winding.build = length(sizes.at("build"), "build", Sign::positive);
  const Interval z = winding.opening.along[2] = range(sizes.at("z"), "z");
  const YamlNode& list = sizes.at("path");
  const std::vector<PolygonCorner> path = corners(list, "'path'").first;
  if (path.size() < 2 || list.items.back()->is_map()) list.fail("a 'path' begins at one corner, and ends at another");
  const YamlNode* width = sizes.find("width");
  if (emnet::length(path.back().at - path.front().at) <= 1e-6 * build) {
    if (width != nullptr)
      width->fail(
          "a closed path takes no 'width': it is the edge of the opening, with copper 'build' thick outside it");
    winding.path = std::make_shared<PathWinding>(PathWinding::loop(path, z, build));
    return;
  }
  if (width == nullptr) list.fail("an open path needs a 'width'; a closed one ends at its first corner");
  winding.path =
      std::make_shared<PathWinding>(PathWinding::saddle(path, z, build, length(*width, "width", Sign::positive)));
}

Interval ShapeReader::radii(const YamlNode& sizes) {
  Interval radii;
  for (const YamlNode* end : pair_of(sizes.at("r"), "r")) radii.include(length(*end, "r"));
  if (radii.low < 0) throw ValueError("has a negative radius");
  return radii;
}

std::pair<std::vector<PolygonCorner>, double> ShapeReader::corners(const YamlNode& list, std::string_view what) {
  const std::vector<const YamlNode*>& items = list.list(what);
  if (items.size() > limits::polygon_corners) throw ValueError("has over 10,000 corners");
  std::vector<PolygonCorner> corners;
  std::vector<const YamlNode*> arcs;  // after each corner
  double last_place = std::numeric_limits<double>::infinity();
  double largest = 0;
  for (const YamlNode* item : items) {
    if (!item->is_map()) {
      const Point at = corners.emplace_back(PolygonCorner{point(*item, "[x, y]")}).at;
      last_place =
          std::min({last_place, last_place_of(item->items[0]->text, at.x), last_place_of(item->items[1]->text, at.y)});
      largest = std::max({largest, std::abs(at.x), std::abs(at.y)});
      arcs.push_back(nullptr);
      continue;
    }
    description::allow_keys_of<description::Bend>(*item);
    if (item->members.size() != 1) item->fail("an arc takes exactly one of 'arc' and 'through'");
    if (arcs.empty() || arcs.back() != nullptr) item->fail("an arc must come after the corner where it starts");
    arcs.back() = item;
  }
  for (size_t k = 0; k < corners.size(); ++k) {
    if (arcs[k] == nullptr) continue;
    const YamlNode* via = arcs[k]->find("through");
    corners[k].sweep = via == nullptr
                           ? angle(arcs[k]->at("arc"), "arc")
                           : sweep_through(corners[k].at, point(*via, "through"), corners[(k + 1) % corners.size()].at);
  }
  return {corners, rounding_of(last_place, largest)};
}

Sketch ShapeReader::polygon(const YamlNode& list) {
  const auto [all, rounding] = corners(list, "'polygon'");
  if (all.size() < 2 || list.items.size() < 3) throw ValueError("needs three corners, or two and an arc");
  return {polygon_shape(all), rounding};
}

Sketch ShapeReader::sketch(std::string_view key, const YamlNode& sizes) {
  return key == "polygon" ? polygon(sizes) : Sketch{shape(key, sizes)};
}

std::string ShapeReader::warning_for(std::string_view key, const YamlNode& sizes) {
  const YamlNode* angles = key == "sector" ? sizes.find("angle") : nullptr;
  if (angles == nullptr) return {};
  const auto [first, second] = pair_of(*angles, "angle");
  const double from = angle(*first, "angle") / degree;
  const double to = angle(*second, "angle") / degree;
  if (from - to <= 180 + 1e-6 || from - to >= 360 - 1e-6) return {};
  return located(angles->where,
                 fmt::format("this sector spans {:g} degrees, from {:g} to {:g}; write the smaller angle first if that "
                             "is meant, or else [{:g}, {:g}]",
                             from - to, to, from, from - 360, to));
}

std::vector<Curve> ShapeReader::shape(std::string_view key, const YamlNode& sizes) {
  if (key == "rectangle") {
    description::allow_keys_of<description::Rectangle>(sizes);
    const Point x = point(sizes.at("x"), "x");
    const Point y = point(sizes.at("y"), "y");
    return rectangle_shape({x.x, y.x}, {x.y, y.y});
  }
  if (key == "circle") {
    description::allow_keys_of<description::Circle>(sizes);
    const double radius = length(sizes.at("r"), "r");
    if (radius < 0) throw ValueError("has a negative radius");
    const YamlNode* centre = sizes.find("center");
    return ring_shape(centre == nullptr ? Point{} : point(*centre, "center"), 0, radius);
  }
  if (key == "tooth") {
    description::allow_keys_of<description::Tooth>(sizes);
    const Interval r = radii(sizes);
    return tooth_shape(r.low, r.high, length(sizes.at("width"), "width", Sign::not_negative));
  }
  description::allow_keys_of<description::Sector>(sizes);
  const Interval r = radii(sizes);
  if (sizes.find("angle") == nullptr) return ring_shape({}, r.low, r.high);
  const auto [from, to] = pair_of(sizes.at("angle"), "angle");
  return sector_shape(r.low, r.high, angle(*from, "angle"), angle(*to, "angle"));
}

}  // namespace emnet
