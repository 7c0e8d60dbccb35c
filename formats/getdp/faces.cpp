#include "formats/getdp/faces.hpp"

#include "base/core/disjoint_sets.hpp"

namespace emnet {
namespace {

Curve curve_of(const Painting& painting, Face::Step step) {
  const Curve& curve = painting.edges[step.edge].curve;
  return step.reversed ? curve.reversed() : curve;
}

int start_of(const Painting& painting, Face::Step step) {
  return step.reversed ? painting.edges[step.edge].to : painting.edges[step.edge].from;
}

size_t index_of(Face::Step step) { return 2 * step.edge + (step.reversed ? 1 : 0); }

/// For each step, the next one round the face to its left.
std::vector<Face::Step> successors(const Painting& painting) {
  std::vector<std::vector<Face::Step>> leaving(painting.vertices.size());
  for (int edge = 0; edge < std::ssize(painting.edges); ++edge) {
    for (const bool reversed : {false, true}) leaving[start_of(painting, {edge, reversed})].push_back({edge, reversed});
  }
  std::vector<Face::Step> next(2 * painting.edges.size());
  for (std::vector<Face::Step>& fan : leaving) {
    // Chords of one length tell apart curves that leave along one tangent.
    double reach = std::numeric_limits<double>::infinity();
    for (const Face::Step step : fan) reach = std::min(reach, painting.edges[step.edge].curve.length() / 8);
    std::ranges::sort(fan, {}, [&](Face::Step step) {
      const Curve curve = curve_of(painting, step);
      return angle_of(curve.at(reach / curve.length()) - curve.a);
    });
    for (size_t k = 0; k < fan.size(); ++k) {
      next[index_of({fan[k].edge, !fan[k].reversed})] = fan[(k + fan.size() - 1) % fan.size()];
    }
  }
  return next;
}

struct Cycle {
  Face::Loop steps;
  std::vector<Curve> curves;
  double area = 0;  // negative round a hole
};

std::vector<Cycle> cycles_of(const Painting& painting) {
  const std::vector<Face::Step> next = successors(painting);
  std::vector<bool> taken(next.size());
  std::vector<Cycle> cycles;
  for (const Face::Step first : next) {
    if (taken[index_of(first)]) continue;
    Cycle& cycle = cycles.emplace_back();
    for (Face::Step step = first; !taken[index_of(step)]; step = next[index_of(step)]) {
      taken[index_of(step)] = true;
      cycle.steps.push_back(step);
      cycle.curves.push_back(curve_of(painting, step));
      cycle.area += cycle.curves.back().swept_area(cycle.curves.front().a);
    }
  }
  return cycles;
}

}  // namespace

std::vector<Face> faces_of(const Painting& painting) {
  DisjointSets islands(painting.vertices.size());
  for (const Painting::Edge& edge : painting.edges) islands.join(edge.from, edge.to);
  const auto island_of = [&](const Face::Loop& loop) { return islands.find(start_of(painting, loop.front())); };

  std::vector<Cycle> cycles = cycles_of(painting);
  std::ranges::stable_sort(cycles, {}, &Cycle::area);
  std::vector<Face> faces;
  std::vector<Outline> outlines;
  for (const Cycle& cycle : cycles) {
    if (cycle.area <= 0) continue;
    const Painting::Edge& edge = painting.edges[cycle.steps.front().edge];
    faces.push_back({cycle.steps.front().reversed ? edge.right : edge.left, {cycle.steps}});
    outlines.emplace_back(cycle.curves);
  }
  // A hole belongs to the smallest face around it.
  for (const Cycle& cycle : cycles) {
    for (size_t k = 0; cycle.area <= 0 && k < faces.size(); ++k) {
      if (island_of(faces[k].loops.front()) == island_of(cycle.steps)) continue;
      if (!outlines[k].contains(cycle.curves.front().at(0.5))) continue;
      faces[k].loops.push_back(cycle.steps);
      break;
    }
  }
  return faces;
}

}  // namespace emnet
