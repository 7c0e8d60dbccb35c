#include "formats/svg/drawing_picture.hpp"

#include <fmt/core.h>

#include <set>

#include "base/core/constants.hpp"
#include "base/core/profile.hpp"
#include "base/core/text.hpp"
#include "formats/svg/symbols.hpp"
#include "formats/svg/visible_part.hpp"
#include "geometry/drawing/painting.hpp"

namespace emnet {
namespace {

constexpr std::string_view probe_colour = "#c2189b";
constexpr std::string_view wall_colour = "#d9480f";
constexpr const char* dashed = R"( stroke-dasharray="5 3")";

/// With a linear period, what sticks out at one end is shown coming in at the other.
Drawing as_shown(Drawing drawing) {
  if (drawing.walls.periodic_axis()) repeat_over_period(drawing);
  return drawing;
}

class DrawingPainter {
 public:
  DrawingPainter(const DrawingScene& scene, const Layers& layers, const Heading& heading)
      : scene_(scene),
        drawing_(as_shown(scene.reader.drawing())),
        layers_(scene.solution == nullptr && scene.field == nullptr ? Layers{} : layers),
        view_(scene.look != nullptr ? scene.look->view
                                    : View(shown_box(drawing_, scene.probes, layers_.field || layers_.flux_lines))),
        colours_(material_colours(scene.reader.materials())),
        page_{heading, view_.size()} {}

  std::string run() {
    std::optional<SampledField> sampled;
    const SampledField* field = scene_.field;
    if (field == nullptr && (layers_.field || layers_.flux_lines)) field = &sampled.emplace(*scene_.solution, view_);
    if (layers_.field) {
      page_.scale = scene_.look != nullptr ? scene_.look->scale : scale_for(*field);
      page_.plot += svg::group("field", field_bands(*field, *page_.scale, view_));
    }
    add_regions();
    const size_t beneath_marks = page_.plot.size();
    if (layers_.cells) add_cells();
    if (layers_.flux_lines) add_flux_lines(*field);
    scene_.faulty ? add_faults() : add_borders();
    if (layers_.saturation) add_saturation(*field);
    add_marks();
    add_walls();
    add_probes();
    add_axes();
    // The tooltips are the regions', whatever lies over them.
    page_.plot = page_.plot.substr(0, beneath_marks) +
                 svg::group("overlay", page_.plot.substr(beneath_marks), R"(pointer-events="none")");
    add_legend();
    return page_.svg();
  }

 private:
  std::string tooltip_of(const Region& region) const {
    std::vector<std::string> facts{region.material == 0 ? "air" : scene_.reader.materials()[region.material].name()};
    if (region.coil != no_coil) {
      if (!region.magnetic) facts.clear();
      facts.push_back(fmt::format("coil {}, {:g} turns", scene_.model.coils()[region.coil].name(), region.turns));
    }
    if (region.body != no_body) facts.push_back("body " + drawing_.bodies[region.body].name);
    return fmt::format("{}{}{} (line {})", region.name, region.name.empty() ? "" : ": ", joined(facts),
                       region.where.line);
  }

  void add_regions() {
    std::string markup;
    for (const Region& region : drawing_.regions) {
      const std::string_view colour = region.coil == no_coil ? colours_[region.material] : coil_colour(region.coil);
      const std::string style = svg::filled(colour) + svg::stroked(scene_.faulty ? svg::ink : colour, 0.6);
      markup += view_.shape(region.outline).element(layers_.field ? "" : style, tooltip_of(region));
    }
    page_.plot += svg::group("regions", markup, R"(fill-rule="evenodd" pointer-events="fill")");
  }

  void add_borders() {
    std::vector<Curve> solid;
    std::vector<Curve> in_air;
    for (const Painting::Edge& edge : paint(drawing_).edges) {
      const bool is_solid = drawing_.region(edge.left).is_solid() || drawing_.region(edge.right).is_solid();
      (is_solid ? solid : in_air).push_back(edge.curve);
    }
    const std::string_view colour = layers_.field ? "#fff" : svg::ink;
    page_.plot += svg::group("borders",
                             view_.path(in_air).element(svg::stroked(colour, 0.5) + R"( stroke-dasharray="2 2")") +
                                 view_.path(solid).element(svg::stroked(colour, layers_.field ? 1.2 : 0.9)),
                             R"(stroke-linecap="round")");
  }

