#pragma once

#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "geometry/drawing/point.hpp"

// The pieces of an SVG file, in pixels with y downwards. None has an id or a style sheet, so that several pictures can
// stand in one HTML page.
namespace emnet::svg {

inline constexpr std::string_view ink = "#22262b";
inline constexpr double font_size = 12;

/// Any bytes as XML character data. Control characters become blanks, and what is not UTF-8 becomes U+FFFD.
std::string escaped(std::string_view text);

/// At most `most` characters, the last being an ellipsis if some are cut.
std::string shortened(std::string_view text, size_t most);

/// Lines of at most `most` characters, broken at blanks where there are any.
std::vector<std::string> wrapped(std::string_view text, size_t most);

/// An estimate, since the viewer picks the font.
double text_width(std::string_view text);

/// Path data in relative steps, whose rounding does not add up.
class Path {
 public:
  explicit Path(int steps_per_pixel = 100) : resolution_(steps_per_pixel) {}

  Path& move(Point to);
  Path& line(Point to);
  Path& arc(Point to, double radius, bool clockwise);  // of at most half a turn
  Path& curve(Point first_control, Point second_control, Point to);
  Path& close();
  Path& polyline(std::span<const Point> points);
  Path& circle(Point centre, double radius);
  Path& rectangle(Point corner, Point size);

  /// Nothing if the path is empty. `attributes` is markup; `tooltip` is any text.
  std::string element(std::string_view attributes, std::string_view tooltip = {}) const;

 private:
  Point in_steps(Point p) const;
  void add_command(char letter);
  void add_number(double steps);
  void add_offset(Point to);

  double resolution_;
  std::string data_;
  Point pen_, start_;  // in steps
  char command_ = 0;
};

std::string filled(std::string_view colour);
std::string stroked(std::string_view colour, double width);

enum class Anchor { start, middle, end };

/// One line of any text, whose middle height is at `at`.
std::string text(Point at, std::string_view content, Anchor anchor = Anchor::start, std::string_view attributes = {});

/// Centred text on a white ground, to be read over anything.
std::string label(Point at, std::string_view content);

/// `role` becomes the class, by which a page or a test can find the group.
std::string group(std::string_view role, std::string_view content, std::string_view attributes = {});

/// A group whose origin is at `at`.
std::string placed(std::string_view role, std::string_view content, Point at);

}  // namespace emnet::svg
