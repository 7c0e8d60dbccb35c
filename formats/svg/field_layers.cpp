#include "formats/svg/field_layers.hpp"

#include <map>
#include <set>

#include "networks/field/field_view.hpp"

namespace emnet {
namespace {

constexpr double longest_facet_side = 6;  // pixels

/// The same for a point that two cells have computed, but for a rare rounding that leaves two points in one place.
std::pair<long, long> key_of(Point pixel) {
  return {std::lround(4096 * pixel.x + 0.318), std::lround(4096 * pixel.y + 0.318)};
}

/// Of pairs of a value and its weight; 0 if all together weigh less.
double value_exceeded_by(double weight, std::vector<std::pair<double, double>> weighted) {
  std::ranges::sort(weighted, std::greater());
  for (const auto& [value, own_weight] : weighted) {
    weight -= own_weight;
    if (weight < 0) return value;
  }
  return 0;
}

class Sampler {
 public:
  Sampler(const FieldView& solution, const View& view, SampledField& field)
      : solution_(solution), drawing_(solution.drawing()), view_(view), field_(field) {
    for (const Material& material : drawing_.materials) knees_.push_back(material.curve ? material.curve->knee() : 0);
  }

  void run() {
    solution_.for_each_cell([&](const FieldCell& cell) { divide(cell, FieldCell::corners); });
    for (size_t k = 0; k < counts_.size(); ++k) {
      field_.b[k] /= counts_[k];
      field_.saturation[k] *= field_.b[k];
    }
  }

 private:
  /// Whether a side is halved depends on that side alone, so that neighbours agree.
  void divide(const FieldCell& cell, const std::array<FieldCell::Place, 3>& barycentric) {
    const std::array<Point, 3> corners{cell.position(barycentric[0]), cell.position(barycentric[1]),
                                       cell.position(barycentric[2])};
    const auto side = [&](int k) { return length(corners[(k + 1) % 3] - corners[k]); };
    Box box;
    int longest = 0;
    for (int k = 0; k < 3; ++k) {
      box.include(corners[k]);
      if (side(k) > side(longest)) longest = k;
    }
    if (!box.meets(view_.box(), cell.is_curved ? side(longest) / 2 : 0)) return;
    if (side(longest) * view_.scale() <= longest_facet_side) {
      field_.facets.triangles.push_back(
          {sample(cell, barycentric[0]), sample(cell, barycentric[1]), sample(cell, barycentric[2])});
      field_.regions.push_back(cell.region);
      return;
    }
    const FieldCell::Place middle = FieldCell::halfway(barycentric[longest], barycentric[(longest + 1) % 3]);
    divide(cell, {barycentric[longest], middle, barycentric[(longest + 2) % 3]});
    divide(cell, {middle, barycentric[(longest + 1) % 3], barycentric[(longest + 2) % 3]});
  }

  /// Where cells of one medium meet, their values of |B| are averaged.
  int sample(const FieldCell& cell, const FieldCell::Place& barycentric) {
    const Region& region = drawing_.region(cell.solved_region);
    const int medium = region.magnet ? -1 - cell.solved_region : (region.magnetic ? region.material : 0);
    const Point pixel = view_(cell.position(barycentric));
    const auto [place, is_new] = indices_.try_emplace({key_of(pixel), medium}, static_cast<int>(counts_.size()));
    const int index = place->second;
    if (is_new) {
      field_.facets.points.push_back(pixel);
      field_.flux.push_back(cell.flux(barycentric));
      field_.saturation.push_back(knees_[region.material] == 0 ? 0 : 1 / knees_[region.material]);
      field_.b.push_back(0);
      counts_.push_back(0);
      last_cells_.push_back(cell.solved_cell);
    }
    if (is_new || last_cells_[index] != cell.solved_cell) {
      last_cells_[index] = cell.solved_cell;
      field_.b[index] += length(cell.field(barycentric).b);
      ++counts_[index];
    }
    return index;
  }

