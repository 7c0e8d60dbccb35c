#include "geometry/drawing/painting.hpp"

#include <fmt/core.h>

#include <utility>

#include "base/core/constants.hpp"
#include "geometry/drawing/box_index.hpp"
#include "geometry/drawing/planar_graph.hpp"

namespace emnet {
namespace {

[[noreturn]] void refuse_contact(const Drawing& drawing, int first, int second, std::string_view verb) {
  if (drawing.regions[first].body == no_body) std::swap(first, second);
  const Region& moving = drawing.regions[first];
  const Region& other = drawing.regions[second];
  throw InputError(
      moving.where,
      fmt::format("{} of the body '{}' {} {} on line {}, which {}; a force needs air between them", moving.described(),
                  drawing.bodies[moving.body].name, verb, other.described(), other.where.line,
                  other.body == no_body ? "is fixed" : "belongs to '" + drawing.bodies[other.body].name + "'"));
}

/// True of air that moves with the solid, and of a ring of air about the pivot of whichever of the two only turns.
bool cuts_alike_at_any_position(const Drawing& drawing, const Region& air, const Region& solid) {
  if (air.body == solid.body) return true;
  return std::ranges::all_of(std::array{air.body, solid.body}, [&](int index) {
    if (index == no_body) return true;
    const BodyPlace& body = drawing.bodies[index];
    return !body.free[0] && !body.free[1] &&
           (!body.free[2] || is_ring_about(air, body.moved_pivot(), drawing.tolerance()));
  });
}

/// Takes the regions on one side of an edge from the top down.
class Stack {
 public:
  int top() const { return top_; }

  Painting::Layers layers(const Drawing& drawing) const {
    const Region& top = drawing.region(top_);
    const bool counts = top.is_source() || (top.is_solid() && drawing.region(below_).is_source());
    return counts ? Painting::Layers{top_, below_, is_direct_, on_iron_} : Painting::Layers{};
  }

  void add(const Drawing& drawing, int index, Painting& painting) {
    const Region& region = drawing.regions[index];
    if (top_ == no_region) top_ = index;
    if (!region.is_solid()) return airs_.push_back(index);
    if (index != top_) {
      on_iron_ = on_iron_ || region.is_iron();
      if (below_ == no_region) {
        below_ = index;
        is_direct_ = airs_.empty();
      }
    }
    if (airs_.empty() && region.body != drawing.regions[top_].body) refuse_contact(drawing, top_, index, "overlaps");
    const auto cuts_alike_everywhere = [&](int air) {
      return cuts_alike_at_any_position(drawing, drawing.regions[air], region);
    };
    if (!airs_.empty() && std::ranges::none_of(airs_, cuts_alike_everywhere))
      painting.foreign_cuts.emplace(airs_.back(), index);
  }

