#include "formats/svg/page.hpp"

#include <fmt/core.h>

#include "formats/svg/svg.hpp"

namespace emnet {
namespace {

constexpr double margin = 20;
constexpr double row_height = 20;
constexpr std::string_view bold = R"(fill="#22262b" font-weight="bold")";

/// Markup that grows downwards from its origin.
struct Block {
  std::string markup;
  double width = 0;
  double height = 0;

  void add_line(double indent, const std::string& text, std::string_view attributes = {}) {
    markup += svg::text({indent, height + row_height / 2}, text, svg::Anchor::start, attributes);
    width = std::max(width, indent + svg::text_width(text));
    height += row_height;
  }
};

void add_colour_bar(const ColourScale& scale, Block& block) {
  constexpr Point size{18, 200};
  block.add_line(0, "|B| (T)", bold);
  const double bottom = block.height + 8 + size.y;
  const double band_height = size.y / scale.bands;
  for (int band = 0; band < scale.bands; ++band) {
    const Point corner{0, bottom - size.y};
    block.markup +=
        svg::Path().rectangle(corner, {size.x, size.y - band * band_height}).element(svg::filled(scale.colour(band)));
  }
  // A step of 2 has round multiples at every fifth band, and one of 5 at every second.
  int stride = 1;
  for (const int candidate : {10, 5, 4, 2}) {
    const double tick = candidate * scale.step;
    if (scale.bands > 8 * stride || (scale.bands <= 8 * candidate && round_step(0.999 * tick) < 1.001 * tick))
      stride = candidate;
  }
  for (int band = 0; band <= scale.bands; band += stride) {
    const Point at{size.x, bottom - band * band_height};
    block.markup += svg::Path().move(at).line(at + Point{4, 0}).element(svg::stroked(svg::ink, 1));
    block.markup += svg::text(at + Point{8, 0}, fmt::format("{:g}", band * scale.step));
  }
  block.width = std::max(block.width, 80.0);
  block.height = bottom + row_height;
}

void add_section(const LegendSection& section, Block& block) {
  constexpr size_t most_entries = 20;
  constexpr size_t longest_text = 32;
  if (section.entries.empty()) return;
  block.add_line(0, section.title, bold);
  for (size_t k = 0; k < std::min(section.entries.size(), most_entries); ++k) {
    block.markup += svg::placed("symbol", section.entries[k].symbol, {12, block.height + row_height / 2});
    block.add_line(32, svg::shortened(section.entries[k].text, longest_text));
  }
  if (section.entries.size() > most_entries)
    block.add_line(32, fmt::format("and {} more", section.entries.size() - most_entries));
  block.height += row_height / 2;
}

Block heading_block(const Heading& heading, double width) {
  const auto columns = static_cast<size_t>(width / svg::text_width("x"));
  Block block;
  if (heading.title.empty()) return block;
  block.add_line(0, svg::shortened(heading.title, columns * 2 / 3), std::string(bold) + R"( font-size="17")");
  for (const std::string& line : svg::wrapped(heading.subtitle, columns))
    block.add_line(0, line, svg::filled("#5b6470"));
  if (heading.error.empty()) return block;
  constexpr size_t longest_error = 1000;
  const std::string cause = svg::shortened(heading.error.substr(0, heading.error.find("\n    ")), longest_error);
  for (const std::string& line : svg::wrapped("error: " + cause, columns))
    block.add_line(0, line, svg::filled(error_colour));
  return block;
}

}  // namespace

std::string Page::svg() const {
  Block side;
  if (scale) add_colour_bar(*scale, side);
  for (const LegendSection& section : legend) add_section(section, side);

  const Point for_axes = axes.empty() ? Point{} : Point{52, 40};
  const double left = margin + for_axes.x;
  const double width = std::ceil(std::max(480.0, left + plot_size.x + side.width + 2.5 * margin));
  const Block top = heading_block(heading, width - left - margin);
  const Point corner{left, top.height + 1.25 * margin};
  const double height = std::ceil(corner.y + std::max(plot_size.y + for_axes.y, side.height) + margin);

  return fmt::format(
      "<svg xmlns=\"http://www.w3.org/2000/svg\" width=\"{0}\" height=\"{1}\" viewBox=\"0 0 {0} {1}\" fill=\"none\" "
      "font-family=\"Helvetica, Arial, sans-serif\" font-size=\"{2}\" stroke-linejoin=\"round\">\n"
      "<title>{3}</title>\n<rect width=\"{0}\" height=\"{1}\" fill=\"#fff\"/>\n{4}"
      "<svg x=\"{5}\" y=\"{6}\" width=\"{7:g}\" height=\"{8:g}\">\n{9}</svg>\n{10}{11}</svg>\n",
      width, height, svg::font_size, svg::escaped(heading.title),
      svg::placed("heading", top.markup, {left, 0.75 * margin}), corner.x, corner.y, plot_size.x, plot_size.y, plot,
      svg::placed("axes", axes, corner),
      svg::placed("legend", side.markup, corner + Point{plot_size.x + 1.5 * margin, -4}));
}

}  // namespace emnet