  void add_faults() {
    const std::string faint = svg::stroked(svg::ink, 0.5) + R"( stroke-dasharray="2 3")";
    const std::string alarm = svg::stroked(error_colour, 2.2) + dashed;
    std::string outlines;
    std::string faults;
    for (const Region& region : drawing_.regions) {
      const bool is_blamed = page_.heading.error.starts_with(located(region.where, ""));
      (is_blamed ? faults : outlines) += view_.shape(region.outline).element(is_blamed ? alarm : faint);
    }
    for (const std::vector<Curve>& curves : scene_.reader.faulty_shapes()) faults += view_.path(curves).element(alarm);
    page_.plot += svg::group("borders", outlines) + svg::group("faults", faults);
    if (!faults.empty()) key_.entries.push_back({line_symbol(alarm), "at fault"});
  }

  void add_cells() {
    const std::string style = svg::stroked(layers_.field ? "#f0a070" : "#39506b", 0.5) + R"( stroke-opacity=".7")";
    page_.plot += svg::group("cells", cell_sides(*scene_.solution, view_).element(style));
    key_.entries.push_back({line_symbol(style), "cells"});
  }

  void add_flux_lines(const SampledField& field) {
    const double spacing = scene_.look != nullptr ? scene_.look->flux_spacing : flux_spacing_for(field, view_);
    if (spacing == 0) return;
    const std::string style =
        layers_.field ? svg::stroked("#fff", 0.65) + R"( stroke-opacity=".6")" : svg::stroked("#173f8a", 0.75);
    page_.plot += svg::group("flux-lines", flux_lines(field, view_, spacing).element(style));
    const std::string ground = layers_.field ? swatch_symbol(page_.scale->colour(0)) : "";
    key_.entries.push_back({ground + line_symbol(style), fmt::format("flux lines, {:.2e} Wb apart", spacing)});
  }

  void add_saturation(const SampledField& field) {
    if (std::ranges::none_of(drawing_.materials, [](const Material& material) { return material.curve != nullptr; }))
      return;
    const std::string style = svg::stroked("#ff3d1f", 1.5);
    page_.plot += svg::group("saturated", saturated_parts(field).element(style));
    key_.entries.push_back({svg::Path().rectangle({-10, -5}, {20, 10}).element(style), "iron past its knee"});
  }

  std::string current_mark(const Region& region, const VisiblePart& part, Point at) const {
    const double radius = std::min(8.0, 0.8 * view_.scale() * part.clearance(at));
    // About an axis, a current that drives flux along +y goes into the page.
    const bool towards_viewer = (region.turns > 0) != drawing_.axisymmetric;
    const auto symbol = [&](Point pixel) {
      return current_symbol(pixel, radius, towards_viewer, coil_colour(region.coil));
    };
    const std::string& name = scene_.model.coils()[region.coil].name();
    const Point half_step{0, 9 / view_.scale()};
    const bool name_fits = view_.scale() * part.clearance(at + half_step) > radius + 1 &&
                           view_.scale() * part.clearance(at - half_step) > std::max(8.0, svg::text_width(name) / 2);
    if (!name_fits) return symbol(view_(at));
    return symbol(view_(at + half_step)) +
           svg::text(view_(at - half_step), name, svg::Anchor::middle, svg::filled(layers_.field ? "#fff" : svg::ink));
  }

