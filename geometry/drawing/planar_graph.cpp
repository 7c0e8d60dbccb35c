#include "geometry/drawing/planar_graph.hpp"

#include <map>
#include <numeric>

namespace emnet {
namespace {

/// In tolerances: a curve is led through every vertex that is as near to it as this.
constexpr double catch_distance = 1.5;

/// Points in upright strips, each sorted by height.
class PointSet {
 public:
  PointSet(double strip_width, double tolerance) : strip_width_(strip_width), tolerance_(tolerance) {}

  /// The number of the point that is already there, if there is one.
  int add(Point p) {
    int found = -1;
    for_each_in({{p.x, p.x}, {p.y, p.y}}, tolerance_, [&](int other) {
      if (found < 0 && length(points_[other] - p) <= tolerance_) found = other;
    });
    if (found >= 0) return found;
    sorted_.emplace(Key{strip_of(p.x), p.y}, points_.size());
    points_.push_back(p);
    return static_cast<int>(points_.size()) - 1;
  }

  /// Visits at least the points within `margin` of the box.
  template <class Visit>
  void for_each_in(const Box& box, double margin, Visit visit) const {
    const long last_strip = strip_of(box.x.high + margin);
    const double bottom = box.y.low - margin;
    auto at = sorted_.lower_bound({strip_of(box.x.low - margin), bottom});
    while (at != sorted_.end() && at->first.first <= last_strip) {
      const auto [strip, y] = at->first;
      if (box.y.contains(y, margin)) {
        visit(at++->second);
      } else {
        at = sorted_.lower_bound({y < bottom ? strip : strip + 1, bottom});
      }
    }
  }

  const std::vector<Point>& points() const { return points_; }

 private:
  using Key = std::pair<long, double>;

  long strip_of(double x) const { return std::lround(x / strip_width_); }

  double strip_width_, tolerance_;
  std::vector<Point> points_;
  std::multimap<Key, int> sorted_;
};

/// A vertex near `p` that both curves are led through stands for their crossing. A second one would make an edge so
/// short that it could point any way.
void add_crossing(Point p, const Curve& first, const Curve& second, double tolerance, PointSet& points) {
  bool is_there = false;
  points.for_each_in({{p.x, p.x}, {p.y, p.y}}, 2 * catch_distance * tolerance, [&](int vertex) {
    const Point q = points.points()[vertex];
    const double apart = length(q - p);
    is_there = is_there || apart <= tolerance ||
               (apart <= 2 * catch_distance * tolerance &&
                std::max(first.distance_to(q), second.distance_to(q)) < catch_distance * tolerance);
  });
  if (!is_there) points.add(p);
}

void add_crossings(const std::vector<Curve>& curves, const std::vector<Box>& boxes, double tolerance,
                   PointSet& points) {
  std::vector<size_t> order(curves.size());
  std::iota(order.begin(), order.end(), 0);
  std::ranges::stable_sort(order, {}, [&](size_t k) { return boxes[k].x.low; });
  for (size_t i = 0; i < order.size(); ++i) {
    const Box& box = boxes[order[i]];
    for (size_t j = i + 1; j < order.size() && boxes[order[j]].x.low <= box.x.high + tolerance; ++j) {
      if (!box.meets(boxes[order[j]], tolerance)) continue;
      const Curve& first = curves[order[i]];
      const Curve& second = curves[order[j]];
      for (const Point p : crossings(first, second, tolerance)) add_crossing(p, first, second, tolerance, points);
    }
  }
}

}  // namespace

PlanarGraph make_planar_graph(const std::vector<Curve>& curves, double tolerance) {
  PointSet points(2e4 * tolerance, tolerance);
  std::vector<Box> boxes;
  std::vector<std::pair<int, int>> ends;
  for (const Curve& curve : curves) {
    boxes.push_back(curve.box());
    const int first = points.add(curve.a);
    ends.emplace_back(first, points.add(curve.b));
  }
  add_crossings(curves, boxes, tolerance, points);

  PlanarGraph graph{points.points(), {}};
  std::multimap<std::pair<int, int>, size_t> edges_between;
  const auto add_piece = [&](int source, int from, int to, double sweep) {
    const Curve piece = Curve::arc_between(graph.vertices[from], graph.vertices[to], sweep);
    for (auto [at, end] = edges_between.equal_range(std::minmax(from, to)); at != end; ++at) {
      PlanarGraph::Edge& twin = graph.edges[at->second];
      if (length(twin.curve.at(0.5) - piece.at(0.5)) > 2 * tolerance) continue;
      return twin.sources.push_back({source, twin.from != from});
    }
    edges_between.emplace(std::minmax(from, to), graph.edges.size());
    graph.edges.push_back({from, to, piece, {{source, false}}});
  };

  std::vector<std::pair<double, int>> stops;
  for (int k = 0; k < std::ssize(curves); ++k) {
    const Curve& curve = curves[k];
    if (ends[k].first == ends[k].second) continue;
    stops = {{0, ends[k].first}, {1, ends[k].second}};
    points.for_each_in(boxes[k], 2 * tolerance, [&](int vertex) {
      const Point p = graph.vertices[vertex];
      if (vertex == ends[k].first || vertex == ends[k].second || !boxes[k].contains(p, 2 * tolerance)) return;
      const double t = curve.parameter_of(p);
      if (t > 0 && t < 1 && length(p - curve.at(t)) <= catch_distance * tolerance) stops.emplace_back(t, vertex);
    });
    std::ranges::sort(stops);
    for (size_t s = 0; s + 1 < stops.size(); ++s) {
      add_piece(k, stops[s].second, stops[s + 1].second, curve.sweep * (stops[s + 1].first - stops[s].first));
    }
  }
  return graph;
}

}  // namespace emnet
