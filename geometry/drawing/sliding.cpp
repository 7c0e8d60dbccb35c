#include "geometry/drawing/sliding.hpp"

namespace emnet {
namespace {

struct Layer {
  Interval extent;  // across the motion
  int body;
};

class SlidingSearch {
 public:
  SlidingSearch(const Drawing& drawing, const Painting& painting, Sliding motion, size_t axis)
      : drawing_(drawing), painting_(painting), sliding_(std::move(motion)) {
    for (const BodyPlace& body : drawing.bodies) {
      const bool shares_centre =
          !sliding_.turns || length(body.moved_pivot() - sliding_.centre) < drawing.tolerance() / 100;
      slides_.push_back(body.free[axis] && shares_centre);
    }
  }

  std::optional<Sliding> run() {
    while (!split_between_layers()) {
    }
    if (sliding_.interfaces.empty() || air_reaches_into_another_subdomain() || moves_the_surroundings())
      return std::nullopt;
    return sliding_;
  }

 private:
  int owner_of(const Region& region) const {
    return region.body != no_body && slides_[region.body] ? region.body : no_body;
  }

  Interval extent_of(const Curve& curve) const {
    return sliding_.turns ? curve.distances_from(sliding_.centre) : curve.extent_along(sliding_.across_axis());
  }

  bool is_unchanged_by_motion(const Region& region) const {
    return sliding_.turns && is_ring_about(region, sliding_.centre, drawing_.tolerance());
  }

  /// Named air counts, because its results need cells that stay within it.
  std::vector<Layer> layers() const {
    std::vector<Layer> found;
    for (const Painting::Edge& edge : painting_.edges) {
      for (const int index : {edge.left, edge.right}) {
        const Region& region = drawing_.region(index);
        if (!region.is_solid() && (region.name.empty() || is_unchanged_by_motion(region))) continue;
        found.push_back({extent_of(edge.curve), owner_of(region)});
      }
    }
    std::ranges::sort(found, {}, [](const Layer& layer) { return layer.extent.low; });
    return found;
  }

  /// False if a body is in another's way; it then counts as fixed, and the search must start again.
  bool split_between_layers() {
    sliding_.interfaces.clear();
    sliding_.bodies.clear();
    double reached = -std::numeric_limits<double>::infinity();
    for (const Layer& layer : layers()) {
      if (!sliding_.bodies.empty() && layer.body != sliding_.bodies.back()) {
        const double gap = layer.extent.low - reached;
        if (gap < 100 * drawing_.tolerance()) {
          slides_[std::max(layer.body, sliding_.bodies.back())] = false;
          return false;
        }
        sliding_.interfaces.push_back({reached + gap / 2, gap});
      }
      if (sliding_.bodies.size() == sliding_.interfaces.size()) sliding_.bodies.push_back(layer.body);
      reached = std::max(reached, layer.extent.high);
    }
    return true;
  }

  /// A subdomain must not carry a wall or the applied field along with it, and an interface must not end at a wall.
  bool moves_the_surroundings() const {
    const Walls& walls = drawing_.walls;
    if (!walls.any() && !drawing_.applied_field) return false;
    if (sliding_.turns) {
      const double outermost = sliding_.interfaces.back().at + sliding_.interfaces.back().gap / 2;
      return sliding_.bodies.back() != no_body || walls.periodic_axis() || !walls.contain(sliding_.centre, -outermost);
    }
    const size_t axis = sliding_.heading.x != 0 ? 0 : 1;
    const auto is_inside = [&](const Sliding::Interface& interface) {
      const Point along = sliding_.along(drawing_.box.centre()) * sliding_.heading;
      return walls.contain(interface.at * sliding_.across_axis() + along, -interface.gap / 4);
    };
    return walls.periodic_axis() != axis || !std::ranges::all_of(sliding_.interfaces, is_inside);
  }

  /// Air that is painted later would cut the other subdomain's solids at some position.
  bool air_reaches_into_another_subdomain() const {
    std::vector<bool> painted(drawing_.bodies.size() + 1);
    for (const Region& region : drawing_.regions) {
      if (region.is_solid()) painted[owner_of(region) + 1] = true;
      if (region.is_solid() || is_unchanged_by_motion(region)) continue;
      Interval extent;
      for (const Curve& curve : region.outline.curves()) extent.include(extent_of(curve));
      if (sliding_.turns && region.outline.contains(sliding_.centre)) extent.include(0);
      for (size_t subdomain = 0; subdomain < sliding_.bodies.size(); ++subdomain) {
        const int body = sliding_.bodies[subdomain];
        const auto solid_edge = [&](size_t interface, double side) {
          return sliding_.interfaces[interface].at + side * sliding_.interfaces[interface].gap / 2;
        };
        const bool reaches =
            (subdomain == 0 || extent.high > solid_edge(subdomain - 1, 1) + drawing_.tolerance()) &&
            (subdomain == sliding_.interfaces.size() || extent.low < solid_edge(subdomain, -1) - drawing_.tolerance());
        if (reaches && body != owner_of(region) && painted[body + 1]) return true;
      }
    }
    return false;
  }

  const Drawing& drawing_;
  const Painting& painting_;
  Sliding sliding_;
  std::vector<bool> slides_;
};

}  // namespace

int Sliding::subdomain_at(Point p) const {
  return static_cast<int>(std::ranges::lower_bound(interfaces, across(p), {}, &Interface::at) - interfaces.begin());
}

std::optional<std::vector<double>> Sliding::offsets(std::span<const BodyPlace> drawn,
                                                    std::span<const BodyPlace> now) const {
  std::vector<double> result(bodies.size());
  for (int body = 0; body < std::ssize(drawn); ++body) {
    double turn = now[body].angle - drawn[body].angle;
    Point travel = now[body].shift - drawn[body].shift;
    const double offset = turns ? turn : dot(travel, heading);
    for (size_t subdomain = 0; subdomain < bodies.size(); ++subdomain) {
      if (bodies[subdomain] != body) continue;
      result[subdomain] = offset;
      if (turns) turn = 0;
      if (!turns) travel = dot(travel, across_axis()) * across_axis();
    }
    if (turn != 0 || travel != Point{} || now[body].pivot != drawn[body].pivot) return std::nullopt;
  }
  return result;
}

Sliding find_sliding(const Drawing& drawing, const Painting& painting) {
  if (!painting.foreign_cuts.empty()) return {};
  for (const BodyPlace& body : drawing.bodies) {
    if (!body.free[2] || drawing.axisymmetric) continue;
    if (auto found = SlidingSearch(drawing, painting, {true, body.moved_pivot()}, 2).run()) return *found;
  }
  for (size_t axis = drawing.axisymmetric ? 1 : 0; axis < 2 && drawing.symmetry.sectors == 1; ++axis) {
    if (auto found = SlidingSearch(drawing, painting, {false, {}, axis == 0 ? Point{1, 0} : Point{0, 1}}, axis).run())
      return *found;
  }
  return {};
}

}  // namespace emnet