  const FieldView& solution_;
  const Drawing& drawing_;
  const View& view_;
  SampledField& field_;
  std::map<std::pair<std::pair<long, long>, int>, int> indices_;
  std::vector<double> knees_;
  std::vector<int> counts_;
  std::vector<size_t> last_cells_;
};

/// As many as leave the colours visible between them along most of their length.
int line_count(const SampledField& field, double flux_range) {
  constexpr double least_spacing = 4;  // pixels
  constexpr double crowded_share = 0.25;
  std::vector<std::pair<double, double>> lengths_by_slope;
  double total = 0;
  for (const auto& [i, j, k] : field.facets.triangles) {
    const Point u = field.facets.points[j] - field.facets.points[i];
    const Point v = field.facets.points[k] - field.facets.points[i];
    if (cross(u, v) == 0) continue;
    const double slope_times_area = length((field.flux[j] - field.flux[i]) * v - (field.flux[k] - field.flux[i]) * u);
    lengths_by_slope.emplace_back(slope_times_area / std::abs(cross(u, v)), slope_times_area);
    total += slope_times_area;
  }
  const double slope = value_exceeded_by(crowded_share * total, std::move(lengths_by_slope));
  return 2 * static_cast<int>(std::clamp(flux_range / (slope * least_spacing) / 2, 5.0, 14.0));
}

Interval flux_range(const SampledField& field, const View& view) {
  const Box plot{{0, view.size().x}, {0, view.size().y}};
  Interval range;
  for (size_t k = 0; k < field.flux.size(); ++k) {
    if (plot.contains(field.facets.points[k], 1e-6)) range.include(field.flux[k]);
  }
  return range;
}

constexpr double loop_tolerance = 0.2;  // pixels

svg::Path closed_loops(const Contours& contours, double level) {
  svg::Path path(10);
  for (const Polyline& loop : contours.loops_above(level)) {
    const Polyline kept = simplified(loop, loop_tolerance);
    if (kept.size() > 3) path.polyline(std::span(kept).first(kept.size() - 1)).close();
  }
  return path;
}

}  // namespace

SampledField::SampledField(const FieldView& solution, const View& view) { Sampler(solution, view, *this).run(); }

ColourScale scale_for(const SampledField& field) {
  constexpr double area_above = 150;  // square pixels
  std::vector<std::pair<double, double>> areas_by_b;
  for (size_t t = 0; t < field.facets.triangles.size(); ++t) {
    const auto [i, j, k] = field.facets.triangles[t];
    areas_by_b.emplace_back((field.b[i] + field.b[j] + field.b[k]) / 3, field.facets.area_of(t));
  }
  return ColourScale::up_to(value_exceeded_by(area_above, std::move(areas_by_b)));
}

std::string field_bands(const SampledField& field, const ColourScale& scale, const View& view) {
  const Contours contours(field.facets, field.b);
  std::string markup = svg::Path().rectangle({}, view.size()).element(svg::filled(scale.colour(0)));
  for (int band = 1; band < scale.bands; ++band) {
    const svg::Path path = closed_loops(contours, band * scale.step);
    // The stroke closes the cracks that simplifying leaves between loops.
    markup += path.element(svg::filled(scale.colour(band)) + svg::stroked(scale.colour(band), 2 * loop_tolerance));
  }
  return markup;
}

svg::Path saturated_parts(const SampledField& field) {
  return closed_loops(Contours(field.facets, field.saturation), 1);
}

double flux_spacing_for(const SampledField& field, const View& view) {
  const double width = flux_range(field, view).width();
  return width > 0 ? width / line_count(field, width) : 0;
}

svg::Path flux_lines(const SampledField& field, const View& view, double spacing) {
  const Interval range = flux_range(field, view);
  const Contours contours(field.facets, field.flux);
  svg::Path path(10);
  const double first = std::ceil(range.low / spacing - 0.5) + 0.5;
  for (int k = 0; k <= range.width() / spacing && (first + k) * spacing < range.high; ++k) {
    for (const Polyline& line : contours.lines_at((first + k) * spacing)) path.polyline(simplified(line, 0.1));
  }
  return path;
}

svg::Path cell_sides(const FieldView& solution, const View& view) {
  svg::Path path(10);
  std::set<std::pair<long, long>> drawn;  // by their middles
  solution.for_each_cell([&](const FieldCell& cell) {
    Point pen{-1, -1};
    for (int k = 0; k < 3; ++k) {
      const FieldCell::Place& start = FieldCell::corners[k];
      const FieldCell::Place& end = FieldCell::corners[(k + 1) % 3];
      const std::array<Point, 3> points{cell.position(start), cell.position(FieldCell::halfway(start, end)),
                                        cell.position(end)};
      Box box;
      for (const Point p : points) box.include(p);
      if (!box.meets(view.box()) || !drawn.insert(key_of(view(points[1]))).second) continue;
      const Point a = view(points[0]);
      const Point b = view(points[2]);
      const Point bulge = view(points[1]) - (a + b) / 2;
      if (a != pen) path.move(a);
      // The side's parabola, as a cubic.
      length(bulge) < 0.05 ? path.line(b) : path.curve((2 * a + b + 4 * bulge) / 3, (a + 2 * b + 4 * bulge) / 3, b);
      pen = b;
    }
  });
  return path;
}

}  // namespace emnet