  std::string magnet_mark(const Region& region, const VisiblePart& part, Point at) const {
    constexpr int longest_half = 22;  // pixels
    const Point pixel_along = region.magnetization.at(at) / view_.scale();
    // On a thin magnet the arrow may stand out a little, to stay legible.
    int half = static_cast<int>(std::clamp(view_.scale() * region.outline.box().half_diagonal() / 3, 2.0, 6.0));
    const auto fits = [&](double reach) { return part.clearance(at + reach * pixel_along) > 0; };
    while (half < longest_half && fits(1.2 * (half + 1)) && fits(-1.2 * (half + 1))) ++half;
    return arrow_symbol(view_(at - half * pixel_along), view_(at + half * pixel_along),
                        layers_.field ? "#fff" : svg::ink);
  }

  /// A radial magnet that goes far round has several arrows.
  std::string magnet_marks(const Region& region, const VisiblePart& part, Point at) const {
    std::string markup = magnet_mark(region, part, at);
    for (int eighth = 1; eighth < 8 && region.magnetization.radial != 0; ++eighth) {
      const Point further = Pose::about(region.magnetization.origin, eighth * pi / 4)(at);
      if (part.clearance(further) > 0.8 * part.clearance(at)) markup += magnet_mark(region, part, further);
    }
    return markup;
  }

  void add_marks() {
    std::string currents;
    std::string magnets;
    for (size_t index = 0; index < drawing_.regions.size(); ++index) {
      const Region& region = drawing_.regions[index];
      if ((region.turns == 0 && !region.magnet) || view_.scale() * region.outline.box().half_diagonal() < 2) continue;
      const VisiblePart part(drawing_, index);
      const std::optional<Point> at = part.roomiest_point();
      if (at && region.turns != 0) currents += current_mark(region, part, *at);
      if (at && region.magnet && region.magnetization.at(*at) != Point{}) magnets += magnet_marks(region, part, *at);
    }
    page_.plot += svg::group("currents", currents) + svg::group("magnetization", magnets);
    if (!currents.empty()) {
      key_.entries.push_back({current_symbol({}, 7, true, "#fff"), "positive current, out of page"});
      key_.entries.push_back({current_symbol({}, 7, false, "#fff"), "positive current, into page"});
    }
    if (!magnets.empty())
      key_.entries.push_back({arrow_symbol({-11, 0}, {11, 0}, layers_.field ? "#fff" : svg::ink), "magnetization"});
  }

  /// What lies beyond a wall is veiled.
  void add_walls() {
    constexpr std::array<std::pair<std::string_view, std::string_view>, 4> looks{{{"flux-tight wall", "none"},
                                                                                  {"flux-normal wall", "8 4"},
                                                                                  {"periodic wall", "2 4"},
                                                                                  {"antiperiodic wall", "8 4 2 4"}}};
    std::string veils;
    std::string lines;
    std::set<size_t> kinds;
    for (size_t axis = 0; axis < 2; ++axis) {
      for (size_t end = 0; end < 2; ++end) {
        const Wall& wall = drawing_.walls.sides[axis][end];
        Box beyond = view_.box();
        Interval& range = axis == 0 ? beyond.x : beyond.y;
        if (!wall.exists() || !range.contains(wall.at)) continue;
        (end == 0 ? range.high : range.low) = wall.at;
        veils += svg::Path()
                     .rectangle(view_({beyond.x.low, beyond.y.high}),
                                view_.scale() * Point{beyond.x.width(), beyond.y.width()})
                     .element(svg::filled("#fff") + R"( fill-opacity=".6")");
        range = {wall.at, wall.at};
        const auto& [name, dashes] = looks[static_cast<size_t>(wall.kind) - 1];
        const std::string style = svg::stroked(wall_colour, 2) + fmt::format(R"( stroke-dasharray="{}")", dashes);
        lines += svg::Path()
                     .move(view_({beyond.x.low, beyond.y.low}))
                     .line(view_({beyond.x.high, beyond.y.high}))
                     .element(style);
        if (kinds.insert(static_cast<size_t>(wall.kind)).second)
          key_.entries.push_back({line_symbol(style), std::string(name)});
      }
    }
    if (!lines.empty()) page_.plot += svg::group("walls", veils + lines);
  }

