#include "formats/getdp/mesh_sizes.hpp"

#include <map>
#include <span>

namespace emnet {
namespace {

constexpr double largest_size = 0.07;  // within the drawing, in its radii
constexpr double corner_size = 0.06;   // in distances to the next border of iron or magnet
constexpr double gap_size = 1.5;       // in distances to the next outline
constexpr double arc_size = 0.35;      // in the arc's radii
constexpr double growth = 0.3;         // for each unit of distance from a corner, or into a face
constexpr double far_growth = 0.12;    // and from the drawing, along the axis and the far boundary
constexpr double most_growth = 0.8;    // within a face; much faster, and flat triangles span open space
constexpr double least_bend = 10 * degree;

class SizeRules {
 public:
  SizeRules(const Drawing& drawing, const Painting& painting, double factor)
      : drawing_(drawing), edges_(painting.edges), factor_(factor) {
    std::vector<std::vector<Curve>> leaving(painting.vertices.size());
    for (const Painting::Edge& edge : edges_) {
      boxes_.push_back(edge.curve.box());
      if (!is_magnetic(edge)) continue;
      leaving[edge.from].push_back(edge.curve);
      leaving[edge.to].push_back(edge.curve.reversed());
    }
    for (int vertex = 0; vertex < std::ssize(leaving); ++vertex) {
      const std::vector<Curve>& fan = leaving[vertex];
      if (fan.empty()) continue;
      if (fan.size() == 2 && std::abs(angle_between(fan[0].heading(0), -fan[1].heading(0))) < least_bend) continue;
      const Point at = painting.vertices[vertex];
      const double room = distance_to_nearest(
          at, [&](const Painting::Edge& edge) { return is_magnetic(edge) && !ends_at(edge, vertex); });
      corners_.push_back({at, corner_size * std::min(room, drawing.radius())});
    }
  }

  double size_at(const Painting::Edge& edge, double t) const {
    const Point p = edge.curve.at(t);
    const double radius = drawing_.radius();
    double size = largest_size * radius + far_growth * std::max(0.0, length(p - drawing_.box.centre()) - radius);
    for (const Corner& corner : corners_) size = std::min(size, corner.size + growth * length(p - corner.at));
    const double gap = distance_to_nearest(
        p, [&](const Painting::Edge& other) { return !ends_at(other, edge.from) && !ends_at(other, edge.to); });
    size = std::min(size, gap_size * gap);
    if (!edge.curve.is_arc()) return factor_ * size;
    // At any factor, a curved side bulges by at most an eighth of the gap, lest it turn a triangle inside out.
    const double bend = edge.curve.radius();
    return std::min({factor_ * size, factor_ * arc_size * bend, std::sqrt(bend * gap)});
  }

 private:
  struct Corner {
    Point at;
    double size;
  };

  static bool ends_at(const Painting::Edge& edge, int vertex) { return edge.from == vertex || edge.to == vertex; }

  /// Iron or a magnet on the axis has no border there.
  bool is_magnetic(const Painting::Edge& edge) const {
    return edge.guide == Painting::no_guide &&
           (drawing_.region(edge.left).magnetic || drawing_.region(edge.right).magnetic);
  }

  template <typename Filter>
  double distance_to_nearest(Point p, const Filter& counts) const {
    double nearest = std::numeric_limits<double>::infinity();
    for (size_t k = 0; k < edges_.size(); ++k) {
      if (boxes_[k].contains(p, nearest) && counts(edges_[k]))
        nearest = std::min(nearest, edges_[k].curve.distance_to(p));
    }
    return std::max(nearest, drawing_.tolerance());
  }

  const Drawing& drawing_;
  const std::vector<Painting::Edge>& edges_;
  double factor_;
  std::vector<Box> boxes_;
  std::vector<Corner> corners_;
};

/// Appends the samples after the first that are needed to interpolate the others.
void append_needed(std::span<const SizeMark> samples, const Curve& curve, std::vector<SizeMark>& marks) {
  const SizeMark first = samples.front();
  const SizeMark last = samples.back();
  double worst = 1.25;  // the ratio of sizes that is let pass
  size_t split = 0;
  for (size_t k = 2; k + 2 < samples.size(); ++k) {
    const double ratio =
        std::lerp(first.size, last.size, (samples[k].t - first.t) / (last.t - first.t)) / samples[k].size;
    if (std::max(ratio, 1 / ratio) <= worst) continue;
    worst = std::max(ratio, 1 / ratio);
    split = k;
  }
  if (split == 0 && std::abs(curve.sweep) * (last.t - first.t) > pi / 2) split = samples.size() / 2;
  if (split == 0) {
    marks.push_back(last);
    return;
  }
  append_needed(samples.first(split + 1), curve, marks);
  append_needed(samples.subspan(split), curve, marks);
}

}  // namespace

std::vector<std::vector<SizeMark>> mesh_sizes(const Drawing& drawing, const Painting& painting, double factor) {
  constexpr size_t most_samples = 1'000'000;
  const SizeRules rules(drawing, painting, factor);
  std::vector<std::vector<SizeMark>> marks;
  size_t sample_count = 0;
  for (const Painting::Edge& edge : painting.edges) {
    std::vector<SizeMark> samples;
    const double longest_step = edge.curve.is_arc() ? pi / 8 / std::abs(edge.curve.sweep) : 1;
    for (double t = 0; t < 1;) {
      samples.push_back({t, rules.size_at(edge, t)});
      t += std::min(longest_step, samples.back().size / std::max(factor, 1.0) / 2 / edge.curve.length());
      if (++sample_count > most_samples) {
        throw InputError(drawing.where, "the finite element mesh would be too large; raise --mesh-size");
      }
    }
    samples.push_back({1, rules.size_at(edge, 1)});
    append_needed(samples, edge.curve, marks.emplace_back(1, samples.front()));
  }
  return marks;
}

std::vector<SizeBound> size_bounds(const Drawing& drawing, const Painting& painting,
                                   const std::vector<std::vector<SizeMark>>& marks, double factor) {
  constexpr double classes_per_octave = 3;  // the mesher searches each class of sizes for its nearest place
  std::map<double, std::vector<Point>> places_by_size;
  for (size_t k = 0; k < marks.size(); ++k) {
    const Curve& curve = painting.edges[k].curve;
    const auto add_place = [&](double t, double size) {
      const double size_class = std::exp2(std::ceil(classes_per_octave * std::log2(size)) / classes_per_octave);
      places_by_size[size_class].push_back(curve.at(t));
    };
    for (size_t m = 1; m < marks[k].size(); ++m) {
      const SizeMark first = marks[k][m - 1];
      const SizeMark last = marks[k][m];
      for (double t = first.t; t < last.t;) {
        const double size = std::lerp(first.size, last.size, (t - first.t) / (last.t - first.t));
        add_place(t, size);
        t += size / curve.length();
      }
    }
    add_place(1, marks[k].back().size);
  }
  std::vector<SizeBound> bounds{{{drawing.box.centre()}, factor * largest_size * drawing.radius(), drawing.radius()}};
  for (auto& [size, places] : places_by_size) bounds.push_back({std::move(places), size, size / 2});
  return bounds;
}

double size_growth(double factor) { return std::min(std::sqrt(factor) * growth, most_growth); }

}  // namespace emnet
