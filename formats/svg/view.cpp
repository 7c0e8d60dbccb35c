#include "formats/svg/view.hpp"

#include <fmt/core.h>

#include "formats/svg/colours.hpp"

namespace emnet {
namespace {

std::vector<double> multiples_within(const Interval& range, double step) {
  std::vector<double> values;
  const double first = std::ceil(range.low / step);
  for (int k = 0; k <= range.width() / step && (first + k) * step <= range.high; ++k)
    values.push_back((first + k) * step);
  return values;
}

}  // namespace

View::View(const Box& shown, Point largest_plot)
    : box_(shown), scale_(std::min(largest_plot.x / shown.x.width(), largest_plot.y / shown.y.width())) {}

svg::Path View::path(std::span<const Curve> curves) const {
  const auto meet = [&](Point a, Point b) { return scale_ * length(a - b) < 0.005; };
  svg::Path path;
  for (size_t k = 0; k < curves.size(); ++k) {
    const Curve& curve = curves[k];
    if (k == 0 || !meet(curve.a, curves[k - 1].b)) path.move((*this)(curve.a));
    if (!curve.is_arc()) path.line((*this)(curve.b));
    // Near half a turn, the rounding of its ends would move an arc's centre far.
    const int pieces = static_cast<int>(std::ceil(std::abs(curve.sweep) / 1.6));
    for (int piece = 1; piece <= pieces; ++piece)
      path.arc((*this)(curve.at(1.0 * piece / pieces)), scale_ * curve.radius(), curve.sweep < 0);
  }
  return path;
}

svg::Path View::shape(const Outline& outline) const {
  // An outline's curves stand in no order, so each is followed by the one that starts nearest to its end.
  std::vector<Curve> curves = outline.curves();
  for (auto last = curves.begin(); curves.end() - last > 1; ++last) {
    const auto gap = [&](const Curve& next) { return squared(next.a - last->b); };
    if (gap(last[1]) > 0) std::iter_swap(last + 1, std::ranges::min_element(last + 1, curves.end(), {}, gap));
  }
  return path(curves);
}

std::string View::axes(std::string_view x_title, std::string_view y_title, double metres_per_unit) const {
  constexpr double least_spacing = 50;  // pixels
  const double step = round_step(least_spacing / scale_ / metres_per_unit) * metres_per_unit;
  const auto number = [&](double metres) { return fmt::format("{:.8g}", metres / metres_per_unit + 0.0); };
  svg::Path lines;
  lines.rectangle({}, size());
  std::string texts;
  for (const double x : multiples_within(box_.x, step)) {
    const Point at = (*this)({x, box_.y.low});
    lines.move(at).line(at + Point{0, 5});
    texts += svg::text(at + Point{0, 15}, number(x), svg::Anchor::middle);
  }
  for (const double y : multiples_within(box_.y, step)) {
    const Point at = (*this)({box_.x.low, y});
    lines.move(at).line(at - Point{5, 0});
    texts += svg::text(at - Point{8, 0}, number(y), svg::Anchor::end);
  }
  texts += svg::text({size().x / 2, size().y + 35}, x_title, svg::Anchor::middle);
  texts += svg::text({-size().y / 2, -54}, y_title, svg::Anchor::middle,
                     svg::filled(svg::ink) + " transform=\"rotate(-90)\"");
  return lines.element(svg::stroked("#7d8692", 1)) + texts;
}

}  // namespace emnet
