#include "formats/svg/svg.hpp"

#include <fmt/core.h>

#include <array>

#include "base/io/encoding.hpp"

namespace emnet::svg {
namespace {

/// The bytes of the text's first character, or 0 if it is not UTF-8 or XML 1.0 forbids it.
size_t character_size(std::string_view text) {
  return text.starts_with("\xEF\xBF\xBE") || text.starts_with("\xEF\xBF\xBF") ? 0 : utf8_character_size(text);
}

std::vector<std::string_view> characters(std::string_view text) {
  std::vector<std::string_view> found;
  while (!text.empty()) {
    const size_t size = character_size(text);
    const bool is_control = static_cast<unsigned char>(text[0]) < ' ' || text[0] == '\x7F';
    found.push_back(size == 0 ? "\uFFFD" : (is_control ? " " : text.substr(0, size)));
    text.remove_prefix(std::max<size_t>(size, 1));
  }
  return found;
}

std::string concatenated(std::span<const std::string_view> pieces) {
  std::string whole;
  for (const std::string_view piece : pieces) whole += piece;
  return whole;
}

}  // namespace

std::string escaped(std::string_view text) {
  std::vector<std::string_view> pieces = characters(text);
  for (std::string_view& piece : pieces) {
    if (piece == "&") piece = "&amp;";
    if (piece == "<") piece = "&lt;";
    if (piece == ">") piece = "&gt;";
    if (piece == "\"") piece = "&quot;";
  }
  return concatenated(pieces);
}

std::string shortened(std::string_view text, size_t most) {
  std::vector<std::string_view> pieces = characters(text);
  if (pieces.size() > most) {
    pieces.resize(most);
    pieces.back() = "\u2026";
  }
  return concatenated(pieces);
}

std::vector<std::string> wrapped(std::string_view text, size_t most) {
  const std::vector<std::string_view> pieces = characters(text);
  std::vector<std::string> lines;
  for (std::span rest(pieces); !rest.empty();) {
    size_t count = std::min(most, rest.size());
    while (count > 0 && count < rest.size() && rest[count - 1] != " ") --count;
    if (count == 0) count = most;
    lines.push_back(concatenated(rest.first(count)));
    rest = rest.subspan(count);
  }
  return lines;
}

double text_width(std::string_view text) {
  double ems = 0;
  for (const std::string_view character : characters(text)) ems += character.size() > 2 ? 1 : 0.6;
  return ems * font_size;
}

Point Path::in_steps(Point p) const { return {std::round(p.x * resolution_), std::round(p.y * resolution_)}; }

void Path::add_command(char letter) {
  const bool implied = letter == 'l' && (command_ == 'l' || command_ == 'm');
  if (!implied) data_ += letter;
  command_ = letter;
}

void Path::add_number(double steps) {
  std::string digits = fmt::format("{}", std::abs(steps) / resolution_);
  if (digits.starts_with("0.")) digits.erase(0, 1);
  if (steps < 0) {
    data_ += '-';
  } else if (data_.back() <= '9') {
    data_ += ' ';
  }
  data_ += digits;
}

void Path::add_offset(Point to) {
  const Point offset = in_steps(to) - pen_;
  add_number(offset.x);
  add_number(offset.y);
}

Path& Path::move(Point to) {
  add_command('m');
  add_offset(to);
  start_ = pen_ = in_steps(to);
  return *this;
}

Path& Path::line(Point to) {
  if (in_steps(to) == pen_) return *this;
  add_command('l');
  add_offset(to);
  pen_ = in_steps(to);
  return *this;
}

Path& Path::arc(Point to, double radius, bool clockwise) {
  add_command('a');
  add_number(std::round(radius * resolution_));
  add_number(std::round(radius * resolution_));
  data_ += clockwise ? " 0 0 1" : " 0 0 0";
  add_offset(to);
  pen_ = in_steps(to);
  return *this;
}

Path& Path::curve(Point first_control, Point second_control, Point to) {
  add_command('c');
  for (const Point p : {first_control, second_control, to}) add_offset(p);
  pen_ = in_steps(to);
  return *this;
}

Path& Path::close() {
  add_command('z');
  pen_ = start_;
  return *this;
}

Path& Path::polyline(std::span<const Point> points) {
  for (size_t k = 0; k < points.size(); ++k) k == 0 ? move(points[k]) : line(points[k]);
  return *this;
}

Path& Path::circle(Point centre, double radius) {
  const Point reach{radius, 0};
  return move(centre + reach).arc(centre - reach, radius, true).arc(centre + reach, radius, true).close();
}

Path& Path::rectangle(Point corner, Point size) {
  return move(corner).line(corner + Point{size.x, 0}).line(corner + size).line(corner + Point{0, size.y}).close();
}

std::string Path::element(std::string_view attributes, std::string_view tooltip) const {
  if (data_.empty()) return {};
  if (tooltip.empty()) return fmt::format("<path {} d=\"{}\"/>\n", attributes, data_);
  return fmt::format("<path {} d=\"{}\"><title>{}</title></path>\n", attributes, data_, escaped(tooltip));
}

std::string filled(std::string_view colour) { return fmt::format(R"(fill="{}")", colour); }

std::string stroked(std::string_view colour, double width) {
  return fmt::format(R"( stroke="{}" stroke-width="{:.3g}")", colour, width);
}

std::string text(Point at, std::string_view content, Anchor anchor, std::string_view attributes) {
  constexpr std::array anchors{"start", "middle", "end"};
  return fmt::format("<text x=\"{:.1f}\" y=\"{:.1f}\" text-anchor=\"{}\" {}>{}</text>\n", at.x, at.y + 0.35 * font_size,
                     anchors[static_cast<size_t>(anchor)], attributes.empty() ? filled(ink) : attributes,
                     escaped(content));
}

std::string label(Point at, std::string_view content) {
  const Point size{text_width(content) + 4, font_size + 3};
  return Path().rectangle(at - size / 2, size).element(filled("#fff") + R"( opacity=".85")") +
         text(at, content, Anchor::middle);
}

std::string group(std::string_view role, std::string_view content, std::string_view attributes) {
  if (content.empty()) return {};
  return fmt::format("<g class=\"{}\" {}>\n{}</g>\n", role, attributes, content);
}

std::string placed(std::string_view role, std::string_view content, Point at) {
  return group(role, content, fmt::format("transform=\"translate({:g} {:g})\"", at.x, at.y));
}

}  // namespace emnet::svg
