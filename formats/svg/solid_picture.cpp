#include "formats/svg/solid_picture.hpp"

#include <fmt/core.h>

#include <map>

#include "base/core/profile.hpp"
#include "formats/svg/solid_panels.hpp"
#include "formats/svg/svg.hpp"

namespace emnet {
namespace {

constexpr double caption_height = 22;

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
  for (const auto& [colour, path] : paths)
    markup += path.element(svg::filled(colour) + R"( shape-rendering="crispEdges")");
  return markup;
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

}  // namespace

std::string solid_picture(const Model& model, const UsedMaterials& materials, SolidView& view, bool with_field,
                          const Heading& heading) {
  const PhaseTimer timer(Phase::output);
  const std::array panels{oblique_view_of(view), section_of(view, 2), section_of(view, 1), section_of(view, 0)};
  Page page{heading, {2.0 * SolidPanel::width, 2 * (SolidPanel::height + caption_height)}};

  std::array<std::vector<double>, 4> fields;
  std::vector<double> in_parts;
  for (size_t p = 0; p < panels.size() && with_field; ++p) {
    for (const SolidPanel::Pixel& pixel : panels[p].pixels) {
      fields[p].push_back(pixel.is_shown ? length(view.flux_density_at(pixel.at).value_or(Vector3{})) : 0);
      if (pixel.region != no_region || pixel.coil != no_coil) in_parts.push_back(fields[p].back());
    }
  }
  if (with_field) {
    // B has no limit at an edge of iron.
    std::ranges::sort(in_parts);
    page.scale = ColourScale::up_to(in_parts.empty() ? 0 : in_parts[in_parts.size() * 995 / 1000]);
  }

  const Drawing& plan = view.solid().plan;
  const std::vector<std::string_view> palette = material_colours(materials);
  const double step_in_depth = view.box().half_diagonal() / 15;
  for (size_t p = 0; p < panels.size(); ++p) {
    std::vector<std::string> colours(panels[p].pixels.size());
    for (size_t k = 0; k < colours.size(); ++k) {
      const SolidPanel::Pixel& pixel = panels[p].pixels[k];
      if (is_on_outline(panels[p], k, step_in_depth)) {
        colours[k] = svg::ink;
      } else if (page.scale && pixel.is_shown && (p > 0 || pixel.coil == no_coil)) {
        colours[k] = shaded(page.scale->colour(page.scale->band_of(fields[p][k])), (1 + pixel.light) / 2);
      } else if (pixel.coil != no_coil || pixel.region != no_region) {
        colours[k] =
            shaded(pixel.coil != no_coil ? coil_colour(pixel.coil) : palette[plan.regions[pixel.region].material],
                   pixel.light);
      }
    }
    const Point corner{p % 2 == 0 ? 0.0 : SolidPanel::width, p < 2 ? 0 : SolidPanel::height + caption_height};
    const Point under{SolidPanel::width / 2.0, SolidPanel::height + caption_height / 2};
    page.plot += svg::placed(p == 0 ? "view" : "section",
                             runs_of(colours) + svg::text(under, panels[p].caption, svg::Anchor::middle), corner);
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