  void add_probes() {
    const auto spot = [](Point pixel) {
      return svg::Path().circle(pixel, 3.5).element(svg::filled(probe_colour) + svg::stroked("#fff", 1.2));
    };
    std::string markup;
    for (const Probe& probe : scene_.probes) {
      Polyline line;
      for (const Probe::Sample& sample : probe.samples) line.push_back(view_(sample.at));
      if (line.size() > 1) {
        svg::Path path;
        path.polyline(simplified(line, 0.05));
        markup += path.element(svg::stroked("#fff", 1.6)) + path.element(svg::stroked(probe_colour, 1.6) + dashed);
      }
      markup += spot(line[0]);
      if (!view_.box().contains(probe.samples[0].at)) continue;
      const std::string name = svg::shortened(probe.name, 24);
      const double reach = svg::text_width(name) / 2 + 7;
      const Point aside{line[0].x + 2 * reach < view_.size().x ? reach : -reach, -11};
      markup += svg::label(line[0] + aside, name);
    }
    page_.plot += svg::group("probes", markup);
    if (!markup.empty()) key_.entries.push_back({spot({}), "probe"});
  }

  void add_axes() {
    const std::string_view unit_name = scene_.model.length_unit();
    page_.axes = view_.axes(fmt::format("{} ({})", drawing_.axisymmetric ? "radius x" : "x", unit_name),
                            fmt::format("y ({})", unit_name), scene_.model.to_si(Quantity::length));
    if (!drawing_.axisymmetric || !view_.box().x.contains(0)) return;
    const std::string style = svg::stroked(svg::ink, 1.6) + R"( stroke-dasharray="13 3 2 3")";
    const double x = view_({}).x;
    page_.axes += svg::Path().move({x, -6}).line({x, view_.size().y}).element(style);
    key_.entries.push_back({line_symbol(style), "axis of revolution"});
  }

  void add_legend() {
    std::set<int> materials;
    std::set<int> coils;
    for (const Region& region : drawing_.regions) {
      if (region.coil != no_coil) coils.insert(region.coil);
      if (region.coil == no_coil && colours_[region.material] != colours_[0]) materials.insert(region.material);
    }
    LegendSection of_materials{"Materials"};
    for (const int m : materials)
      of_materials.entries.push_back({swatch_symbol(colours_[m]), scene_.reader.materials()[m].name()});
    LegendSection of_coils{"Coils"};
    for (const int c : coils)
      of_coils.entries.push_back({swatch_symbol(coil_colour(c)), scene_.model.coils()[c].name()});
    page_.legend = {layers_.field ? LegendSection{} : of_materials, of_coils, key_};
  }

  const DrawingScene& scene_;
  Drawing drawing_;
  Layers layers_;
  View view_;
  std::vector<std::string_view> colours_;
  Page page_;
  LegendSection key_{"Key"};
};

}  // namespace

Box shown_box(const Drawing& drawing, std::span<const Probe> probes, bool with_field) {
  Box box = drawing.box;
  for (const Probe& probe : probes) {
    for (const Probe::Sample& sample : probe.samples) {
      if (drawing.box.contains(sample.at, 2 * drawing.radius())) box.include(sample.at);
    }
  }
  for (size_t axis = 0; axis < 2; ++axis) {
    Interval& range = axis == 0 ? box.x : box.y;
    for (const Wall& wall : drawing.walls.sides[axis]) {
      if (wall.exists() && range.contains(wall.at, 2 * drawing.radius())) range.include(wall.at);
    }
  }
  const bool starts_at_axis = drawing.axisymmetric && box.x.low > -drawing.tolerance();
  const double margin = (with_field ? 0.12 : 0.07) * box.half_diagonal();
  return {{starts_at_axis ? 0 : box.x.low - margin, box.x.high + margin}, {box.y.low - margin, box.y.high + margin}};
}

std::string drawing_picture(const DrawingScene& scene, const Layers& layers, const Heading& heading) {
  const PhaseTimer timer(Phase::output);
  return DrawingPainter(scene, layers, heading).run();
}

}  // namespace emnet
