#include "geometry/planar_graph.hpp"

#include <map>
#include <numeric>

namespace emnet {
namespace {

/// Points in upright strips, each sorted by height.
class PointSet {
 public:
  PointSet(double strip_width, double tolerance) : strip_width_(strip_width), tolerance_(tolerance) {}

  /// The number of the point that is already there, if there is one.
  int add(Point p) {
    int found = -1;
    for_each_in({{p.x, p.x}, {p.y, p.y}}, [&](int other) {
      if (found < 0 && length(points_[other] - p) <= tolerance_) found = other;
    });
    if (found >= 0) return found;
    sorted_.emplace(Key{strip_of(p.x), p.y}, points_.size());
    points_.push_back(p);
    return static_cast<int>(points_.size()) - 1;
  }

  /// Visits at least the points within the tolerance of the box.
  template <class Visit>
  void for_each_in(const Box& box, Visit visit) const {
    const long last_strip = strip_of(box.x.high + tolerance_);
    const double bottom = box.y.low - tolerance_;
    auto at = sorted_.lower_bound({strip_of(box.x.low - tolerance_), bottom});
    while (at != sorted_.end() && at->first.first <= last_strip) {
      const auto [strip, y] = at->first;
      if (box.y.contains(y, tolerance_)) {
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

void add_crossings(const std::vector<Curve>& curves, const std::vector<Box>& boxes, double tolerance,
                   PointSet& points) {
  std::vector<size_t> order(curves.size());
  std::iota(order.begin(), order.end(), 0);
  std::ranges::stable_sort(order, {}, [&](size_t k) { return boxes[k].x.low; });
  for (size_t i = 0; i < order.size(); ++i) {
    const Box& box = boxes[order[i]];
    for (size_t j = i + 1; j < order.size() && boxes[order[j]].x.low <= box.x.high + tolerance; ++j) {
      if (!box.meets(boxes[order[j]], tolerance)) continue;
      for (const Point p : crossings(curves[order[i]], curves[order[j]], tolerance)) points.add(p);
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
    points.for_each_in(boxes[k], [&](int vertex) {
      const Point p = graph.vertices[vertex];
      if (vertex == ends[k].first || vertex == ends[k].second || !boxes[k].contains(p, tolerance)) return;
      const double t = curve.parameter_of(p);
      if (t > 0 && t < 1 && length(p - curve.at(t)) <= 1.5 * tolerance) stops.emplace_back(t, vertex);
    });
    std::ranges::sort(stops);
    for (size_t s = 0; s + 1 < stops.size(); ++s) {
      add_piece(k, stops[s].second, stops[s + 1].second, curve.sweep * (stops[s + 1].first - stops[s].first));
    }
  }
  return graph;
}

}  // namespace emnet