 private:
  int top_ = no_region, below_ = no_region;
  bool is_direct_ = false, on_iron_ = false;
  std::vector<int> airs_;
};

void add_layer_border(const Painting::Layers& left, const Painting::Layers& right, double swept_area,
                      const Curve& curve, Painting& painting) {
  if (left == right) return;
  if (left.top != no_region) painting.layer_borders.push_back({left, swept_area, curve.length()});
  if (right.top != no_region) painting.layer_borders.push_back({right, -swept_area, curve.length()});
}

/// Where two sides of one outline have become one edge: whether that is a closed slit, and not a spike without width.
bool is_slit(const Outline& outline, const Curve& edge, double tolerance) {
  const Point aside = 4 * tolerance * left_of(edge.heading(0.5));
  return outline.contains(edge.at(0.5) + aside) && outline.contains(edge.at(0.5) - aside);
}

Painting::Edge reversed(const Painting::Edge& edge) {
  return {edge.to, edge.from, edge.curve.reversed(), edge.right, edge.left, edge.guide};
}

/// A piece of an arc that is very short has become a line, but still counts for the sweep of the whole.
double sweep_beside(const Curve& piece, const Curve& neighbour) {
  if (piece.is_arc() || !neighbour.is_arc()) return piece.sweep;
  const double sweep = angle_between(piece.a - neighbour.centre, piece.b - neighbour.centre);
  return std::abs(sweep) < 1e-5 ? sweep : 0;
}

/// Removes the vertices that hidden outlines have left in the middle of a line or an arc.
void join_continuations(const Drawing& drawing, Painting& painting) {
  std::vector<Painting::Edge>& edges = painting.edges;
  std::vector<std::vector<int>> edges_at(painting.vertices.size());
  for (int e = 0; e < std::ssize(edges); ++e) {
    edges_at[edges[e].from].push_back(e);
    edges_at[edges[e].to].push_back(e);
  }
  for (int vertex = 0; vertex < std::ssize(edges_at); ++vertex) {
    if (edges_at[vertex].size() != 2) continue;
    const int kept = edges_at[vertex][0];
    const int absorbed = edges_at[vertex][1];
    const Painting::Edge in = edges[kept].to == vertex ? edges[kept] : reversed(edges[kept]);
    const Painting::Edge out = edges[absorbed].from == vertex ? edges[absorbed] : reversed(edges[absorbed]);
    const double sweep = sweep_beside(in.curve, out.curve) + sweep_beside(out.curve, in.curve);
    if (in.guide != out.guide || in.from == out.to || std::abs(sweep) > 1.9 * pi) continue;
    const Curve whole = Curve::arc_between(in.curve.a, out.curve.b, sweep);
    const auto follows = [&](Point p) { return whole.distance_to(p) < drawing.tolerance() / 100; };
    if (!follows(in.curve.b) || !follows(in.curve.at(0.5)) || !follows(out.curve.at(0.5))) continue;
    edges[kept] = {in.from, out.to, whole, in.left, in.right, in.guide};
    edges[absorbed].from = -1;
    std::ranges::replace(edges_at[out.to], absorbed, kept);
  }
  std::erase_if(edges, [](const Painting::Edge& edge) { return edge.from < 0; });
}

}  // namespace

bool are_alike(const Drawing& drawing, int first, int second) {
  const Region& a = drawing.region(first);
  const Region& b = drawing.region(second);
  if (first == second || (!a.is_solid() && !b.is_solid() && a.name == b.name)) return true;
  return a.name == b.name && a.material == b.material && a.body == b.body && !a.magnet && a.coil == no_coil &&
         b.coil == no_coil && a.own_x == b.own_x;
}

Painting paint(const Drawing& drawing, const std::vector<std::vector<Curve>>& guides) {
  const auto region_count = static_cast<int>(drawing.regions.size());
  std::vector<Curve> curves;
  std::vector<int> owners;  // a region, or a group of guides counted on from the last region
  for (int owner = 0; owner < region_count + std::ssize(guides); ++owner) {
    const std::vector<Curve>& own =
        owner < region_count ? drawing.regions[owner].outline.curves() : guides[owner - region_count];
    curves.insert(curves.end(), own.begin(), own.end());
    owners.resize(curves.size(), owner);
  }
  const double tolerance = drawing.tolerance();
  const PlanarGraph graph = make_planar_graph(curves, tolerance);

  std::vector<Box> boxes;
  boxes.reserve(drawing.regions.size());
  for (const Region& region : drawing.regions) boxes.push_back(region.outline.box());
  const BoxIndex by_place(boxes, drawing.box);
  std::vector<int> near;

  Painting painting{graph.vertices, {}, std::vector<double>(region_count)};
  for (const PlanarGraph::Edge& edge : graph.edges) {
    auto source = edge.sources.rbegin();
    int guide = Painting::no_guide;
    for (; source != edge.sources.rend() && owners[source->curve] >= region_count; ++source) {
      guide = owners[source->curve] - region_count;
    }
    // A region that the edge bounds is on the side that its outline says; any other is on both sides or on neither.
    Stack left;
    Stack right;
    const Point middle = edge.curve.at(0.5);
    by_place.find_near({{middle.x, middle.x}, {middle.y, middle.y}}, 100 * tolerance, near);
    std::ranges::reverse(near);
    for (const int index : near) {
      const bool bounds = source != edge.sources.rend() && owners[source->curve] == index;
      int side = 0;
      for (; source != edge.sources.rend() && owners[source->curve] == index; ++source)
        side += source->reversed ? -1 : 1;
      const Outline& outline = drawing.regions[index].outline;
      const bool around = bounds ? side == 0 && is_slit(outline, edge.curve, tolerance) : outline.contains(middle);
      if (around || side > 0) left.add(drawing, index, painting);
      if (around || side < 0) right.add(drawing, index, painting);
    }
    const double area = edge.curve.swept_area(drawing.box.centre());
    if (left.top() != right.top()) {
      if (left.top() != no_region) painting.visible_areas[left.top()] += area;
      if (right.top() != no_region) painting.visible_areas[right.top()] -= area;
    }
    add_layer_border(left.layers(drawing), right.layers(drawing), area, edge.curve, painting);
    if (guide != Painting::no_guide || !are_alike(drawing, left.top(), right.top())) {
      painting.edges.push_back({edge.from, edge.to, edge.curve, left.top(), right.top(), guide});
    }
  }
  join_continuations(drawing, painting);
  return painting;
}

void check_painting(const Drawing& drawing, const Painting& painting) {
  std::vector<bool> has_solid(drawing.bodies.size());
  for (size_t index = 0; index < drawing.regions.size(); ++index) {
    const Region& region = drawing.regions[index];
    const bool visible = painting.visible_areas[index] > drawing.tolerance() * drawing.tolerance();
    if (region.coil != no_coil && !visible) {
      throw InputError(region.where,
                       fmt::format("{} carries a coil, but {}", region.described(),
                                   region.outline.curves().empty() ? "has no area" : "later regions hide all of it"));
    }
    if (region.body != no_body && visible && region.is_solid()) has_solid[region.body] = true;
  }
  for (size_t body = 0; body < has_solid.size(); ++body) {
    if (has_solid[body]) continue;
    throw InputError(drawing.bodies[body].where, fmt::format("no visible region of iron, magnet or coil has 'body: {}'",
                                                             drawing.bodies[body].name));
  }
  if (painting.edges.empty()) throw InputError(drawing.where, "the drawing holds nothing but air");
}

std::optional<std::array<int, 2>> first_contact(const Drawing& drawing, const Painting& painting) {
  std::vector<int> magnetic_at(painting.vertices.size(), no_region);
  for (const Painting::Edge& edge : painting.edges) {
    for (const int index : {edge.left, edge.right}) {
      if (!drawing.region(index).magnetic) continue;
      for (const int vertex : {edge.from, edge.to}) {
        const int other = std::exchange(magnetic_at[vertex], index);
        if (other != no_region && drawing.regions[other].body != drawing.regions[index].body)
          return drawing.regions[index].body == no_body ? std::array{other, index} : std::array{index, other};
      }
    }
  }
  return std::nullopt;
}

bool is_ring_about(const Region& region, Point centre, double tolerance) {
  return std::ranges::all_of(region.outline.curves(), [&](const Curve& curve) {
    return curve.is_arc() && length(curve.centre - centre) < tolerance;
  });
}

}  // namespace emnet
