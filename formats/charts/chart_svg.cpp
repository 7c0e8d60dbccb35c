#include "formats/charts/chart_svg.hpp"

#include <fmt/core.h>

#include "base/core/profile.hpp"
#include "formats/svg/colours.hpp"
#include "formats/svg/contours.hpp"
#include "formats/svg/page.hpp"
#include "formats/svg/svg.hpp"
#include "formats/svg/symbols.hpp"

namespace emnet {
namespace {

constexpr Point plot_size{430, 230};
constexpr Point plot_corner{72, 30};
constexpr double legend_row = 18;
constexpr double panel_width = plot_corner.x + plot_size.x + 28;

/// From a value to its share of an axis, which ends on round numbers.
class Scale {
 public:
  Scale(const Chart& chart, double Point::*coordinate)
      : logarithmic_((coordinate == &Point::x ? chart.x : chart.y).logarithmic) {
    for (const Series& series : chart.series) {
      for (const Point p : series.points) {
        if (std::isfinite(place(p.*coordinate)) && !std::isnan(p.y)) range_.include(place(p.*coordinate));
      }
    }
    if (!(range_.width() >= 0) || !std::isfinite(range_.width())) range_ = {0, 1};
    const double size = std::max(std::abs(range_.low), std::abs(range_.high));
    // A constant is not blown up until its noise fills the plot.
    const double least_width = size < 1e-200 ? 1 : (coordinate == &Point::y ? 0.02 : 1e-9) * size;
    if (range_.width() < least_width) range_ = {range_.middle() - least_width / 2, range_.middle() + least_width / 2};
    step_ = std::max(round_step(range_.width() / 7), logarithmic_ ? 1.0 : 0.0);
    if (coordinate == &Point::x && !logarithmic_) return;
    range_ = {step_ * std::floor(range_.low / step_ + 0.02), step_ * std::ceil(range_.high / step_ - 0.02)};
    range_.high = std::max(range_.high, range_.low + step_);
  }

  double share(double value) const { return (place(value) - range_.low) / range_.width(); }

  std::vector<double> ticks() const {
    std::vector<double> values;
    const double first = std::ceil(range_.low / step_ - 1e-6);
    for (int k = 0; k < 12 && first + k <= range_.high / step_ + 1e-6; ++k) {
      values.push_back(logarithmic_ ? std::pow(10, (first + k) * step_) : (first + k) * step_ + 0.0);
    }
    return values;
  }

 private:
  double place(double value) const { return logarithmic_ ? std::log10(value) : value; }

  bool logarithmic_;
  Interval range_;
  double step_ = 1;
};

std::string style_of(const Chart& chart, size_t index) {
  const Series::Style style = chart.series[index].style;
  return svg::stroked(chart.colour_of(index), style == Series::Style::markers ? 1.3 : 1.8) +
         (style == Series::Style::dashed ? R"( stroke-dasharray="5 4")" : "");
}

class Panel {
 public:
  explicit Panel(const Chart& chart) : chart_(chart), x_(chart, &Point::x), y_(chart, &Point::y) {
    markup_ = svg::text({0, -16}, svg::shortened(chart.title, 60), svg::Anchor::start,
                        svg::filled(svg::ink) + R"( font-weight="bold")");
    add_axes();
    for (size_t k = 0; k < chart.series.size(); ++k) add_series(k);
    add_legend();
  }

  const std::string& markup() const { return markup_; }
  double height() const { return height_; }

 private:
  Point pixel(Point p) const { return {plot_size.x * x_.share(p.x), plot_size.y * (1 - y_.share(p.y))}; }

  void add_axes() {
    svg::Path grid;
    std::string labels;
    for (const double x : x_.ticks()) {
      const double at = plot_size.x * x_.share(x);
      grid.move({at, 0}).line({at, plot_size.y});
      labels += svg::text({at, plot_size.y + 13}, fmt::format("{:.8g}", x), svg::Anchor::middle);
    }
    for (const double y : y_.ticks()) {
      const double at = plot_size.y * (1 - y_.share(y));
      grid.move({0, at}).line({plot_size.x, at});
      labels += svg::text({-7, at}, fmt::format("{:.6g}", y), svg::Anchor::end);
    }
    labels += svg::text({plot_size.x / 2, plot_size.y + 32}, svg::shortened(chart_.x.label(), 60), svg::Anchor::middle);
    labels += svg::text({-plot_size.y / 2, -60}, svg::shortened(chart_.y.label(), 36), svg::Anchor::middle,
                        svg::filled(svg::ink) + " transform=\"rotate(-90)\"");
    markup_ +=
        svg::group("axes", grid.element(svg::stroked("#e3e6ea", 1)) +
                               svg::Path().rectangle({}, plot_size).element(svg::stroked("#7d8692", 1)) + labels);
  }

  void add_series(size_t index) {
    const Series& series = chart_.series[index];
    svg::Path path(10);
    Polyline run;
    const auto end_run = [&] {
      run.size() == 1 ? path.circle(run[0], series.style == Series::Style::markers ? 3.2 : 1)
                      : path.polyline(simplified(run, 0.1));
      run.clear();
    };
    for (const Point p : series.points) {
      const Point at = pixel(p);
      if (std::isfinite(at.x + at.y)) run.push_back(at);
      if (!std::isfinite(at.x + at.y) || series.style == Series::Style::markers) end_run();
    }
    end_run();
    markup_ += svg::group("series", path.element(style_of(chart_, index), series.name));
  }

  void add_legend() {
    Point at{0, plot_size.y + 54};
    for (size_t k = 0; k < chart_.series.size(); ++k) {
      const Series& series = chart_.series[k];
      if (series.name.empty()) continue;
      const std::string name = svg::shortened(series.name, 50);
      const double width = 40 + svg::text_width(name);
      if (at.x > 0 && at.x + width > plot_size.x + 20) at = {0, at.y + legend_row};
      const std::string style = style_of(chart_, k);
      const std::string symbol =
          series.style == Series::Style::markers ? svg::Path().circle({}, 3.2).element(style) : line_symbol(style);
      markup_ += svg::placed("symbol", symbol, at + Point{12, 0}) + svg::text(at + Point{29, 0}, name);
      at.x += width;
    }
    height_ = plot_corner.y + at.y + (at.x > 0 ? legend_row : 0);
  }

  const Chart& chart_;
  Scale x_, y_;
  std::string markup_;
  double height_ = 0;
};

}  // namespace

std::string charts_as_svg(const std::string& title, const std::vector<Chart>& charts) {
  const PhaseTimer timer(Phase::output);
  const size_t columns = charts.size() > 1 ? 2 : 1;
  Page page{{title, charts.empty() ? "There is nothing to plot." : ""},
            {panel_width * static_cast<double>(columns), 0}};
  double top = 0;
  for (size_t k = 0; k < charts.size(); ++k) {
    if (k % columns == 0) top = page.plot_size.y;
    const Panel panel(charts[k]);
    page.plot +=
        svg::placed("chart", panel.markup(), plot_corner + Point{panel_width * static_cast<double>(k % columns), top});
    page.plot_size.y = std::max(page.plot_size.y, top + panel.height());
  }
  return page.svg();
}

}  // namespace emnet
