#include "formats/svg/solid_picture.hpp"

#include <fmt/core.h>

#include <map>

#include "base/core/profile.hpp"
#include "formats/svg/solid_panels.hpp"
#include "formats/svg/svg.hpp"

namespace emnet {
namespace {

constexpr double caption_height = 22;
constexpr std::string_view ink_on_field = "#a8a4b4";  // a dark line would vanish where |B| is low

/// Of "#rrggbb", in steps, so that neighbours share a colour.
std::string shaded(std::string_view colour, double light) {
  std::string result = "#";
  for (size_t at = 1; at < 7; at += 2)
    result += fmt::format("{:02x}", std::lround(std::stoi(std::string(colour.substr(at, 2)), nullptr, 16) *
                                                std::round(16 * std::min(light, 1.0)) / 16));
  return result;
}

/// One path for each colour, of runs of pixels. An empty colour is left out.
std::string runs_of(const std::vector<std::string>& colours) {
  std::map<std::string_view, svg::Path> paths;
  for (int line_number = 0; line_number < SolidPanel::height; ++line_number) {
    const std::string* line = &colours[static_cast<size_t>(line_number) * SolidPanel::width];
    for (int first = 0, end = 0; first < SolidPanel::width; first = end) {
      while (end < SolidPanel::width && line[end] == line[first]) ++end;
      if (!line[first].empty())
        paths.try_emplace(line[first], 1)
            .first->second.rectangle({1.0 * first, 1.0 * line_number}, {1.0 * (end - first), 1});
    }
  }
  std::string markup;
  std::string outlines;  // not crisp, or a picture that is scaled down would lose some
  for (const auto& [colour, path] : paths) {
    const bool is_outline = colour == svg::ink || colour == ink_on_field;
    (is_outline ? outlines : markup) +=
        path.element(svg::filled(colour) + (is_outline ? "" : R"( shape-rendering="crispEdges")"));
  }
  return markup + outlines;
}

/// Whether another part, or a face well behind, begins to the right or below.
bool is_on_outline(const SolidPanel& panel, size_t index, double step_in_depth) {
  const SolidPanel::Pixel& own = panel.pixels[index];
  return std::ranges::any_of(std::array{index + 1, index + SolidPanel::width}, [&](size_t next) {
    if (next >= panel.pixels.size()) return false;
    const SolidPanel::Pixel& other = panel.pixels[next];
    return other.region != own.region || other.coil != own.coil || std::abs(other.depth - own.depth) > step_in_depth;
  });
}

bool is_in_part(const SolidPanel::Pixel& pixel) { return pixel.region != no_region || pixel.coil != no_coil; }

/// |B| at each pixel. Those that show a part are added to `in_parts`.
std::vector<float> field_on(const SolidPanel& panel, SolidView& view, std::vector<float>& in_parts) {
  std::vector<float> field;
  field.reserve(panel.pixels.size());
  for (const SolidPanel::Pixel& pixel : panel.pixels) {
    field.push_back(pixel.is_shown ? static_cast<float>(length(view.flux_density_at(pixel.at).value_or(Vector3{})))
                                   : 0);
    if (is_in_part(pixel)) in_parts.push_back(field.back());
  }
  return field;
}

/// Not the largest, because B has no limit at an edge of iron.
double high_among(std::vector<float> values) {
  std::ranges::sort(values);
  return values.empty() ? 0 : values[values.size() * 995 / 1000];
}

std::string placed_panel(std::string_view role, const std::vector<std::string>& colours, const std::string& caption,
                         Point corner) {
  const Point under{SolidPanel::width / 2.0, SolidPanel::height + caption_height / 2};
  return svg::placed(role, runs_of(colours) + svg::text(under, caption, svg::Anchor::middle), corner);
}

}  // namespace

FieldSections::FieldSections(SolidView& view) {
  std::vector<float> in_parts;
  for (const size_t axis : {2, 1, 0}) {
    const SolidPanel panel = section_of(view, axis);
    Section& section = sections_.emplace_back(Section{panel.caption, field_on(panel, view, in_parts), {}});
    for (size_t k = 0; k < panel.pixels.size(); ++k) section.is_outline.push_back(is_on_outline(panel, k, 0));
  }
  high_b_ = high_among(std::move(in_parts));
}

std::string FieldSections::svg(const ColourScale& scale) const {
  constexpr double pitch = SolidPanel::width + 6;
  Page page{.plot_size = {3 * pitch, SolidPanel::height + caption_height}, .scale = scale};
  std::vector<std::string> bands;
  bands.reserve(scale.bands);
  for (int band = 0; band < scale.bands; ++band) bands.push_back(scale.colour(band));
  Point corner;
  for (const Section& section : sections_) {
    std::vector<std::string> colours(section.b.size());
    for (size_t k = 0; k < colours.size(); ++k)
      colours[k] = section.is_outline[k] ? ink_on_field : bands[scale.band_of(section.b[k])];
    page.plot += placed_panel("section", colours, section.caption, corner);
    corner.x += pitch;
  }
  return page.svg();
}

std::string solid_picture(const Model& model, const UsedMaterials& materials, SolidView& view, bool with_field,
                          const Heading& heading) {
  const PhaseTimer timer(Phase::output);
  const std::array panels{oblique_view_of(view), section_of(view, 2), section_of(view, 1), section_of(view, 0)};
  Page page{heading, {2.0 * SolidPanel::width, 2 * (SolidPanel::height + caption_height)}};

  std::array<std::vector<float>, 4> fields;
  std::vector<float> in_parts;
  for (size_t p = 0; p < panels.size() && with_field; ++p) fields[p] = field_on(panels[p], view, in_parts);
  if (with_field) page.scale = ColourScale::up_to(high_among(std::move(in_parts)));

  const Drawing& plan = view.solid().plan;
  const std::vector<std::string_view> palette = material_colours(materials);
  const double step_in_depth = view.box().half_diagonal() / 15;
  for (size_t p = 0; p < panels.size(); ++p) {
    std::vector<std::string> colours(panels[p].pixels.size());
    for (size_t k = 0; k < colours.size(); ++k) {
      const SolidPanel::Pixel& pixel = panels[p].pixels[k];
      if (is_on_outline(panels[p], k, step_in_depth)) {
        colours[k] = with_field ? ink_on_field : svg::ink;
      } else if (page.scale && pixel.is_shown && (p > 0 || pixel.coil == no_coil)) {
        colours[k] = shaded(page.scale->colour(page.scale->band_of(fields[p][k])), (1 + pixel.light) / 2);
      } else if (is_in_part(pixel)) {
        colours[k] =
            shaded(pixel.coil != no_coil ? coil_colour(pixel.coil) : palette[plan.regions[pixel.region].material],
                   pixel.light);
      }
    }
    const Point corner{p % 2 == 0 ? 0.0 : SolidPanel::width, p < 2 ? 0 : SolidPanel::height + caption_height};
    page.plot += placed_panel(p == 0 ? "view" : "section", colours, panels[p].caption, corner);
  }

  const auto swatch = [](std::string_view colour) {
    return svg::Path().rectangle({-10, -6}, {20, 12}).element(svg::filled(colour));
  };
  LegendSection of_materials{"Materials", {}};
  for (size_t m = 1; m < materials.size() && !with_field; ++m)
    of_materials.entries.push_back({swatch(palette[m]), materials[m].name()});
  LegendSection of_coils{"Coils", {}};
  for (size_t c = 0; c < model.coils().size(); ++c)
    of_coils.entries.push_back({swatch(coil_colour(c)), model.coils()[c].name()});
  for (const LegendSection& section : {of_materials, of_coils}) {
    if (!section.entries.empty()) page.legend.push_back(section);
  }
  return page.svg();
}

}  // namespace emnet
